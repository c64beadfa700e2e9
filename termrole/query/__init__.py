"""Questions: from what a user typed to rules, and from those rules to hits."""
