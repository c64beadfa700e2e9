"""What each of PubMed's tags makes of the term before it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from lark import Token

from termrole.languages.doubts import is_unsupported, unsupported
from termrole.languages.pubmed.filters import KNOWN_UNSUPPORTED, RECENT, is_mark, one_filter, recent
from termrole.languages.pubmed.phrases import proximity, searchable
from termrole.languages.tree import Errs, Heading, Node, Strategy, Words
from termrole.languages.vendors import operands
from termrole.languages.vendors.mesh import LANGUAGE_CODES, SQUEEZED_TYPES, squeezed
from termrole_loader.text.strings import nearest

TIAB = ("title", "abstract", "keyword")
TEXT_WORDS = (*TIAB, "heading", "subheading", "publication_type", "substance")
#: The tags under which words are sought, wherever they stand.
ZONES = {
    **{"ti": ("title",), "tiab": TIAB, "tw": TEXT_WORDS, "all": operands.ALL_FIELDS},
    **{"ot": ("keyword",), "tt": ("original_title",), "ad": ("affiliation",), "book": ("book",)},
    **{"rn": ("registry_number", "substance"), "gr": ("grant",), "si": ("databank",)},
    **{"pubn": ("publisher",), "cn": ("author",), "ab": ("abstract",)},
}
#: The tags of names, each with its zones and the way in which a name must fit.
NAMES = {
    **{
        "pt": ("publication_type", "whole"),
        "nm": ("substance", "whole"),
        "ta": ("source", "whole"),
    },
    **{
        "au": ("author", "leading"),
        "1au": ("first_author", "leading"),
        "ed": ("editor", "leading"),
    },
    **{"lastau": ("last_author", "leading"), "fau": ("full_name", "leading")},
    **{"aid": ("doi", "whole"), "is": ("issn", "whole"), "isbn": ("isbn", "whole")},
    **{"vi": ("volume", "whole"), "ip": ("issue", "whole"), "pg": ("pages", "leading")},
    "pmc": ("pmc", "whole"),
}
EVENTS = {"dp": "published", "ppdat": "published", "epdat": "electronic", "edat": "entered"}
EVENTS |= {"crdt": "created", "mhda": "indexed", "dcom": "completed", "lr": "revised"}
LONG_FORMS = {
    "mh": "mesh|mesh terms|mesh term|mesh heading",
    "majr": "mesh major topic",
    "sh": "subheading|mesh subheading|mesh subheadings",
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
    "1au": "first author name|author - first",
    "lastau": "last author name|author - last",
    "fau": "full author name|author - full",
    "cn": "corporate author|author - corporate",
    "ed": "editor",
    "ad": "affiliation",
    "book": "book",
    "pubn": "publisher",
    "gr": "grant number|grants and funding",
    "si": "secondary source id",
    "aid": "doi|lid|location id|article identifier",
    "is": "issn",
    "isbn": "isbn",
    "pmc": "pmcid",
    "vi": "volume",
    "ip": "issue",
    "pg": "pagination",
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
TAGS_NOT_SUPPORTED = (
    "pl|place of publication|ir|investigator|fir|investigator - full|full investigator name|cois"
    "|conflict of interest statements|ps|subject - personal name|personal name as subject|auid"
    "|author - identifier|jid|nlm unique id"
)
APPROXIMATE = {
    "cn": (Errs.MORE, "[cn] is searched among all the authors"),
    "aid": (Errs.FEWER, "of an article's identifiers, only the DOI is searched"),
    "rn": (Errs.FEWER, "[rn] is searched without MeSH's related registry numbers"),
    "gr": (Errs.FEWER, "[gr] is searched in grant numbers and agencies, and not in countries"),
}
PEOPLE = ("au", "1au", "lastau", "ed")  # the tags that take a surname and initials
INITIALLED = re.compile(r"\w\W+[^\W\d]{1,2}\.?$")
MOST_WORDS = 12  # of a filter's or a type's name
TAG = re.compile(r"(.*?)(?: *: *(?:(no ?exp)|~ *(\d{1,4})|__jid\w+))?")


def tag_of(strategy: Strategy, written: Token) -> tuple[str, bool, str | None]:
    """A tag's short name, whether it has :noexp, and its proximity. The name may be empty."""
    found = TAG.fullmatch(" ".join(written[1:-1].lower().split()))
    assert found
    name, exact, between = found.groups()
    if name not in TAGS and name not in TAGS_NOT_SUPPORTED.split("|"):
        near = "".join(f"; did you mean [{form}]?" for form in nearest(name, list(TAGS)))
        raise strategy.error(written.start_pos or 0, f"{written} is not a tag{near}")
    return TAGS.get(name, ""), bool(exact), between


def own_words(strategy: Strategy, written: Token, words: Sequence[str]) -> int:
    """How many of the words before a tag it takes: all, unless only the last few can be its value.

    So `asthma systematic[sb]` is asthma and a filter.
    """
    tag, _, _ = tag_of(strategy, written)
    counts = range(len(words), 0, -1) if len(words) <= MOST_WORDS else range(MOST_WORDS, 0, -1)
    return next((n for n in counts if _is_value(strategy, tag, " ".join(words[-n:]))), len(words))


def _is_value(strategy: Strategy, tag: str, text: str) -> bool:
    if tag in EVENTS or tag == "pmid":
        return bool(re.fullmatch(r"[\d/:,; -]+", text) or RECENT.fullmatch(text))
    if tag == "la":
        return squeezed(text).removesuffix("modern") in (*LANGUAGE_CODES, *LANGUAGE_CODES.values())
    if tag == "sb":
        _, node = one_filter(Strategy(strategy.source, strategy.syntax), text, 0, 0)
        return not is_unsupported(node) or bool(KNOWN_UNSUPPORTED.fullmatch(text))
    return tag == "pt" and squeezed(text) in SQUEEZED_TYPES


def tagged(strategy: Strategy, words: Words, written: Token, quoted: bool) -> Node:
    """The search for a term with a tag, such as `asthma[tiab]`. `written` is the tag."""
    start, end, text = words.start, words.end, words.phrase.strip()
    tag, exact, between = tag_of(strategy, written)
    if not tag:
        message = f"the tag {written} is not supported, and this term is not applied"
        return unsupported(strategy, message, start, end)
    if tag == "sb" or (tag in ("tw", "all") and is_mark(text)):
        return one_filter(strategy, text, start, end)[1]
    if tag in EVENTS:
        dates = recent(strategy, EVENTS[tag], text, start, end)
        dates = dates or operands.dates(strategy, EVENTS[tag], text, start, end)
        return replace(dates, ways=("electronic",) if tag == "dp" else ())
    if tag == "pmid":
        return operands.records(text, start, end)
    if tag == "la":
        if not _is_value(strategy, tag, text):
            strategy.note(start, f'unknown language "{text}"', True)
        return operands.language(text, start, end)
    if tag in APPROXIMATE and not text.startswith("10."):
        strategy.approximate(words, *APPROXIMATE[tag])
    if tag in NAMES:
        return _name(strategy, words, tag, exact, quoted)
    if tag not in ZONES:
        return _heading(strategy, words, tag, exact, quoted)
    if between and ("*" in text or tag not in ("ti", "tiab", "ad", "ab")):
        reason = "with a wildcard" if "*" in text else "outside [ti], [tiab] and [ad]"
        strategy.note(start, f"PubMed ignores a proximity {reason}; this is searched as a phrase")
        between = None
    words = replace(searchable(strategy, words), zones=ZONES[tag])
    return proximity(strategy, words, int(between), written) if between else words


def _name(strategy: Strategy, words: Words, tag: str, exact: bool, quoted: bool) -> Node:
    (zone, way), text = NAMES[tag], words.phrase.strip()
    if tag != "pmc" and len(text.partition("*")[0]) < 4:
        text = searchable(strategy, words).phrase
    name = replace(
        words, phrase=text, zones=(zone,), ways=(operands.name_way(text, way),), written=None
    )
    if tag == "pt" and not exact:
        name.ways += ("exploded",)
    elif tag == "nm":
        name.ways += ("synonyms",)
    elif tag == "ta":
        name.zones, name.forms = (zone, "issn"), operands.journal_forms(text)
        name.ways += ("journal",)
        if operands.ISSN.fullmatch(text):
            name.zones, name.forms, name.ways = ("issn", zone), (), (*name.ways, "by_issn")
    elif tag == "fau" and "," not in text and " " in text:  # the surname may come last
        name.forms = (" ".join(reversed(text.rsplit(" ", 1))),)
    elif tag in PEOPLE and INITIALLED.search(text):
        name.phrase = text if quoted else f"{text.removesuffix('.')}*"  # any further initials
        name.ways = ("whole",) if quoted else name.ways
    return name


def _heading(strategy: Strategy, words: Words, tag: str, exact: bool, quoted: bool) -> Node:
    text = words.phrase.strip()
    if text.startswith("exp ") and not quoted:
        strategy.note(words.start, "exp is Ovid's word, and is ignored: PubMed explodes by itself")
        text = text[4:]
    if "*" in text:
        zone = "subheading" if tag == "sh" else "heading"
        name = replace(words, zones=(zone,), ways=(operands.name_way(text),), written=None)
        message = f'"{text}" is matched against headings as written, unexploded'
        strategy.approximate(name, Errs.EITHER if tag == "majr" else Errs.FEWER, message)
        return name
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
    if tag == "pa":
        ways.append("action")
    return Heading(
        start=words.start,
        end=words.end,
        term=term,
        roles=tuple(roles),
        ways=tuple(ways),
        shown=words.shown,
        inherits=words.inherits,
    )
