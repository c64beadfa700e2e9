"""What a load gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# The documents that a load has changed
TOUCHED = P("touched(Document)")

# What a load warns of
POSTING_CYCLE = P("posting_cycle(Term)")
SYNONYM_LOOP = P("synonym_loop(Synonym)")
AMBIGUOUS = P("ambiguous(Written)")
INVALID = P("invalid(Term)")
MISCALLED = P("miscalled(Name, Label)")
TWO_TITLES = P("two_titles(Document)")
DOUBTFUL = P("doubtful(Document, Other, Kind)")

# What `status` counts
TERM = P("term(Term)")
