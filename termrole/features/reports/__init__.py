"""The printed indexes. A report is a query, in rules/, and a layout."""
