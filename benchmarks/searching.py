"""Profiles and questions, against tantivy and against Roaring bitmaps used by hand."""

import shutil
import statistics
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import tantivy
from pyroaring import BitMap
from tantivy import Occur, Query

import corpus
from contest import library_of, medians, report, settle
from termrole import Library
from termrole.engines.bitmap.engine import carried_out
from termrole.languages.logic.shorthand import HIT
from termrole.languages.question import Question
from termrole.logic.syntax import Predicate
from termrole.reasoner.compiled import bitmap_job
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.library_file import LibraryFile
from termrole_loader.values import Row, Value

QUESTIONS = 31


class Tantivy:
    """Each document is indexed under its terms and all their broader terms."""

    def __init__(self, folder: Path, count: int) -> None:
        fields = tantivy.SchemaBuilder()
        fields.add_text_field("term", tokenizer_name="raw", index_option="basic")
        self._schema = fields.add_unsigned_field("id", fast=True).build()
        if (path := folder / f"{count}.tantivy").exists():
            index = tantivy.Index.open(str(path))
        else:
            path.mkdir()
            index = tantivy.Index(self._schema, str(path))
            writer = index.writer(1_500_000_000, 1)
            for number, terms, _ in corpus.documents(count):
                document = tantivy.Document(term=list({*_posted(terms)}))
                document.add_unsigned("id", number)
                writer.add_document(document)
            writer.commit()
            writer.wait_merging_threads()
        index.reload()
        self._searcher = index.searcher()

    def query(self, profile: corpus.Profile) -> Query:
        def any_of(terms: list[str]) -> Query:
            each = (Query.term_query(self._schema, "term", term, "basic") for term in terms)
            return Query.boolean_query([(Occur.Should, query) for query in each])

        parts = [(Occur.Must, any_of(group)) for group in profile.groups]
        return Query.boolean_query(parts + [(Occur.MustNot, any_of([t])) for t in profile.veto])

    def prepared(self, profile: corpus.Profile) -> tuple[Query, int]:
        """The query, and its number of hits, so that no larger heap need be made for them."""
        query = self.query(profile)
        return query, max(1, self._searcher.search(query, 1).count)

    def ids(self, query: Query, count: int) -> list[int]:
        """Ordering by the id gives it with each hit, and spares the scoring."""
        found = self._searcher.search(query, count, count=False, order_by_field="id")
        return [number for number, _ in found.hits]


def _posted(terms: list[str]) -> list[str]:
    return [broader for term in terms for broader in corpus.posted_on(term)]


def _job(inquiry: Inquiry, goal: Predicate) -> Callable[[], dict[Row, list[Value]]]:
    """Compiled, and after one run, with the bitmaps and tables that it reads in memory.

    It gives the ids of the documents, by the goal's other arguments.
    """
    job = bitmap_job(inquiry.sql, inquiry.program, [goal], inquiry.stored, inquiry.bitmaps)

    def run() -> dict[Row, list[Value]]:
        with carried_out(*job) as finished:
            frame, numbering = finished.relations.whole(goal, goal.arity - 1), job[0].numbering
            numbering.prepare(frame.members())
            ids = map(numbering.values, frame.bits)
            return dict(zip(frame.tuples(frame.columns), ids, strict=True))

    run()
    return run


def _digest(ids: list) -> int:
    return hash(frozenset(map(int, ids)))


def profiles(folder: Path, runs: int) -> None:
    for kind, popular in corpus.KINDS.items():
        _profiles(folder, runs, kind, popular)


def _profiles(folder: Path, runs: int, kind: str, popular: bool) -> None:
    count, wanted = 10_000, corpus.profiles(10_000, popular)
    library = Library(shutil.copy(library_of(folder, count), folder / "profiles.termrole"))
    library.load(corpus.write_profiles(folder / "profiles.toml", len(wanted), popular))
    peer, names = Tantivy(folder, count), [(f"reader-{n}/interests",) for n in range(len(wanted))]
    queries = list(map(peer.prepared, wanted))
    postings = defaultdict(BitMap)
    for number, terms, _ in corpus.documents(count):
        for term in _posted(terms):
            postings[term].add(number)

    def by_hand(profile: corpus.Profile) -> list[int]:
        groups = [BitMap.union(*[postings[term] for term in group]) for group in profile.groups]
        hits = BitMap.intersection(*groups)
        return (hits - postings[profile.veto[0]] if profile.veto else hits).to_array().tolist()

    def digests(result: dict | list) -> list[int]:
        lists = (result.get(name, []) for name in names) if isinstance(result, dict) else result
        return list(map(_digest, lists))

    with LibraryFile(library.path).reading() as reasoner:
        contenders = {
            "termrole": (ours := _job(reasoner.knowledge, Predicate("wanted", 2))),
            "tantivy": lambda: [peer.ids(*query) for query in queries],
            "tantivy, making its queries too": lambda: [
                peer.ids(peer.query(profile), hits)
                for profile, (_, hits) in zip(wanted, queries, strict=True)
            ],
            "bitmaps by hand": lambda: list(map(by_hand, wanted)),
        }
        hits = sum(map(len, ours().values()))
        settle()
        times = medians(contenders, runs, digests)
    own, work = times.pop("termrole"), f"Match 10,000 profiles to 10,000 documents, {kind}"
    report(f"{work} ({hits:,} hits)", own, "tantivy", times.pop("tantivy"), 1 / 2)
    for name, seconds in times.items():
        report("the same", own, name, seconds)


def question(folder: Path, runs: int, count: int = 1_000_000) -> None:
    library, peer = Library(library_of(folder, count)), Tantivy(folder, count)
    for kind, popular in corpus.KINDS.items():
        found = [_question(library, peer, p, runs) for p in corpus.profiles(QUESTIONS, popular)]
        middle = {name: statistics.median(own[name] for own in found) for name in found[0]}
        work = f"One question over {count:,} documents, {kind} ({middle['hits']:,} hits)"
        report(work, middle["termrole"], "tantivy", middle["tantivy"], 1)
        report(
            "the same, as a whole `Library.search`", middle["whole"], "tantivy", middle["tantivy"]
        )


def _question(
    library: Library, peer: Tantivy, asked: corpus.Profile, runs: int
) -> dict[str, float]:
    rules, query = asked.as_rules(), peer.prepared(asked)
    with LibraryFile(library.path).reading() as reasoner:
        ours = _job(reasoner.ask(Question.of(rules)), HIT)
        settle()
        engines = {"termrole": lambda: ours().get((), []), "tantivy": lambda: peer.ids(*query)}
        times = medians(engines, 2 * runs + 1, _digest) | {"hits": len(peer.ids(*query))}
    whole = {"whole": lambda: library.search(rules).ids, "check": engines["tantivy"]}
    return times | medians(whole, 1, _digest)
