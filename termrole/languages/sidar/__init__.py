"""SIDAR's questions: a run of seven-column items. rules/documents/sidar_keywords.lp defines them."""
