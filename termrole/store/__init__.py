"""The library file: facts, where each came from, and the relations kept for speed."""
