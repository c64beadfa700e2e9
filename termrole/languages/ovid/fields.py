"""What each of Ovid's fields makes of the term before it."""

import re
from dataclasses import replace

from termrole.languages.doubts import unsupported
from termrole.languages.tree import Dates, Errs, Heading, Leaf, Node, Strategy, Words, either
from termrole.languages.vendors import operands
from termrole_loader.text.dates import date_number

MP = ("title", "abstract", "original_title", "keyword", "heading", "subheading", "substance")
#: The fields in which words are sought, wherever they stand.
ZONES = {
    **{
        "ti": ("title",),
        "ab": ("abstract",),
        "tw": ("title", "abstract"),
        "ot": ("original_title",),
    },
    **{"kf": ("keyword",), "kw": ("keyword",), "hw": ("heading",), "fx": ("subheading",)},
    **dict.fromkeys(("nm", "px", "rx", "ox"), ("substance",)),
    **{"rn": ("registry_number", "substance"), "jw": ("source",), "in": ("affiliation",)},
    **{"bt": ("book",), "cm": ("notice",), "gi": ("grant",), "no": ("grant",), "mp": MP},
    "af": operands.ALL_FIELDS,
}
#: The fields that hold names, each with its zone and the way in which a name must fit.
NAMES = {
    **{"pt": ("publication_type", "whole"), "jn": ("source", "whole"), "is": ("issn", "whole")},
    **{"au": ("author", "leading"), "fa": ("full_name", "leading"), "do": ("doi", "whole")},
    **{"st": ("status", "whole"), "sb": ("subset", "whole"), "ib": ("isbn", "whole")},
    **{"vo": ("volume", "whole"), "ip": ("issue", "whole"), "pg": ("pages", "leading")},
}
EVENTS = {"ed": "completed", "dt": "created", "ez": "entered", "da": "indexed", "rd": "revised"}
EVENTS |= {"yr": "published", "py": "published", "dp": "published", "ep": "electronic"}
#: Where words are sought in place of a whole name, inside a proximity.
AS_WORDS = {"sh": "heading", "fs": "subheading"} | {code: zone for code, (zone, _) in NAMES.items()}
APPROXIMATE = {
    "kw": (Errs.MORE, ".kw. is searched as .kf. is, word by word and not as whole keywords"),
    "af": (
        Errs.FEWER,
        ".af. is searched in the fields that are loaded, which are not all of Ovid's",
    ),
    **dict.fromkeys(
        ("px", "rx", "ox"), (Errs.MORE, "every kind of supplementary concept is searched")
    ),
}
#: Fields of Embase and PsycInfo, which strategies for several databases list with MEDLINE's.
FOREIGN = ("de", "dm", "dq", "dv", "mf", "tn", "tc", "tm", "id")


def in_fields(strategy: Strategy, words: Words, codes: list[str], near: bool) -> Node:
    """The search for a term in some fields. In a proximity, it is `near` other words."""
    if foreign := [code for code in codes if code in FOREIGN and set(codes) - set(FOREIGN)]:
        strategy.note(words.start, f"MEDLINE has no field .{foreign[0]}., so that one is left out")
        codes = [code for code in codes if code not in foreign]
    loose = [
        code for code in codes if near and code in AS_WORDS and not ZONES.keys().isdisjoint(codes)
    ]
    zones = (*(zone for code in codes for zone in ZONES.get(code, ())), *map(AS_WORDS.get, loose))
    words.zones = tuple(dict.fromkeys(filter(None, zones)))
    found = [_named(strategy, code, words) for code in codes if code not in (*ZONES, *loose)]
    if words.zones:
        operands.check_phrase(strategy, words.phrase, words.start, 3)
        found.insert(0, words)
    for code in loose:
        strategy.approximate(words, Errs.MORE, f"inside adj, .{code}. is searched word by word")
    for code in APPROXIMATE.keys() & codes:
        if code != "kw" or "kf" not in codes:
            strategy.approximate(words, *APPROXIMATE[code])
    return either(found, words.start, words.end)


def _named(strategy: Strategy, code: str, words: Words) -> Node:
    start, end, text = words.start, words.end, words.phrase
    if code in NAMES:
        zone, way = NAMES[code]
        ways = (operands.name_way(text, way), *(["journal"] if code == "jn" else []))
        forms = operands.journal_forms(text) if code == "jn" else ()
        return replace(words, zones=(zone,), ways=ways, forms=forms, written=None)
    if code in ("sh", "fs", "xs") and re.search("[*?#]", text[1:]):
        zone = "heading" if code == "sh" else "subheading"
        return replace(words, zones=(zone,), ways=(operands.name_way(text),), written=None)
    if code in ("sh", "xm", "fs", "xs"):
        leaf = Heading(start=start, end=end, shown=words.shown, inherits=words.inherits)
        if code in ("sh", "xm"):
            return replace(
                leaf, term=text, ways=("typed",) if code == "sh" else ("exploded", "typed")
            )
        return replace(leaf, roles=(text,), ways=("roles_exploded",) if code == "xs" else ())
    if code in EVENTS:
        return _dates(strategy, EVENTS[code], text, start, end)
    if code == "lg":
        return operands.language(text, start, end)
    if code == "dz" and text.lower() == "docz":  # Ovid's idiom for every record
        return Leaf(start=start, end=end, ways=("everything",))
    if code == "ui" and "*" not in text:
        return operands.records(text, start, end)
    return unsupported(
        strategy, f"the field .{code}. is not supported, and is not applied", start, end
    )


def _dates(strategy: Strategy, event: str, text: str, start: int, end: int) -> Dates:
    """A date may be cut short anywhere: `20121*` is every day from October to December 2012."""
    if re.search("(?i)[a-z]{3}", text) and (number := date_number(text)):  # 1978 oct
        text = re.sub("00$", "*", str(number)) if number % 10000 else text
    if not (found := re.fullmatch(r"(\d{1,8})(?:\*|[#?]+)", text)):
        return operands.dates(strategy, event, text.rstrip("*"), start, end)
    low, high = found[1].ljust(8, "0"), found[1].ljust(8, "9")
    last = f"{high[:4]}/{min(int(high[4:6]), max(12, int(low[4:6])))}/{min(int(high[6:]), 31)}"
    return operands.dates(strategy, event, f"{low}:{last}", start, end)
