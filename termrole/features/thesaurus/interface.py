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

# The same file: SKOS, and the comparison of editions
EXPORTED = P("exported(Concept, Name)")
EXPORTED_LABEL = P("exported_label(Name, Kind, Language, Label)")
EXPORTED_RELATION = P("exported_relation(Name, Relation, Other)")
UNEXPORTED = P("unexported(Name, Relation, Other)")
COMPARED = P("compared(Term, Relation, Other)")
TERM = P("term(Term)")

# Loaded facts that some formats cannot hold
ANNOTATION = P("annotation(Concept, Property, Language, Value)")
SKOS_LABEL = P("skos_label(Concept, Kind, Language, Label)")
TREE_POSITION = P("tree_position(Concept, Position)")
TERM_CODE = P("term_code(Concept, Code)")
TRADE_NAME_MARK = P("trade_name(Concept)")
DEPRECATED_CONCEPT = P("deprecated(Concept)")
ROLE_HEADING = P("role_heading(Role)")
SEE_ALSO = P("see_also(Term, Other)")

# rules/thesaurus/checks.lp
FLAW = P("flaw(Kind, Name, Detail)")
FLAW_KIND = P("flaw_kind(Kind, Severity, Fix)")

# rules/thesaurus/neighbours.lp and labels.lp
NEIGHBOUR = P("neighbour(Term, Relation, Other)")
STATES = P("states(Term, Other)")
TERM_COUNT = P("term_count(Term, Way, Count)")
TOP_TERM = P("top_term(Term)")
TERM_FOR = P("term_for(Key, Term)")
