"""What goes into a library and comes out again: loads, rule files and duplicates."""
