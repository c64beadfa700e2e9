"""The thesaurus as a listing, a table or a deck. rules/listing.lp chooses what goes in."""
