"""The query languages. Each reads text into the tree of `tree.py`, and writes that tree as text.

No vendor's syntax is known outside this package.
"""
