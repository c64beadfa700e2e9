"""Readers for thesauri, other than Goodrich's cards."""
