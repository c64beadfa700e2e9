"""Readers for PubMed's own formats."""
