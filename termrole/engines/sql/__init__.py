"""Run a plan as SQL on DuckDB."""
