"""Fetch MeSH and records from NLM, and ask PubMed itself. No other feature goes online."""
