"""Readers for the punched cards of the 1960s systems. Their layouts are in grammar/cards/."""
