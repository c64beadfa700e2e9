"""Run a plan as SQL on Spark."""
