"""Two records' citations, compared a field at a time."""

import re
from collections import defaultdict
from collections.abc import Iterable

from rapidfuzz import fuzz

from termrole_loader.citation import SHORTEST_TELLING_TITLE
from termrole_loader.likeness import authors, journals, pages, titles
from termrole_loader.text.strings import words

ABSTRACT_START = 300  # characters that are compared
LONGEST_ISSUE = 100  # pages, of a journal that numbers each issue's afresh
LEAST_ALIKE_ABSTRACTS = 70  # per cent
#: The kinds of publication that matter, by a word that vendors' names for them have.
KINDS = {
    "notice": re.compile(r"erratum|correction|retraction"),
    "conference paper": re.compile(r"conference|meeting|congress|proceedings"),
    "preprint": re.compile(r"preprint"),
    "thesis": re.compile(r"thesis|dissertation"),
}
IDENTIFIERS = ("id", "pmid", "doi", "report")
NUMBER = re.compile(r"[1-9][0-9]*")


class Cited:
    """One record's citation, in the forms that are compared."""

    def __init__(self, values: Iterable[tuple[str, str]]) -> None:
        """`values` are pairs of a field and its text, with the authors in their order."""
        said: defaultdict[str, list[str]] = defaultdict(list)
        for field, text in values:
            said[field].append(text)
        self._said = said
        self.identifiers = {kind: said[kind][0] for kind in IDENTIFIERS if said[kind]}
        self.titles = titles.wordings(self._first("title"), self._first("original_title"))
        self.authors = authors.names(said["author"])
        self.has_group = authors.has_group(said["author"])
        self.year, self.month = divmod(int(self._first("published") or 0) // 100, 100)
        self.journals = (*said["source"], *said["journal"])
        self.issns = set(said["issn"])
        self.volume, self.issue = (NUMBER.findall(self._first(f)) for f in ("volume", "issue"))
        self.pages = pages.pages_in(self._first("pages"))
        self.supplement = any(
            pages.SUPPLEMENT.search(self._first(field)) for field in ("volume", "issue", "pages")
        )
        types = " ".join(said["type"]).lower()
        self.kinds = {kind for kind, pattern in KINDS.items() if pattern.search(types)}
        self.abstract = " ".join(words(self._first("abstract")))

    def _first(self, field: str) -> str:
        return self._said[field][0] if self._said[field] else ""

    def as_written(self) -> tuple[str, str, str]:
        """The title, the first authors, and where it appeared."""
        names, first = self._said["author"], self._first
        volume = first("volume") + (f"({first('issue')})" if first("issue") else "")
        pages = ":".join(filter(None, (volume, first("pages"))))
        place = (first("source"), str(self.year or ""), pages)
        byline = "; ".join(names[:3]) + (" and others" if len(names) > 3 else "")
        return first("title"), byline, " ".join(filter(None, place))


def compare(one: Cited, other: Cited) -> tuple[dict[str, str], list[str]]:
    """A grade for each field that both have, and the odd words of two titles that are alike."""
    shared = one.identifiers.keys() & other.identifiers.keys()
    grades = {kind: _same(one.identifiers[kind] == other.identifiers[kind]) for kind in shared}
    odd = []
    if one.titles and other.titles:
        grades["title"], ours, theirs = titles.closest(one.titles, other.titles)
        long = min(ours.length, theirs.length) >= SHORTEST_TELLING_TITLE
        grades["length"] = "long" if long else "short"
        if grades["title"] != "same":
            odd = titles.odd_words(ours, theirs)
            if ours.numbers != theirs.numbers:
                nested = ours.numbers < theirs.numbers or theirs.numbers < ours.numbers
                grades["numbering"] = "one_sided" if nested else "different"
    if one.authors and other.authors:
        grades["authors"] = authors.grade(one.authors, other.authors)
        if grades["authors"] == "different" and (one.has_group or other.has_group):
            grades["authors"] = "group"
    if one.month and other.month:
        grades["month"] = _same(one.month == other.month)
    if one.year and other.year:
        grades["year"] = {0: "same", 1: "near"}.get(abs(one.year - other.year), "different")
    if one.issns & other.issns:
        grades["journal"] = "same"
    elif one.journals and other.journals:
        grades["journal"] = journals.grade(one.journals, other.journals)
    elif one.journals or other.journals:
        grades["journal"] = "one_sided"
    if one.volume and other.volume:
        grades["volume"] = _same(one.volume[0] == other.volume[0])
    elif one.volume or other.volume:
        bare, placed = (other, one) if one.volume else (one, other)
        ahead = bare.year + 1 == placed.year and not bare.issue and placed.pages
        grades["volume"] = "awaited" if ahead else "one_sided"
    if one.issue and other.issue:
        grades["issue"] = _same(not set(one.issue).isdisjoint(other.issue))
    if one.pages and other.pages:
        grades["pages"] = pages.grade(one.pages, other.pages)
        if one.pages == other.pages and one.pages.last >= LONGEST_ISSUE:
            grades["paging"] = "by_volume"
    elif (only := one.pages or other.pages) and pages.grade(only, only) == "range":
        grades["pages"] = "one_sided"
    if one.supplement != other.supplement:
        grades["supplement"] = "one_sided"
    if one.kinds != other.kinds:
        grades["kind"] = "different" if "notice" in one.kinds ^ other.kinds else "one_sided"
    if one.abstract and other.abstract:
        alike = fuzz.token_set_ratio(one.abstract, other.abstract) >= LEAST_ALIKE_ABSTRACTS
        grades["abstract"] = _same(alike)
    return grades, odd


def _same(equal: bool) -> str:
    return "same" if equal else "different"
