"""What a report gives to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# rules/indexes/: given for one report
LIMITED = P("limited(Limit)")
ONLY_HIT = P("only_hit(Document)")
ONLY_FILE = P("only_file(File)")
ONLY_PERIOD = P("only_period(Event, From, To)")
LEAST_COUNT = P("least_count(Count)")
LISTED_WORD = P("listed_word(Word)")
ASKED_LOCATION = P("asked_location(Location)")

# Read back by most reports
CHOSEN = P("chosen(Document)")
HERCULES_DETAIL = P("hercules_detail(Document, Field, Text)")
NUMBERED = P("numbered(Document, Number, Issue)")
INDEX_ENTRY = P("index_entry(Kind, Name, Document)")

# Luhn's
KWIC = P("kwic(Word, Document, Field)")
KWIC_REFERENCE = P("kwic_reference(Word, Other)")
PUBLISHED_ON = P("published_on(Document, Date)")
PROJECT = P("project(Document, Name)")
TYPE_OF_DOCUMENT = P("type_of_document(Document, Type)")

# Hercules'
MULTITERM = P("multiterm(Document, Link)")
MULTITERM_ENTRY = P("multiterm_entry(Multiterm, Document)")
ABBREVIATION = P("abbreviation(Short, Full)")
GENERIC_LIST = P("generic_list(Generic, Specific)")
CONTROL_NUMBER = P("control_number(Document, Location, Number)")
ABSTRACT_NUMBER = P("abstract_number(Document, Number, Issue)")
UNNUMBERED = P("unnumbered(Document)")
IN_BULLETIN = P("in_bulletin(Document)")
FILE_CARD = P("file_card(Location, Document)")
HOLDING_LOCATION = P("holding_location(Location)")

# Goodrich's
DUAL_ENTRY = P("dual_entry(Term, Role, Document, Link)")
SHORT_LINE = P("short_line(Name, Relation, Other)")
INVALID_USE = P("invalid_use(Term, Document)")
VALID_KEY = P("valid_key(Key)")
VALIDATED_USE = P("validated_use(Document, Link, Role, Term)")

# Kodak's and SIDAR's
SEGMENT_TERM = P("segment_term(Document, Term, Role)")
SUBJECT_HEADING = P("subject_heading(Document, Term)")
PROFILE_LINE = P("profile_line(Profile, Value, Term, Role)")
DICTIONARY = P("dictionary(Term, Count, First, Latest)")
NEW_DESCRIPTOR = P("new_descriptor(Term, Count, First, Latest)")
ASSOCIATION = P("association(Term, Other, Count)")
KEYWORD_IN_USE = P("keyword_in_use(Term)")
