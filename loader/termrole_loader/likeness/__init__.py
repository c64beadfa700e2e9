"""How alike two citations are, a field at a time. rules/documents/ decides what follows."""
