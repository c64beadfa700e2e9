"""Searches: their hits, line counts and reasons, and the profiles that save them."""
