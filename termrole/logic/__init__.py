"""Rules in clingo syntax to one relational plan. Nothing here knows what a rule means."""
