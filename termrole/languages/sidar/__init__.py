"""SIDAR's questions: runs of seven-column items, defined in rules/documents/sidar_keywords.lp."""
