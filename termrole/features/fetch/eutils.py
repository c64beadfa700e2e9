"""PubMed, through NCBI's E-utilities. Every request stands alone, so no history can expire."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from termrole.errors import InputError, TermroleError
from termrole.features.fetch import replies
from termrole.features.fetch.client import Client, Setback, chunks
from termrole.features.fetch.replies import Found, Paper
from termrole.features.search.translations import MOST_WILDCARDS
from termrole.languages.vendors.online import any_of, joined

MOST_LISTED = 9_999  # PubMed lists no more of one search
LAST_PMID = 999_999_999
LISTINGS = 3  # tries at a long list, during which PubMed's records may change
IDS_A_REQUEST = 100  # in a search, or to find their links
MOST_REPLY_BYTES = 256 << 20

Read = TypeVar("Read")


class Eutils:
    """The key and the mail address come from the environment."""

    def __init__(self) -> None:
        self.client = Client("TERMROLE_EUTILS_URL", os.environ.get("NCBI_API_KEY", "").strip())
        self._form = {"db": "pubmed", "tool": "termrole", "retmode": "xml"}
        if email := os.environ.get("NCBI_EMAIL", "").strip():
            self._form["email"] = email

    def search(self, term: str, most: int = 0) -> Found:
        """The count, and at most so many of the PMIDs. An empty term finds nothing."""

        def read(body: Iterable[bytes]) -> Found:
            try:
                return replies.found(body, most)
            except Setback:
                if term.count("*") <= MOST_WILDCARDS:
                    raise
            raise InputError(
                f"PubMed failed on a search with {term.count('*'):,} wildcards; "
                f"it takes {MOST_WILDCARDS} at most"
            )

        if not term:
            return Found(0)
        found, clean = (
            self._ask("esearch", read, term=term, retmax=str(most)),
            self.client.without_key,
        )
        return replace(
            found, translation=clean(found.translation), warnings=tuple(map(clean, found.warnings))
        )

    def every(self, term: str, first: Found, progress: Callable[[float], None]) -> Found:
        """A search with all its PMIDs, given its `first` page. A long list is cut by PMID."""
        for _ in range(LISTINGS):
            if len(first.ids) == first.count:
                return first
            ids, top = list[str](), max(map(int, first.ids))
            for part in ((1, top), (top + 1, LAST_PMID)):
                for listed in self._between(term, *part):
                    ids += listed
                    progress(min(1, len(ids) / first.count))
                if len(set(ids)) == first.count:
                    return replace(first, ids=tuple(dict.fromkeys(ids)))
            first = self.search(term, MOST_LISTED)
        raise TermroleError(
            f"PubMed counts {first.count:,} hits, but lists {len(set(ids)):,}; try again later"
        )

    def _between(self, term: str, low: int, high: int) -> Iterator[Sequence[str]]:
        found = self.search(joined("AND", [term, f"{low}:{high}[uid]"]), MOST_LISTED)
        if not all(low <= int(pmid) <= high for pmid in found.ids):
            return  # PubMed dropped the range, as it does a term that finds nothing
        if found.count <= MOST_LISTED:
            yield found.ids
        else:
            yield from self._between(term, low, middle := (low + high) // 2)
            yield from self._between(term, middle + 1, high)

    def among(self, term: str, pmids: Sequence[str]) -> set[str]:
        """Those of some PMIDs that a search finds. The search must find something by itself."""
        parts = (joined("OR", (f"{p}[uid]" for p in part)) for part in cut(pmids, IDS_A_REQUEST))
        found = (self.search(joined("AND", [term, part]), IDS_A_REQUEST) for part in parts)
        return {pmid for each in found for pmid in each.ids} & set(pmids)

    def with_dois(self, dois: Sequence[str]) -> dict[str, str]:
        """The PMID for each DOI that a record really has, as PubMed may search for its pieces."""
        found = self.search(any_of(dois, "aid"), most := 2 * IDS_A_REQUEST)
        if found.count > most and len(dois) > 1:
            return self.with_dois(dois[::2]) | self.with_dois(dois[1::2])
        papers = sorted(self.papers(found.ids), key=lambda paper: -int(paper.pmid))
        return {doi: paper.pmid for paper in papers for doi in paper.dois.intersection(dois)}

    def linked(self, pmids: Sequence[str], link: str) -> Iterator[str]:
        """The papers that some link leads to from any of these."""
        for part in cut(pmids, IDS_A_REQUEST):
            yield from self._ask(
                "elink",
                lambda body: replies.linked(body, link),
                dbfrom="pubmed",
                linkname=link,
                id=",".join(part),
            )

    def papers(self, pmids: Sequence[str]) -> list[Paper]:
        """The records of those that have one. The rest are asked for until no more come."""
        found: list[Paper] = []
        missing, again = set(pmids), False
        while missing:
            sent = self._ask("efetch", replies.papers, id=",".join(sorted(missing)))
            found += (new := [paper for paper in sent if paper.pmid in missing])
            if again and not new:
                break
            missing, again = missing - {paper.pmid for paper in new}, True
        return found

    def _ask(self, utility: str, read: Callable[[Iterable[bytes]], Read], **form: str) -> Read:
        try:
            return self.client.ask(
                f"{utility}.fcgi",
                lambda reply: read(chunks(reply, MOST_REPLY_BYTES)),
                self._form | form,
            )
        except InputError as error:
            raise InputError(self.client.without_key(str(error))) from None


def cut(items: Sequence[str], size: int) -> list[Sequence[str]]:
    """The items in order, so many at a time."""
    return [items[start : start + size] for start in range(0, len(items), size)]
