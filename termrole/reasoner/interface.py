"""What the reasoner gives to the rules, and what it reads back from them."""

from termrole.logic.syntax import Predicate
from termrole_loader.values import Constant

P = Predicate.of

# rules/thesaurus/labels.lp
COINED = P("coined(Key, Label)")
SYNONYMS = (P("see(Synonym, Term)"), P("sf(Term, Synonym)"))
DEPRECATED = P("deprecated(Concept)")
RETIRED_TERM = P("retired(Name)")
RETIREMENT = P("retirement(Key, Name, Successor)")
TERM_LABEL = P("term_label(Term, Label, Retired)")
NAME_SORTS = ("Author", "Source", "Type", "Substance", "Language", "Project")
#: For each sort of label, the keys that the library has, and what any key stands for.
KEYS = {
    sort: P(f"{sort.lower()}_for(Key, Value)") for sort in ("Term", "Label", "Role", *NAME_SORTS)
}
LOOKUPS = KEYS | {s: P(f"{s.lower()}_meant(Key, Value)") for s in ("Term", "Label", "Role")}

# rules/search/phrases.lp: what a strategy seeks, and the string work that it needs
SEEK_WORDS = P("seek_words(Part, Scope, Phrase)")
SOUGHT_WORDS = P("sought_words(Part, Scope, Phrase)")
SEEK_NEAR = P("seek_near(Part, Scope, Left, Right, Between)")
LABEL_SEARCHED = P("label_searched(Label)")
SCOPE_FIELD = P("scope_field(Scope, Zone)")
PHRASE_KEY = P("phrase_key(Phrase, Key)")
PHRASE_LENGTH = P("phrase_length(Phrase, Length)")
PHRASE_WORD = P("phrase_word(Phrase, Place, Word)")
LABEL_LENGTH = P("label_length(Label, Length)")
LABEL_WORD = P("label_word(Label, Place, Word)")

# rules/search/term_mapping.lp: the runs of words to map, and the string work for that
SEEK_AS, MAPPED = P("seek_as(Part, Way)"), Constant("mapped")
UNTAGGED = P("untagged(Part, Scope, Run)")
MAPPING = P("mapping(Part, Text, Kind, Name)")
CONCEPT = P("concept(Run, Text)")
NEEDS = P("needs(Text, Wording, Phrase)")
QUALIFIED_HEADING = P("qualified_heading(Text, Term, Role)")
#: What the rules choose before, and after, the wordings are split into words.
CHOSEN = (
    CONCEPT,
    MAPPING,
    QUALIFIED_HEADING,
    P("maps(Text, Kind, Name)"),
    P("subject(Text, Kind, Name)"),
)
WORDED = (NEEDS, P("wording(Text, Wording)"), P("word_by_word(Text, Wording)"))
EXCERPT = P("excerpt(Run, First, Last, Text)")
ALIKE = P("alike(Text, Key)")
AKIN = P("akin(Text, Key)")
TWO_LETTERS = P("two_letters(Key)")
SLASHED_AS = P("slashed_as(Text, Before, RoleKey)")
INITIALLED = P("initialled(Text, Initials, Key)")
UNINVERTED = P("uninverted(Name, Wording)")
PIECE_OF = P("piece_of(Text, Piece)")
HAS_SHORT_PIECE = P("has_short_piece(Text)")
FORM_OF = P("form_of(Text, Form)")

# rules/search/near_misses.lp: the documents to explain, and the string work for that
ASKED_DOCUMENT = P("asked_document(Document)")
ONLY_ASKED = P("only_asked")
WORD = P("word(Document, Field, Position, Word)")
PHRASE_PATTERN = P("phrase_pattern(Phrase, Place, Pattern)")
OPERAND_TEXT = P("operand_text(Operand, Text)")
SHARES_STEM = P("shares_stem(Phrase, Place, Word, Stem)")
