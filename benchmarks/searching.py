"""Profiles and questions, against tantivy and against Roaring bitmaps used by hand."""

import shutil
import statistics
from collections import defaultdict
from pathlib import Path

import tantivy
from pyroaring import BitMap
from tantivy import Occur, Query

import corpus
from contest import library_of, medians, report, settle
from termrole import Library
from termrole.engines.bitmap.engine import carried_out
from termrole.logic.reading import Text
from termrole.logic.syntax import Predicate
from termrole.query.compiled import bitmap_job
from termrole.query.inquiry import Inquiry, opened
from termrole.query.question import HIT, as_rules

QUESTIONS = 31


class Tantivy:
    """Each document is indexed under its terms and all their broader terms."""

    def __init__(self, folder: Path, count: int) -> None:
        fields = tantivy.SchemaBuilder()
        fields.add_text_field("term", tokenizer_name="raw", index_option="basic")
        self._schema = fields.add_unsigned_field("id", fast=True).build()
        if built := (path := folder / f"{count}.tantivy").exists():
            index = tantivy.Index.open(str(path))
        if not built:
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

    def prepared(self, profile: corpus.Profile) -> tuple[Query, int]:
        """The query, and its number of hits, so that no larger heap need be made for them."""

        def any_of(terms: list[str]) -> Query:
            each = (Query.term_query(self._schema, "term", term, "basic") for term in terms)
            return Query.boolean_query([(Occur.Should, query) for query in each])

        parts = [(Occur.Must, any_of(group)) for group in profile.groups]
        query = Query.boolean_query(parts + [(Occur.MustNot, any_of([t])) for t in profile.veto])
        return query, max(1, self._searcher.search(query, 1).count)

    def ids(self, query: Query, count: int) -> list[int]:
        """Ordering by the id gives it with each hit, and spares the scoring."""
        found = self._searcher.search(query, count, count=False, order_by_field="id")
        return [number for number, _ in found.hits]


def _posted(terms: list[str]) -> list[str]:
    return [broader for term in terms for broader in corpus.posted_on(term)]


def _job(inquiry: Inquiry, goal: Predicate):
    """Compiled, and after one run, with the bitmaps and tables that it reads in memory."""
    known = inquiry.knowledge
    job = bitmap_job(known.engine, known.program, [goal], known.stored, known.postings)

    def run():
        with carried_out(*job) as finished:
            return finished.relations.rows(goal)

    run()
    return run


def profiles(folder: Path, runs: int) -> None:
    count, wanted = 10_000, corpus.profiles(10_000)
    library = Library(shutil.copy(library_of(folder, count), folder / "profiles.termrole"))
    library.load(corpus.write_profiles(folder / "profiles.toml", len(wanted)))
    peer, names = Tantivy(folder, count), [f"reader-{n}/interests" for n in range(len(wanted))]
    queries = list(map(peer.prepared, wanted))
    postings = defaultdict(BitMap)
    for number, terms, _ in corpus.documents(count):
        for term in _posted(terms):
            postings[term].add(number)

    def by_hand(profile: corpus.Profile) -> list[int]:
        groups = [BitMap.union(*[postings[term] for term in group]) for group in profile.groups]
        hits = BitMap.intersection(*groups)
        return list(hits - postings[profile.veto[0]] if profile.veto else hits)

    def pairs(result: list) -> set:
        if isinstance(result[0], tuple):
            return set(result)
        return {(name, str(n)) for name, own in zip(names, result, strict=True) for n in own}

    with opened(library.path) as inquiry:
        ours = _job(inquiry, Predicate("wanted", 2))
        settle()
        contenders = {
            "termrole": ours,
            "tantivy": lambda: [peer.ids(*query) for query in queries],
            "bitmaps by hand": lambda: list(map(by_hand, wanted)),
        }
        times = medians(contenders, 2 * runs + 1, pairs)
        work = f"Match 10,000 profiles to 10,000 documents ({len(ours()):,} hits)"
    report(work, times["termrole"], "tantivy", times["tantivy"], 1 / 2)
    report("the same", times["termrole"], "bitmaps by hand", times["bitmaps by hand"])


def question(folder: Path, runs: int, count: int = 1_000_000) -> None:
    library, peer = Library(library_of(folder, count)), Tantivy(folder, count)

    def ids(result: list) -> list[str]:
        return sorted(str(hit[0] if isinstance(hit, tuple) else hit) for hit in result)

    for popular in (True, False):
        found, sizes = [], []
        for profile in corpus.profiles(QUESTIONS, popular):
            rules, query = profile.as_rules(), peer.prepared(profile)
            with opened(library.path, as_rules(Text("question", rules))) as inquiry:
                ours = _job(inquiry, HIT)
                settle()
                engines = {"termrole": ours, "tantivy": lambda query=query: peer.ids(*query)}
                times = medians(engines, 2 * runs + 1, ids)
                sizes.append(len(ours()))
            whole = {"whole": lambda rules=rules: list(library.search(rules))}
            found.append(times | medians(whole | {"check": engines["tantivy"]}, 1, ids))
        times = {name: statistics.median(own[name] for own in found) for name in found[0]}
        kind = f"{'common' if popular else 'any'} terms (median {statistics.median(sizes):,} hits)"
        work = f"One question over {count:,} documents, {kind}"
        report(work, times["termrole"], "tantivy", times["tantivy"], 1)
        report("the same, as a whole `Library.search`", times["whole"], "tantivy", times["tantivy"])
