"""The predicates that readers state, with the kind of each argument.

rules/ declares what each one means.
"""

from termrole_loader.values import Kind

NUMBER, CONSTANT, STRING = Kind.NUMBER, Kind.CONSTANT, Kind.STRING
MIXED = NUMBER | CONSTANT | STRING

#: Facts that belong to a record. They cite its file, and go when it is replaced or deleted.
STATED: dict[str, tuple[Kind, ...]] = {
    # Documents
    "document": (STRING,),
    "assigned": (STRING, MIXED, STRING, MIXED, MIXED),
    "slashed": (STRING,),
    "star": (STRING, STRING, MIXED, MIXED, CONSTANT),
    "starred": (STRING, STRING, MIXED),  # only libraries of formats 1 and 2 took these
    "text": (STRING, CONSTANT, STRING),
    "word": (STRING, CONSTANT, NUMBER, STRING),
    "byline": (STRING, NUMBER, STRING),
    "date": (STRING, CONSTANT, NUMBER),
    "source": (STRING, STRING),
    "detail": (STRING, CONSTANT, STRING),
    "linked": (STRING, STRING, STRING, STRING),
    "publication_type": (STRING, STRING),
    "substance": (STRING, STRING),
    "language": (STRING, STRING),
    "project": (STRING, STRING),
    "text_card": (STRING, NUMBER, STRING),
    "entry": (STRING, STRING, NUMBER),
    "identifier": (STRING, CONSTANT, STRING),
    "decided": (STRING, STRING, CONSTANT),
    # Thesauri
    "deprecated": (STRING,),
    "skos_label": (STRING, STRING, STRING, STRING),
    "tidied_label": (STRING, STRING, STRING, STRING),
    "annotation": (STRING, STRING, STRING, STRING),
    "related_label": (STRING, STRING),
    "mapped_label": (STRING, STRING),
    "heading": (STRING, STRING),
    "mention": (STRING, STRING),
    "scope": (STRING, MIXED),
    "term_code": (STRING, NUMBER),
    "table_code": (STRING, STRING),
    "trade_name": (STRING,),
    "stated": (STRING, CONSTANT, STRING),
    "entry_term": (STRING, STRING),
    "tree_position": (STRING, STRING),
    "drug_action": (STRING, STRING),
    "role_heading": (STRING,),
    "role_synonym": (STRING, STRING),
    "role_position": (STRING, STRING),
    # Profiles
    "profile": (STRING, STRING, STRING, CONSTANT),
    "paused": (STRING,),
    "owner": (STRING, CONSTANT, STRING),
    "email": (STRING, STRING),
    "level_card": (STRING, NUMBER),
    "term_card": (STRING, STRING, STRING, MIXED, NUMBER),
    "short_card": (STRING, NUMBER, NUMBER),
    "look_up_card": (NUMBER, STRING, STRING),
    "dropped_term": (STRING, STRING),
    "circulated": (STRING, STRING),
    "descriptor_card": (STRING, STRING, MIXED, NUMBER),
    "interest_code": (STRING, STRING),
    "supervisor": (STRING, STRING),
    "listed_term": (STRING, MIXED, STRING, MIXED, NUMBER),
    "term_group": (STRING, NUMBER, STRING),
    "saved_question": (STRING, STRING, STRING),
    # SIDAR's documents and journals
    "sidar_document": (STRING,),
    "negated_code": (STRING, STRING, NUMBER),
    "journal_master": (STRING, STRING, NUMBER, NUMBER, NUMBER),
    "standing_order": (STRING, STRING),
    "in_issue": (STRING, NUMBER, NUMBER),
    "bibliography_card": (STRING, STRING),
    # Hercules' documents and subjects
    "multiterm": (STRING, STRING),
    "specific_subject": (STRING, STRING),
    "abbreviation": (STRING, STRING),
    "control_number": (STRING, STRING, STRING),
    "abstract_number": (STRING, NUMBER, NUMBER),
    # Alerts and feedback
    "run_bulletin": (NUMBER, NUMBER),
    "rating": (STRING, STRING, NUMBER),
    "blamed": (STRING, STRING, STRING),
    "comment": (STRING, STRING, STRING),
    "named_relevant": (STRING, STRING),
}

#: Facts about strings alone. They are true whoever states them, so they have no source.
SHARED: dict[str, tuple[Kind, ...]] = {
    "folded": (STRING, STRING),
    "card_key": (STRING, STRING),
    "qualified": (STRING, MIXED, STRING),
    "clipped": (STRING, NUMBER, STRING),
    "tree_step": (STRING, STRING),
}

INPUTS = STATED | SHARED

#: The facts of a record that go with it when it is merged into another document. Where only one
#: record's are wanted, the number of leading arguments that they must not have in common.
OF_DOCUMENTS = dict.fromkeys(
    ("document", "assigned", "star", "starred", "publication_type", "substance", "linked"), 0
)
OF_DOCUMENTS |= dict.fromkeys(
    ("language", "project", "multiterm", "control_number", "abstract_number"), 0
)
OF_DOCUMENTS |= {"byline": 1, "source": 1, "text": 2, "word": 2, "date": 2, "detail": 2}

#: The facts that say what a profile selects.
OF_PROFILES = (
    "profile",
    "level_card",
    "term_card",
    "short_card",
    "dropped_term",
    "descriptor_card",
    "interest_code",
    "listed_term",
    "term_group",
    "saved_question",
    "look_up_card",
)

#: Rules reach these only through the strings of other facts, so a new one changes nothing alone.
SPELLINGS = ("folded", "card_key", "clipped", "qualified")

#: The facts whose last argument is a word or a key, in which Greek symbols are spelt out.
SPELT_OUT = ("word", "folded", "clipped", "card_key")

#: The arguments that match in any letter case. Each string in one gets a `folded` fact.
FOLDED: dict[str, tuple[int, ...]] = {
    "assigned": (2, 4),
    "slashed": (0,),
    "byline": (2,),
    "source": (1,),
    "publication_type": (1,),
    "substance": (1,),
    "language": (1,),
    "project": (1,),
    "heading": (0, 1),
    "skos_label": (3,),
    "table_code": (1,),
    "mention": (1,),
    "entry_term": (1,),
    "qualified": (2,),
    "drug_action": (0, 1),
    "role_heading": (0,),
    "role_synonym": (1,),
    "term_card": (2,),
    "look_up_card": (2,),
    "descriptor_card": (1, 2),
    "interest_code": (1,),
    "listed_term": (2, 3),
    "negated_code": (1,),
    "blamed": (2,),
    "specific_subject": (1,),
    "abbreviation": (1,),
}

#: Kodak's cards hold only this much of a descriptor or subdescriptor. A longer string in one of
#: these arguments gets a `clipped` fact.
CLIPPED: dict[tuple[str, int], int] = {
    ("assigned", 2): 23,
    ("heading", 1): 23,
    ("mention", 1): 23,
    ("assigned", 4): 12,
    ("role_heading", 0): 12,
}
