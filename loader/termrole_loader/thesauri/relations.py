"""A thesaurus of BT, NT, RT, UF and USE, as indented text or as a table."""

import re
from collections.abc import Iterable, Iterator

from termrole_loader.records import Record, concept_record
from termrole_loader.source import Source
from termrole_loader.strings import fold, tidy
from termrole_loader.tables import find_header, rows
from termrole_loader.thesauri.skos import SKOS
from termrole_loader.values import Constant

NOTE = "note"
RELATIONS = {
    "bt": "po",
    "nt": "gt",
    "rt": "rt",
    "uf": "sf",
    "use": "see",
    "see also": "see_also",
    "sa": "see_also",
}
RELATIONS |= {
    "po": "po",
    "gt": "gt",
    "sf": "sf",
    "see": "see",
    "ghost": "ghost",
    "see_also": "see_also",
    "sn": NOTE,
}
RELATIONS |= {
    "broader": "po",
    "narrower": "gt",
    "related": "rt",
    "used for": "sf",
    "scope note": NOTE,
}
RELATIONS |= {"broader term": "po", "narrower term": "gt"}
TAGGED = re.compile(
    r"(\s*)(see also|use|see|ghost|bt|nt|rt|uf|po|gt|sf|sa|sn)(\d?)(?::\s*|\s+)(\S.*)",
    re.IGNORECASE,
)
TERM = ("term", "key descriptor", "descriptor", "preferred term", "term1", "subject")
RELATION = ("relation", "relationship", "relationship type", "type")
OTHER = ("related descriptor", "related term", "other term", "other", "target", "term2", "object")
COLUMNS = {*TERM, *RELATION, *OTHER, *RELATIONS}


class _Thesaurus:
    """Named after its file, less any edition number, so that a new edition has the same name."""

    def __init__(self, source: Source, cased: bool) -> None:
        stem = source.path.name.partition(".")[0]
        self.scope, self._cased = re.sub(r"[\W_]*v?\d[\d\W_]*$", "", stem) or stem, cased
        self.records: dict[str, Record] = {}
        self._mentions: dict[str, tuple[Record, str, int]] = {}

    def concept(self, label: str) -> str:
        return f"{self.scope}:{label if self._cased else fold(label)}"

    def entry(self, label: str, line: int) -> Record:
        if (concept := self.concept(label)) not in self.records:
            self.records[concept] = concept_record(self.scope, concept, line)
            self.records[concept].name("heading", concept, label, self.scope)
        return self.records[concept]

    def relate(self, label: str, relation: str, other: str, line: int) -> None:
        record = self.entry(label, line)
        if relation == NOTE:
            record.state(
                "annotation", self.concept(label), SKOS + "scopeNote", "", other, line=line
            )
        else:
            record.state(
                "stated", self.concept(label), Constant(relation), self.concept(other), line=line
            )
            self._mentions.setdefault(self.concept(other), (record, other, line))

    def finished(self) -> Iterable[Record]:
        """A term with no entry of its own is named where it is first mentioned."""
        for concept, (record, label, line) in self._mentions.items():
            if concept not in self.records:
                record.name("mention", concept, label, self.scope, line)
        return self.records.values()


def _tag(line: str) -> re.Match[str] | None:
    """At the margin, only capitals make a tag: "Use Cases" is a term."""
    found = TAGGED.fullmatch(line.rstrip())
    return found if found and (found[1] or found[2].isupper()) else None


def recognises_text(head: str) -> bool:
    lines = [line for line in head.splitlines() if line.strip()][:200]
    return sum(_tag(line) is not None for line in lines) > len(lines) / 5


def read_text(source: Source) -> Iterator[Record]:
    """An indented line with no tag goes on with the last. BT2 is the BT of the BT1 above it."""
    thesaurus, relation, level = _Thesaurus(source, cased=False), "", 1
    chain: list[str] = []
    for number, line in source.lines():
        if tagged := _tag(line):
            relation, level = RELATIONS[tagged[2].lower()], int(tagged[3] or 1)
        if not (text := tidy(tagged[4] if tagged else line)) or text.startswith("#"):
            continue
        if not tagged and not (line[0].isspace() and relation):
            chain, relation = [text], ""
            thesaurus.entry(text, number)
        elif not 0 < level <= len(chain):
            source.fault(
                "there is no term above this relation for it to belong to", number, text=line
            )
        else:
            thesaurus.relate(chain[level - 1], relation, text, number)
            chain[level:] = [text]
    yield from thesaurus.finished()


def recognises_table(head: str) -> bool:
    names = {*header.names} if (header := find_header(head, COLUMNS)) else set()
    return bool(names & {*TERM}) and bool(
        names & {*RELATIONS} or (names & {*RELATION} and names & {*OTHER})
    )


def read_table(source: Source) -> Iterator[Record]:
    """A row for each relation; or a row for each term, with a column for each kind of relation."""
    if not (header := find_header(source.head, COLUMNS)) or not recognises_table(source.head):
        raise source.refusal(
            "expected the columns term, relation and related term; or term, BT, NT and so on"
        )
    thesaurus = _Thesaurus(source, cased="key uid" in header.names)
    for line, cells in rows(source, header):
        row = dict(zip(header.names, cells, strict=False))
        term, kind, other = (
            next((row[n] for n in names if n in row), "") for names in (TERM, RELATION, OTHER)
        )
        if not term or (kind and other and fold(kind) not in RELATIONS):
            source.fault(
                f'"{kind}" is not BT, NT, RT, UF or USE' if term else "this row has no term", line
            )
            continue
        thesaurus.entry(term, line)
        pairs = [
            (name, part.strip())
            for name in row
            if name in RELATIONS
            for part in re.split("[;|]", row[name])
        ]
        for name, target in [*pairs, (fold(kind) or "rt", other)]:
            if target:
                thesaurus.relate(term, RELATIONS[name], target, line)
    yield from thesaurus.finished()
