"""What a run book's job gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# The goals of the jobs `post` and `alert`
POSTED = P("posted(Document, Link, Term, Role)")
NOTICE = P("notice(Recipient, Document, Profile, Link, Score)")
NOTICE_TERM = P("notice_term(Recipient, Document, Term)")
NOTICE_ROUTE = P("notice_route(Document, Term, Narrower)")
