"""Logic questions on the made-up collection, against tantivy."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import tantivy
from tantivy import Occur, Query

import corpus
from contest import library_of
from duel import Duel, Peer, index_of
from setting import Setting
from termrole import Hits, Library


@dataclass(frozen=True)
class Question:
    profile: corpus.Profile
    rules: str

    def of_termrole(self, library: Library) -> Hits:
        return library.search(self.rules, time_limit=None)

    def of_tantivy(self, peer: Peer) -> tuple[list[int], list[int]]:
        """It needs a limit to the hits. The smallest group's postings give one without a search."""

        def any_of(terms: list[str]) -> Query:
            each = (Query.term_query(peer.schema, "term", term, "basic") for term in terms)
            return Query.boolean_query([(Occur.Should, query) for query in each])

        groups, veto = self.profile.groups, self.profile.veto
        parts = [(Occur.Must, any_of(group)) for group in groups]
        query = Query.boolean_query(parts + [(Occur.MustNot, any_of([term])) for term in veto])
        most = min(sum(peer.searcher.doc_freq("term", t) for t in group) for group in groups)
        return [], peer.ids(query, most)


def index(folder: Path, count: int) -> Path:
    """Each document is indexed under its terms and all their broader terms."""

    def documents() -> Iterator[tantivy.Document]:
        for number, terms, _ in corpus.documents(count):
            posted = {broader for term in terms for broader in corpus.posted_on(term)}
            (document := tantivy.Document(term=list(posted))).add_unsigned("id", number)
            yield document

    fields = tantivy.SchemaBuilder()
    fields.add_text_field("term", tokenizer_name="raw", index_option="basic")
    schema = fields.add_unsigned_field("id", fast=True).build()
    return index_of(folder / f"{count}.tantivy", schema, documents())


def _draw(popular: bool, count: int) -> list[Question]:
    return [Question(profile, profile.as_rules()) for profile in corpus.profiles(count, popular)]


def questions(setting: Setting) -> None:
    count = setting.scaled(1_000_000)
    duel = Duel(library_of(setting.folder, count), index(setting.folder, count))
    for kind, popular in corpus.KINDS.items():
        work = f"A logic question of {kind}, {count:,} documents"
        duel.run(work, partial(_draw, popular), setting.runs, 1.5 if popular else None)
