"""Ovid's syntax for MEDLINE."""
