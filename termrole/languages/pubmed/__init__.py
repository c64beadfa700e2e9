"""PubMed's syntax."""
