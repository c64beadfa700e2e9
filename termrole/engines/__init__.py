"""Ways to run rules. No engine knows what a thesaurus or a document is."""
