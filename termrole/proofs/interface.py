"""What the explainer reads from the rules, beyond the steps of whatever it is explaining."""

from termrole.logic.syntax import Predicate

P = Predicate.of

# rules/search/near_misses.lp
NEAR_TERM = P("near_term(Document, Term, Kind, Other)")
NEAR_FIELD = P("near_field(Document, Field)")
NEAR_PART = P("near_part(Document, Part, Kind, What)")

# The facts of a record that the line view of a strategy shows in its own way
INDEXED = P("indexed(Document, Link, Term, Role)")
STARRED = P("starred_term(Document, Term)")
STAR_AT = P("star_at(Document, Term, Role, Place)")
TEXT = P("text(Document, Field, Text)")
DATE = P("date(Document, Event, Date)")
