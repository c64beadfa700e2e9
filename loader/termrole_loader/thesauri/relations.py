"""A thesaurus of BT, NT, RT, UF and USE, and how it is read from a table."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from termrole_loader.records import Record, concept_record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import caseless, fold
from termrole_loader.text.tables import find_header, rows
from termrole_loader.thesauri.skos import SKOS
from termrole_loader.values import Constant

#: Each relation and kind of note, by the tags and the column headings that stand for it.
NAMES = {
    "po": "bt, btg, bti, btp, po; broader, broader term, broader terms",
    "gt": "nt, ntg, nti, ntp, gt; narrower, narrower term, narrower terms",
    "rt": "rt; related, related term, related terms",
    "sf": "uf, sf, use for, used for; synonym, synonyms, non-preferred terms",
    "see": "use, see; use instead",
    "see_also": "sa, see also; see_also",
    "ghost": "ghost; ghost postie",
    "top": "tt; top term, top terms",
    "scopeNote": "sn; scope note, scope notes, note, notes",
    "definition": "def, df; definition",
    "historyNote": "hn; history note",
}
RELATIONS = {name: kind for kind, names in NAMES.items() for name in re.split("[,;] ", names)}
TAGS = {tag for names in NAMES.values() for tag in names.partition(";")[0].split(", ")}
NOTES = {n for n, kind in RELATIONS.items() if kind in ("scopeNote", "definition", "historyNote")}
TERM = ("term", "key descriptor", "descriptor", "preferred term", "term1", "subject")
RELATION = ("relation", "relationship", "relationship type", "type")
OTHER: tuple[str, ...] = (
    "related descriptor",
    "related term",
    "other term",
    "other",
    "target",
    "term2",
    "object",
)
OTHER += ("related terms",)
CODE = ("key uid", "uid", "id", "term id", "identifier")
OTHER_CODE = "related uid"
COLUMNS = {*TERM, *RELATION, *OTHER, *RELATIONS}
OF_DOCUMENTS = {"title", "document title", "article title", "author", "authors", "abstract", "doi"}
EDITION = re.compile(r"[\W_]*(?:(?<![a-z])v\d|v?\d{4}|v?\d+\.\d)[\d\W_]*$", re.IGNORECASE)


class Thesaurus:
    """Named after its file, less any year or version, so that a new edition has the same name."""

    def __init__(self, source: Source, cased: bool) -> None:
        stem = re.split(r"\.(?!\d)", source.path.name)[0]
        self.scope, self._cased = EDITION.sub("", stem) or stem, cased
        self._tops: list[tuple[str, str, int]] = []
        self.records: dict[str, Record] = {}
        self._mentions: dict[str, tuple[Record, str, int]] = {}

    def concept(self, label: str) -> str:
        """The identifier of the concept that a label names in this thesaurus."""
        return f"{self.scope}:{label if self._cased else caseless(label)}"

    def entry(self, label: str, line: int) -> Record:
        """The record of a term, made the first time that it is asked for."""
        if (concept := self.concept(label)) not in self.records:
            self.records[concept] = concept_record(self.scope, concept, line)
            self.records[concept].name("heading", concept, label, self.scope)
        return self.records[concept]

    def relate(self, label: str, name: str, other: str, line: int) -> None:
        """Give a term a relation or a note. `name` is the tag, such as BT."""
        record, concept, kind = self.entry(label, line), self.concept(label), RELATIONS[name]
        if name in NOTES:
            record.state("annotation", concept, SKOS + kind, "", other, line=line)
        elif kind == "top":
            self._tops.append((label, other, line))
        else:
            record.state("stated", concept, Constant(kind), self.concept(other), line=line)
            self._mentions.setdefault(self.concept(other), (record, other, line))

    def finished(self) -> Iterable[Record]:
        """A term with no entry of its own is named where it is first mentioned."""
        for label, top, line in self._tops:  # a ghost postie, unless it is the term or its BT
            direct = (self.concept(label), Constant("po"), self.concept(top))
            rows = (row for _, _, row in self.entry(label, line).facts)
            if direct[0] != direct[2] and direct not in rows:
                self.relate(label, "ghost", top, line)
        for concept, (record, label, line) in self._mentions.items():
            if concept not in self.records:
                record.name("mention", concept, label, self.scope, line)
        return self.records.values()


def recognises_table(head: str) -> bool:
    """A table of documents may well have the columns Subject and Related."""
    names = {*header.names} if (header := find_header(head, COLUMNS)) else set()
    kinds = {RELATIONS[name] for name in names & RELATIONS.keys() - NOTES}
    if names & OF_DOCUMENTS and not kinds & {"po", "gt"}:
        return False
    return _has_columns(names - NOTES if "subject" in names else names)


def _has_columns(names: set[str]) -> bool:
    return bool(names & {*TERM}) and bool(
        names & RELATIONS.keys() or (names & {*RELATION} and names & {*OTHER})
    )


def read_table(source: Source) -> Iterator[Record]:
    """A row for each relation; or a row for each term, with a column for each kind of relation."""
    if not (header := find_header(source.head, COLUMNS)) or not _has_columns({*header.names}):
        raise source.refusal(
            "expected the columns term, relation and related term; or term, BT, NT and so on"
        )
    thesaurus = Thesaurus(source, cased="key uid" in header.names)
    main = [
        next((name for name in names if name in header.names), None)
        for names in (TERM, RELATION, OTHER)
    ]
    if not all(main):
        main[1:] = None, None
    wide = RELATIONS.keys() - main
    codes = [next((name for name in CODE if name in header.names), None), OTHER_CODE]
    places = [header.names.index(n) if n in header.names else -1 for n in (*main, *codes)]
    table = [
        (line, cells, [cells[at] if 0 <= at < len(cells) else "" for at in places])
        for line, cells in rows(source, header)
    ]
    terms = _coded(thesaurus, [(line, own[0], _code(own[3])) for line, _, own in table if own[0]])
    loaded = {*main, *wide, *(codes if terms else ())}
    if unknown := [name for name in header.names if name and name not in loaded]:
        source.warn(f"columns not loaded: {', '.join(unknown)}", header.line)
    for line, cells, (term, kind, other, _, other_code) in table:
        row = zip(header.names, cells, strict=False)
        if other and terms.get(other_code := _code(other_code), other) != other:
            message = f'"{other}" is read as "{terms[other_code]}", whose code {other_code} it has'
            source.warn_once(other_code, message, line)
            other = terms[other_code]
        if not term or (kind and other and fold(kind) not in RELATIONS):
            source.fault(
                f'"{kind}" is not BT, NT, RT, UF or USE' if term else "this row has no term", line
            )
            continue
        thesaurus.entry(term, line)
        pairs = [
            (name, part.strip())
            for name, cell in row
            if name in wide
            for part in ([cell] if name in NOTES else re.split("[;|]", cell))
        ]
        for name, target in [*pairs, (fold(kind) or "rt", other)]:
            if target:
                thesaurus.relate(term, name, target, line)
    yield from thesaurus.finished()


def _code(cell: str) -> str:
    """A spreadsheet may write 12 as 12.0."""
    return re.sub(r"^(\d+)\.0$", r"\1", cell)


def _coded(thesaurus: Thesaurus, entries: list[tuple[int, str, str]]) -> dict[str, str]:
    """Give terms their codes, and return the term of each code.

    An entry is a line, a term and a code. A column in which a term has two codes only numbers
    the rows, and gives none.
    """
    lines = {(term, code): line for line, term, code in reversed(entries) if code}
    if len({term for term, _ in lines}) < len(lines):
        return {}
    for (term, code), line in lines.items():
        thesaurus.entry(term, line).state("table_code", thesaurus.concept(term), code, line=line)
    uses = Counter(code for _, code in lines)
    return {code: term for term, code in lines if uses[code] == 1}
