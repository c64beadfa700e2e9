"""What a fetch reads from the rules."""

from termrole.logic.syntax import Predicate

# rules/profiles/fetching.lp
NEEDED_TERM = Predicate.of("needed_term(Profile, Group, Term)")
NAMED_WITH = Predicate.of("named_with(Term, Narrower)")
SENT_AS = Predicate.of("sent_as(Term, Label)")
