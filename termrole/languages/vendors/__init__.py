"""What the readers of PubMed's and Ovid's syntax share."""
