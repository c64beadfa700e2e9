"""Readers for reference managers' and vendors' exports, and for termrole's own."""
