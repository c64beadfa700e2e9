"""A record: the facts that are loaded, replaced and deleted together."""

from dataclasses import dataclass, field

from termrole_loader.values import Row, Value

THESAURUS = "thesaurus "  # starts the key of every record of one
DECISION = "decision "  # and of a user's word on whether two records are one paper
WITHDRAWN = "withdrawn"  # the wording of an empty record that stands in for a deleted citation


@dataclass(slots=True)
class Record:
    """Of two records with one key, the library keeps the greater version, or else the later.

    PubMed's records do not depend on the order of loading: see the store's revisions.py.

    A record that `cancels` is a deletion card: it removes the card with its key. `wording` tells
    a corrected card from a copy of the one that it replaces.

    Keys that are the same up to a tab form a group, such as one profile's cards. A record that
    `sweeps` clears its group of older records when it replaces or cancels its own.
    """

    key: str
    line: int
    version: str = ""
    cancels: bool = False
    wording: str = ""
    sweeps: bool = False
    facts: list[tuple[str, int, Row]] = field(default_factory=list)

    def state(self, predicate: str, *arguments: Value, line: int | None = None) -> None:
        """Add a fact. Its line is the record's own unless another is given."""
        self.facts.append((predicate, line or self.line, arguments))

    def name(
        self, predicate: str, concept: str, label: str, scope: int | str, line: int = 0
    ) -> None:
        """State a concept's label, and the longer one that it takes if it has a homograph."""
        self.state(predicate, concept, label, line=line)
        self.state("scope", concept, scope)
        self.qualify(label, scope)

    def qualify(self, label: str, scope: int | str) -> None:
        """State the name that tells a label from its homographs: "Label (section 3)"."""
        where = f"section {scope}" if isinstance(scope, int) else scope
        self.state("qualified", label, scope, f"{label} ({where})")


def concept_record(thesaurus: str, concept: str, line: int) -> Record:
    """A thesaurus's records form a group, which a new edition can replace."""
    return Record(f"{THESAURUS}{thesaurus}\t{concept}", line)
