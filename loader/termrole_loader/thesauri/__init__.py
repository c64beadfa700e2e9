"""Readers for thesauri, other than MeSH's XML and Goodrich's cards."""
