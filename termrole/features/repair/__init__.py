"""Find the smallest edits that make a question find the documents it misses."""
