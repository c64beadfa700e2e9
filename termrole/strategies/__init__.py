"""Run a PubMed or Ovid strategy, and explain it in its own lines and words."""
