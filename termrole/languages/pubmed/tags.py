"""What each of PubMed's tags makes of the term before it."""

import re
from dataclasses import replace

from lark import Token

from termrole.languages.pubmed.filters import one_filter, recent
from termrole.languages.tree import Heading, Near, Node, Strategy, Words
from termrole.languages.vendors import operands
from termrole_loader.text.strings import nearest
from termrole_loader.text.wildcards import patterns

TIAB = ("title", "abstract", "keyword")
TEXT_WORDS = (*TIAB, "heading", "subheading", "publication_type", "substance")
ALL_FIELDS = (*TEXT_WORDS, "original_title", "author", "source")
ZONES = {"ti": ("title",), "ab": ("abstract",), "tiab": TIAB, "tw": TEXT_WORDS, "all": ALL_FIELDS}
ZONES |= {"ot": ("keyword",), "tt": ("original_title",), "rn": ("substance",)}
NAMES = {"pt": ("publication_type", "whole"), "nm": ("substance", "whole")}
NAMES |= {"ta": ("source", "whole"), "au": ("author", "leading")}
EVENTS = {"dp": "published", "ppdat": "published", "epdat": "electronic", "edat": "entered"}
EVENTS |= {"crdt": "entered", "mhda": "indexed", "dcom": "completed", "lr": "revised"}
LONG_FORMS = {
    "mh": "mesh|mesh terms|mesh term|mesh heading",
    "majr": "mesh major topic",
    "sh": "subheading|mesh subheading",
    "pa": "pharmacological action",
    "ti": "title",
    "ab": "abstract",
    "tiab": "title/abstract",
    "tw": "text word|text words|text",
    "all": "all fields",
    "ot": "other term",
    "tt": "transliterated title",
    "rn": "ec/rn number",
    "pt": "publication type|ptyp",
    "nm": "supplementary concept|substance name",
    "ta": "journal|jour",
    "au": "author",
    "la": "language|lang",
    "pmid": "uid",
    "dp": "pdat|date - publication|publication date",
    "edat": "date - entry|date - entrez",
    "crdt": "date - create",
    "mhda": "date - mesh",
    "dcom": "date - completion",
    "lr": "date - modification",
    "ppdat": "ppdat",
    "epdat": "epdat",
    "sb": "filter|subset",
}
TAGS = {form: tag for tag, forms in LONG_FORMS.items() for form in (tag, *forms.split("|"))}
UNSUPPORTED = (
    "ad|affiliation|gr|si|pl|pg|vi|ip|aid|doi|lid|fau|1au|lastau|cn|ed|ir|isbn|cois|ps|book"
    "|auid|full author name|author - first|author - last|author - full|author - corporate"
    "|author - identifier|first author name|last author name|corporate author|editor|investigator"
    "|investigator - full|full investigator name|fir|grant number|grants and funding|issue|volume"
    "|pagination|publisher|pubn|place of publication|location id|secondary source id"
    "|subject - personal name|personal name as subject|conflict of interest statements"
)
APPROXIMATE = {
    "rn": "[rn] is searched as substances' names; registry numbers are not loaded",
    "pa": "[pa] is searched as the exploded heading; lists of drugs by action are not loaded",
}
TAG = re.compile(r"(.*?)(?: *: *(?:(no ?exp)|~ *(\d{1,2})))?")


def tagged(strategy: Strategy, words: Words, written: Token, quoted: bool) -> Node:
    """The search for a term with a tag, such as `asthma[tiab]`. `written` is the tag."""
    start, end, text = words.start, words.end, words.phrase.strip()
    found = TAG.fullmatch(" ".join(written[1:-1].lower().split()))
    assert found
    name, exact, between = found.groups()
    if name in UNSUPPORTED.split("|"):
        return operands.unsupported(strategy, f"the tag {written}", start, end)
    if not (tag := TAGS.get(name)):
        near = "".join(f"; did you mean [{form}]?" for form in nearest(name, list(TAGS)))
        raise strategy.error(written.start_pos or start, f"{written} is not a tag{near}")
    if text.lower() == "hasabstract":
        tag = "sb"
    if tag in APPROXIMATE:
        strategy.note(start, APPROXIMATE[tag])
    if tag in ZONES:
        operands.check_phrase(strategy, text, start, 4)
        words = replace(words, zones=ZONES[tag])
        return _near(strategy, words, int(between), written) if between else words
    if tag in NAMES:
        way = operands.name_way(text, NAMES[tag][1])
        ways = (way, "exploded") if tag == "pt" and not exact else (way,)
        return replace(words, zones=NAMES[tag][:1], ways=ways, written=None)
    if tag in EVENTS:
        dates = recent(strategy, EVENTS[tag], text, start, end)
        dates = dates or operands.dates(strategy, EVENTS[tag], text, start, end)
        return replace(dates, ways=("electronic",) if tag == "dp" else ())
    if tag == "pmid":
        return operands.records(text, start, end)
    if tag == "la":
        return operands.language(text, start, end)
    if tag == "sb":
        known = one_filter(strategy, text, start, end)
        return (
            known[1] if known else operands.unsupported(strategy, f"the subset {text}", start, end)
        )
    return _heading(strategy, words, tag, bool(exact), quoted)


def _heading(strategy: Strategy, words: Words, tag: str, exact: bool, quoted: bool) -> Node:
    text = words.phrase.strip()
    if text.startswith("exp ") and not quoted:
        strategy.note(words.start, "exp is Ovid's word, and is ignored: PubMed explodes by itself")
        text = text[4:]
    if "*" in text:
        strategy.note(words.start, f'"{text}" is matched against headings as written, unexploded')
        zone = "subheading" if tag == "sh" else "heading"
        return replace(words, zones=(zone,), ways=(operands.name_way(text),), written=None)
    term, *roles = ["", text] if tag == "sh" else (part.strip() for part in text.split("/"))
    roles = [role for role in roles if role]
    if not term and not roles:
        raise strategy.error(words.start, "a heading should come before this tag")
    ways = []
    if term and not exact:
        ways.append("exploded")
    if roles and not exact:
        ways.append("roles_exploded")
    if tag == "majr":
        ways.append("major")
    return Heading(
        start=words.start,
        end=words.end,
        term=term,
        roles=tuple(roles),
        ways=tuple(ways),
        shown=words.shown,
        inherits=words.inherits,
    )


def _near(strategy: Strategy, words: Words, between: int, tag: Token) -> Node:
    first, *rest = (
        replace(words, phrase=word, written=None) for word in patterns(words.phrase) or [""]
    )
    if len(rest) > 1:
        message = f"each further word must be within {between} words of those before it"
        strategy.note(words.start, f"proximity of three or more words is approximated: {message}")
    result: Words | Near = first
    for word in rest[: operands.MAX_DEPTH]:
        result = Near(
            start=words.start,
            end=words.end,
            left=(result,),
            right=(word,),
            between=between,
            zones=words.zones,
            operator=((tag.start_pos or 0) + tag.rindex("~"), (tag.end_pos or 0) - 1),
        )
    return result
