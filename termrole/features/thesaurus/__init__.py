"""The thesaurus as a listing, a table or a deck. rules/thesaurus/listings.lp picks the entries."""
