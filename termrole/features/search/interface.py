"""What a search gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# rules/documents/: what a citation is made of, besides the loader's other facts
ALIAS = P("alias(Old, Document)")
AMENDMENT = P("amendment(Document, Kind, Notice)")

# rules/indexes/printed_names.lp: what the reports call a document
PRINTED_NUMBER = P("printed_number(Number, Location, Document)")
CODED_UNDER = P("coded_under(Digits, Author, Document)")

# rules/search/: what a strategy's terms were taken for, and what the workbench marks
GAP = P("library_gap(Part, Kind, What)")
ASKED_TERM = P("asked_term(Term)")
ASKED_WORD = P("asked_word(Word)")
MARKED_TERM = P("marked_term(Document, Term)")
MARKED_WORD = P("marked_word(Document, Field, Word)")
PAPER_WITH_DOI = P("paper_with_doi(Doi, Document)")

# rules/profiles/: given for one run
OPTION = P("option(Name)")
ASKED_ABOUT = P("asked_about(Document)")
ASKED_PROFILE = P("asked_profile(Profile)")
ANSWERED = P("answered(Profile, Document)")
QUESTION_TERM = P("question_term(Profile, Label)")

# rules/profiles/: read back
PROFILE = P("profile(Profile, Recipient, Name, Kind)")
PAUSED = P("paused(Profile)")
OWNER = P("owner(Profile, Field, Text)")
EMAIL = P("email(Recipient, Address)")
SAVED_QUESTION = P("saved_question(Profile, Syntax, Text)")
LEVEL_CARD = P("level_card(Profile, Level)")
SHORT_CARD = P("short_card(Profile, Number, Weight)")
LOOK_UP_CARD = P("look_up_card(Number, Concept, Written)")
SUPERVISOR = P("supervisor(Profile, Supervisor)")
PROFILE_ENTRY = P("profile_entry(Profile, Part, Label, Role, Weight)")
CONSIDERED = P("considered(Document)")
SELECTED = P("selected(Profile, Document)")
PROFILE_FAULT = P("profile_fault(Profile, Kind, Detail)")
STRAY_RATING = P("stray_rating(Recipient, Document)")


#: The facts that a document's citation is made of, and those that its full record adds.
CITATION = (
    P("document(D)"),
    P("text(D, Field, Text)"),
    P("detail(D, Field, Text)"),
    P("byline(D, Position, Name)"),
    P("year(D, Year)"),
    P("source(D, Name)"),
    AMENDMENT,
)
INDEXING = (
    P("indexed(D, Link, Term, Role)"),
    P("star_at(D, Term, Role, Place)"),
    P("date(D, Event, Date)"),
    P("multiterm(D, Link)"),
    P("control_number(D, Location, Number)"),
)
