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
    "starred": (STRING, STRING, MIXED),
    "text": (STRING, CONSTANT, STRING),
    "word": (STRING, CONSTANT, NUMBER, STRING),
    "byline": (STRING, NUMBER, STRING),
    "date": (STRING, CONSTANT, NUMBER),
    "source": (STRING, STRING),
    "detail": (STRING, CONSTANT, STRING),
    "publication_type": (STRING, STRING),
    "substance": (STRING, STRING),
    "language": (STRING, STRING),
    "project": (STRING, STRING),
    "text_card": (STRING, NUMBER, STRING),
    # Thesauri
    "heading": (STRING, STRING),
    "mention": (STRING, STRING),
    "scope": (STRING, MIXED),
    "term_code": (STRING, NUMBER),
    "trade_name": (STRING,),
    "stated": (STRING, CONSTANT, STRING),
    "entry_term": (STRING, STRING),
    "tree_position": (STRING, STRING),
    "role_heading": (STRING,),
    "role_synonym": (STRING, STRING),
    "role_position": (STRING, STRING),
}

#: Facts about strings alone. They are true whoever states them, so they have no source.
SHARED: dict[str, tuple[Kind, ...]] = {
    "folded": (STRING, STRING),
    "card_key": (STRING, STRING),
    "qualified": (STRING, MIXED, STRING),
    "tree_step": (STRING, STRING),
}

INPUTS = STATED | SHARED

#: Rules reach these only through the strings of other facts, so a new one changes nothing alone.
SPELLINGS = ("folded", "card_key", "qualified")

#: The arguments that match in any letter case. Each string in one gets a `folded` fact.
FOLDED: dict[str, tuple[int, ...]] = {
    "assigned": (2, 4),
    "byline": (2,),
    "source": (1,),
    "publication_type": (1,),
    "substance": (1,),
    "language": (1,),
    "project": (1,),
    "heading": (1,),
    "mention": (1,),
    "entry_term": (1,),
    "qualified": (2,),
    "role_heading": (0,),
    "role_synonym": (1,),
}
