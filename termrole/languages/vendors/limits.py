"""The searches that Ovid's limits and PubMed's filters stand for."""

import re

from termrole.languages.tree import Heading, Leaf, Node, Words
from termrole.languages.vendors import operands

SPECIES = {"human": "Humans", "humans": "Humans", "animal": "Animals", "animals": "Animals"}
SPECIES |= {"otheranimals": "Animals"}
SEXES = {"male": "Male", "female": "Female"}
#: Under Ovid's names and PubMed's. Those that start with "all" are exploded.
AGES = {
    "allinfant": ("Infant",),
    "allchild": ("Infant", "Child", "Adolescent"),
    "alladult": ("Adult",),
    "allaged": ("Aged",),
    "newborn": ("Infant, Newborn",),
    "newborninfant": ("Infant, Newborn",),
    "infant": ("Infant",),
    "preschoolchild": ("Child, Preschool",),
    "child": ("Child",),
    "adolescent": ("Adolescent",),
    "youngadult": ("Young Adult",),
    "adult": ("Adult",),
    "youngadultandadult": ("Young Adult", "Adult"),
    "middleage": ("Middle Aged",),
    "middleaged": ("Middle Aged",),
    "middleagedaged": ("Middle Aged", "Aged", "Aged, 80 and over"),
    "aged": ("Aged", "Aged, 80 and over"),
    "80andover": ("Aged, 80 and over",),
    "aged80andover": ("Aged, 80 and over",),
}
#: Headings that indexers put on every record that they fit, and that say nothing of its subject.
CHECK_TAGS = frozenset(
    [*SPECIES.values(), *SEXES.values(), *(term for terms in AGES.values() for term in terms)]
)


LANGUAGES = re.compile(
    "(arabic|chinese|czech|danish|dutch|english|finnish|french|german|hebrew|hungarian|"
    "italian|korean|norwegian|persian|polish|portuguese|russian|spanish|swedish|turkish|"
    f"{'|'.join(operands.LANGUAGE_CODES)})(language)?"
)
TYPES = re.compile(
    r"((?:\w+ )*(?:trial|study)(?:, phase \w+)?|meta.analysis|(?:systematic )?review|case reports"
    r"|(?:practice )?guideline|journal article|letter|editorial|comment)(?: articles)?(/all|, all)?"
)
TYPE_NAMES = (
    "adaptive clinical trial|biography|case reports|classical article|clinical conference"
    "|clinical study|clinical trial|clinical trial protocol|clinical trial, phase i"
    "|clinical trial, phase ii|clinical trial, phase iii|clinical trial, phase iv"
    "|comparative study|congress|consensus development conference|controlled clinical trial"
    "|english abstract|equivalence trial|evaluation study|historical article|interview"
    "|journal article|meta-analysis|multicenter study|news|observational study|practice guideline"
    "|pragmatic clinical trial|preprint|published erratum|randomized controlled trial"
    "|retracted publication|systematic review|technical report|twin study|validation study"
)


def is_check_tag(term: str) -> bool:
    """Whether a term is a routine heading of species, sex or age, such as Humans."""
    return term.lower() in map(str.lower, CHECK_TAGS)


def squeezed(name: str) -> str:
    """As PubMed spells a filter: `clinicaltrial`."""
    return re.sub(r"[\W_]", "", name.lower())


SQUEEZED_TYPES = {squeezed(name): name for name in TYPE_NAMES.split("|")}


def named(name: str, start: int, end: int, explodes: bool = False) -> tuple[str, Node] | None:
    """A limit's kind and its search. With `explodes`, a publication type has its narrower ones."""
    name = name.lower().strip(' "')
    key = squeezed(name.partition(" (")[0])
    for kind, headings in (("species", SPECIES), ("sex", SEXES)):
        if key in headings:
            return kind, Heading(start=start, end=end, term=headings[key])
    if terms := AGES.get(key):
        ways: tuple[str, ...] = ("exploded",) if key.startswith("all") else ()
        ages = [Heading(start=start, end=end, term=term, ways=ways) for term in terms]
        return "age", operands.either(ages, start, end)
    if found := LANGUAGES.fullmatch(key):
        return "language", operands.language(found[1], start, end)
    if key in ("abstract", "abstracts", "hasabstract", "fha"):
        return "abstract", Leaf(start=start, end=end, ways=("abstracted",))
    found = TYPES.fullmatch(name)
    if phrase := found[1] if found else SQUEEZED_TYPES.get(squeezed(name)):
        ways = ("whole", "exploded") if explodes or (found and found[2]) else ("whole",)
        return "type", Words(
            start=start, end=end, phrase=phrase, zones=("publication_type",), ways=ways
        )
    return None
