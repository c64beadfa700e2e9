"""What an alert gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# rules/profiles/notices.lp
NOTICE = P("notice(Recipient, Document, Profile, Link, Score)")
NOTICE_TERM = P("notice_term(Recipient, Document, Term)")
NOTICE_ROUTE = P("notice_route(Document, Term, Narrower)")
WANTED = P("wanted(Profile, Document)")
OUTCOME = P("outcome(Profile, Document)")
ANSWERING = P("answering(Profile, Document)")
SENT = P("sent(Recipient, Document, Profile, Day)")
KNOWS = P("knows(Term, Recipient, Profile)")

# rules/profiles/retractions.lp
WORD_DUE = P("word_due(Recipient, Id, Day)")
WORD_LAPSED = P("word_lapsed(Recipient, Id)")

# rules/profiles/feedback.lp
RATING = P("rating(Recipient, Id, Rating)")
RATED = P("rated(Recipient, Document, Rating)")
COMMENT = P("commented(Recipient, Document, Text)")
TALLY = P("tally(Profile, Period, Rating, Count)")
FAVOURABLE = P("favourable(Rating)")
RECALL = P("recall(Recipient, Sent, Relevant, Favourable, Rated)")
BLAME = P("blame(Profile, Term, Bad, Good, Change)")

# rules/profiles/sidar.lp
SIDAR_DOCUMENT = P("sidar_document(Document)")
KNOWN_BY_ABSTRACT = P("known_by_abstract(Document, Reference)")
CATALOG_CARD = P("catalog_card(Kind, Heading, Document, Copy)")
ROUTING = P("routing(Journal, Volume, Issue, Reader, Document)")
VOLUME_SLIP = P("volume_slip(Journal, Volume, Reader, Issues)")
SELECTION_CARD = P("selection_card(Document, Reader)")
BIBLIOGRAPHY_CARD = P("bibliography_card(Document, Card)")
JOURNAL_MASTER = P("journal_master(Journal, Name, Volume, Issue, Issues)")
NEXT_MASTER = P("next_master(Journal, Name, Volume, Issue, Issues)")
STANDING_ORDER = P("standing_order(Journal, Reader)")

# rules/profiles/kodak.lp, and kodak_difference.solver.lp
DESCRIPTOR_CARD = P("descriptor_card(Profile, Descriptor, Sub, Value)")
RUN_BULLETIN = P("run_bulletin(Run, Month)")
BULLETIN_MONTH = P("bulletin_month(Document, Month)")
KODAK_MATCH = P("kodak_match(Profile, Document, Term, Role, Value)")
BY_LOGIC = P("by_logic(Profile, Document)")
BY_ARITHMETIC = P("by_arithmetic(Profile, Document)")
CONTROL_SUM = P("control_sum(Profile, Document, Sum)")
HAS = P("has(Descriptor, Sub)")
SELECTED_BY = P("selected_by(Way)")
