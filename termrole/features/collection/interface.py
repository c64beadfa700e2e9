"""What a load gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# The documents that a load has changed
TOUCHED = P("touched(Document)")

# What a load warns of
POSTING_CYCLE = P("posting_cycle(Term)")
TWICE_DESCRIBED = P("twice_described(Concept)")
SYNONYM_LOOP = P("synonym_loop(Synonym)")
AMBIGUOUS = P("ambiguous(Written)")
INVALID = P("invalid(Term)")
MISCALLED = P("miscalled(Name, Label)")
REJOINED = P("rejoined(Document)")
TWO_TITLES = P("two_titles(Document)")

# Duplicates
DOUBTFUL = P("doubtful(Document, Other, Kind)")
COMES_FROM = P("comes_from(Document, Entry, Id)")
MERGED_RECORD = P("merged_record(Document, Entry, Id, Title, Authors, Place)")
JOINED = P("joined_to(Entry, Other)")
KEPT_APART = P("kept_apart(One, Other)")

# What `status` counts
TERM = P("term(Term)")
