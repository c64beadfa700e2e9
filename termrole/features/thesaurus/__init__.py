"""The thesaurus as a listing, a table or a deck. rules/thesaurus/listings.lp chooses what goes in."""
