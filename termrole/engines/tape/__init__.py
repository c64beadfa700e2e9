"""Compile a relational plan into sequential passes that fit a machine, and run them."""
