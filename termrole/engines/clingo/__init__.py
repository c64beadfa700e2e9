"""Run a program on clingo, the answer set solver."""
