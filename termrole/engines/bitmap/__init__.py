"""The bitmap engine: one column of a relation is held as sets of numbers."""
