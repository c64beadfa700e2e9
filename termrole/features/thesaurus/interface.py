"""What the thesaurus commands give to the rules, and what is read back from them."""

from termrole.logic.syntax import Predicate

P = Predicate.of


# rules/thesaurus/listings.lp: the entries of each listing, and their lines
LOADED_ENTRY = P("loaded_entry(Name)")
LOADED = P("loaded(Name, Relation, Other)")
COMPLETE_ENTRY = P("complete_entry(Name)")
RELATION = P("relation(Name, Relation, Other)")
NEW_RELATION = P("new_relation(Name, Relation, Other)")
EXTRACT_ENTRY = P("extract_entry(Name)")
EXTRACT_LINE = P("extract_line(Name, Relation, Other)")
FILED = P("filed(Name, Section, Code, Label)")
TRADE_NAMED = P("trade_named(Name)")
MISSPELLING = P("misspelling(Name)")
UNPUNCHED = P("unpunched(Name, Relation, Other)")

# The same file: SKOS
EXPORTED = P("exported(Concept, Name)")
EXPORTED_LABEL = P("exported_label(Name, Kind, Language, Label)")
EXPORTED_RELATION = P("exported_relation(Name, Relation, Other)")
RESTATED = P("restated(Concept, Relation, Other)")
MINTED = P("minted(Concept, Scope, Code)")
UNEXPORTED = P("unexported(Name, Relation, Other)")

# rules/thesaurus/concepts.lp and displays.lp
CONCEPT = P("concept(Name)")
RETIRED = P("retired(Name)")
SUCCESSOR = P("successor(Name, Other)")
ASKED_LABEL = P("asked_label(Label)")
ASKED_ENTRY = P("asked_entry(Name)")
LABEL_LANGUAGE = P("label_language(Language)")
LANGUAGE_FIT = P("language_fit(Language, Fit)")
TRANSLATED = P("translated(Name, Label)")
ENTRY_LINE = P("entry_line(Name, Relation, Other)")
SHOWN_NOTE = P("shown_note(Name, Kind, Language, Title, Text, Target)")
SHOWN_DETAIL = P("shown_detail(Name, Kind, Language, Text)")
SHOWN_SYNONYM = P("shown_synonym(Name, Language, Label)")
CROSS_REFERENCE = P("cross_reference(Name, Language, Label)")
PLACE = P("place(Place, Name)")
PLACE_UNDER = P("place_under(Place, Above)")
FIRST_PLACE = P("first_place(Place)")
CIRCLING_PLACE = P("circling_place(Place)")
NARROWER_COUNT = P("narrower_count(Name, Count)")
DOCUMENT_COUNT = P("document_count(Name, Count)")

# rules/thesaurus/editions.lp
#: What is given of the old edition, and what that is read from.
OLD_EDITION = {
    P("old_concept(Name)"): CONCEPT,
    P("old_retired(Name)"): RETIRED,
    P("old_identity(Name, Scope, Code)"): P("identity(Name, Scope, Code)"),
    P("old_lasting(Name)"): P("lasting(Name)"),
    P("old_label(Name, Kind, Language, Label)"): P("edition_label(Name, Kind, Language, Label)"),
    P("old_key(Name, Kind, Language, Key)"): P("edition_key(Name, Kind, Language, Key)"),
    P("old_relation(Name, Relation, Other)"): P("edition_relation(Name, Relation, Other)"),
    P("old_note(Name, Kind, Language, Title, Text, Target)"): P(
        "edition_note(Name, Kind, Language, Title, Text, Target)"
    ),
}
TERM_ADDED = P("term_added(Term)")
TERM_REMOVED = P("term_removed(Term)")
RELATION_CHANGED = P("relation_changed(Side, Term, Relation, Other)")
CHANGE = P("change(Kind, Name, Aspect, Language, Side, Value)")
NOTE_CHANGED = P("note_changed(Name, Side, Kind, Language, Title, Text, Target)")
REWRITTEN = P("rewritten(Key, Term)")
LAPSED = P("lapsed(Key)")
CARD_CODE = P("card_code(Name, Concept)")

# rules/thesaurus/reasons.lp
ASKED_RELATION = P("asked_relation(Name, Tag, Other)")
HAS_RELATION = P("has_relation(Name, Tag, Other)")
WHY_NOT = P("why_not(Kind, Detail)")

# Loaded facts that some formats cannot hold
ANNOTATION = P("annotation(Concept, Property, Language, Value)")
SKOS_LABEL = P("skos_label(Concept, Kind, Language, Label)")
TREE_POSITION = P("tree_position(Concept, Position)")
TERM_CODE = P("term_code(Concept, Code)")
TRADE_NAME_MARK = P("trade_name(Concept)")
DEPRECATED_CONCEPT = P("deprecated(Concept)")
ROLE_HEADING = P("role_heading(Role)")
SEE_ALSO = P("see_also(Term, Other)")

# rules/thesaurus/checks.lp, label_checks.lp and scheme_checks.lp
FLAW = P("flaw(Kind, Name, Detail)")
FLAW_KIND = P("flaw_kind(Kind, Severity, Fix)")
GROUPED_BY = P("grouped_by(Kind, Way)")
SPELLING = P("spelling(Label, Concept)")
TAG_USED = P("tag_used(Language, Concept)")
URI_USED = P("uri_used(Uri, Subject)")
FROM_SKOS = P("from_skos(Concept)")
UNPRINTABLE = P("unprintable(Label)")
GARBLED = P("garbled(Label)")
WELL_FORMED = P("well_formed(Language)")
ON_THE_WEB = P("on_the_web(Concept)")
SKOS_WORD = P("skos_word(Uri, Word)")

# rules/thesaurus/neighbours.lp and labels.lp
NEIGHBOUR = P("neighbour(Term, Relation, Other)")
STATES = P("states(Term, Other)")
TERM_COUNT = P("term_count(Term, Way, Count)")
TOP_TERM = P("top_term(Term)")
TERM_FOR = P("term_for(Key, Term)")
