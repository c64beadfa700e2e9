"""Readers' profiles and ratings."""
