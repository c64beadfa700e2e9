"""What a fetch reports."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fetched:
    """What was loaded, and what could not be."""

    summary: str  # in a sentence
    records: int = 0
    ids: tuple[str, ...] = ()  # of the papers; none are listed for MeSH or the baseline
    absent: tuple[str, ...] = ()  # the PMIDs and DOIs for which PubMed has no record
    warnings: tuple[str, ...] = ()
    translation: str = ""  # of a search: what PubMed says that it searched for

    def __str__(self) -> str:
        return self.summary


def no_record(absent: Iterable[str]) -> str:
    """What to say of the PMIDs and DOIs that PubMed lacks."""
    return f"PubMed has no record for {' '.join(absent)}"
