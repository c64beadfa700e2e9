"""The bitmaps that a library keeps, and the questions that are answered from them."""

import copy
import random
from dataclasses import replace

import duckdb
import pytest

from helpers import article, pubmed
from random_decks import SYNONYMS, TERMS, Collection
from termrole import Library
from termrole.engines.bitmap import exchange, frames, relations
from termrole.logic.program import parse
from termrole.logic.rulebook import rulebook
from termrole.logic.statements import Text
from termrole.logic.syntax import Predicate
from termrole.reasoner.dispatch import answer
from termrole.reasoner.library_file import LibraryFile
from termrole.store import locality, segments

ABOUT, WORD = Predicate("about", 2), Predicate("word", 4)
NAMES, WORDS = [f"T{number}" for number in range(8)], ["oil", "seal", "gas", "belt"]


class Shelf:
    """What a library should hold: PubMed's records, rows that name a PMID, and broader terms."""

    def __init__(self):
        self.records, self.rows, self.up, self.withdrawn = {}, {}, {}, set()

    def change(self, pick, step):
        """Returns a file that makes one change."""
        kind = pick.choice(["records", "records", "rows", "thesaurus", "deletion"])
        ids = [str(n) for n in pick.sample(range(1, 25), 12) if str(n) not in self.withdrawn]
        ids = ids[: pick.choice([1, 2, 10])]
        said = {n: (pick.choice(WORDS), pick.sample(NAMES, 2)) for n in ids}
        if kind == "records":
            self.records |= said
            parts = ((n, t, [("", x, []) for x in terms]) for n, (t, terms) in said.items())
            return pubmed(*(article(*part, revised=1990 + step) for part in parts))
        if kind == "rows":
            self.rows |= said
            lines = (f"{n},{title},{'; '.join(terms)}\n" for n, (title, terms) in said.items())
            return "pmid,title,keywords,id\n" + "".join(line[:-1] + ",\n" for line in lines)
        if kind == "deletion":
            self.withdrawn.add(ids[0])
            self.records.pop(ids[0], None)
            return pubmed(f'<DeleteCitation><PMID Version="1">{ids[0]}</PMID></DeleteCitation>')
        self.up = {name: pick.choice(NAMES[:n]) for n, name in enumerate(NAMES[1:], 1)}
        return "term,relation,other\n" + "".join(f"{a},BT,{b}\n" for a, b in self.up.items())

    def about(self):
        found = {(n, t) for own in (self.records, self.rows) for n in own for t in own[n][1]}
        while more := {(n, self.up[term]) for n, term in found if term in self.up} - found:
            found |= more
        return found

    def words(self):
        return {(n, title) for n, (title, _) in (self.rows | self.records).items()}


@pytest.mark.parametrize("seed", [*range(1, 8), 9, 10, 11, 13])
def test_bitmaps_follow_loads_merges_deletions_and_undoing(library, write, small_segments, seed):
    pick, states = random.Random(seed), [Shelf()]
    for step in range(10):
        if len(states) > 2 and pick.random() < 0.25:
            library.undo()
            states.pop()
        else:
            states.append(shelf := copy.deepcopy(states[-1]))
            text = shelf.change(pick, step) + "\n" * step
            library.load(write("file", text), replace=text.startswith("term"))
        with LibraryFile(library.path).reading() as reasoner:
            assert ABOUT in reasoner.knowledge.bitmaps.inverted
            assert WORD in reasoner.knowledge.bitmaps.positional
            found = answer(reasoner.knowledge, goals=[ABOUT]).relations
        assert sorted(found[ABOUT]) == sorted(states[-1].about()), step
        words = {(n, word) for word in WORDS for n in library.search(f'word(D, _, _, "{word}")')}
        assert words == states[-1].words()
    assert_kept_relations_follow_from_the_facts(library)


def assert_kept_relations_follow_from_the_facts(library):
    with LibraryFile(library.path).reading() as reasoner:
        knowledge = reasoner.knowledge
        kept = [predicate for predicate, own in knowledge.stored.items() if own.fingerprint]
        held = knowledge.relations(*kept)
        afresh = replace(knowledge, changed=frozenset(kept))
        assert afresh.stored.keys().isdisjoint(kept)
        for predicate, rows in afresh.relations(*kept).items():
            assert set(held[predicate]) == set(rows), predicate


def numbers(library):
    with duckdb.connect(library.path, read_only=True) as connection:
        return dict(connection.execute("SELECT id, number FROM numbered").fetchall())


def test_a_load_indexes_only_the_documents_that_it_touches(library, load):
    rows = "".join(f"{n},Seals\n" for n in range(10))
    load("term,relation,other\nGaskets,BT,Seals\n", f"id,keywords\n{rows}10,Packings\n")
    before = numbers(library)
    load("id,keywords\n0,Gaskets\n11,Belts\n")
    load("term,relation,other\nPackings,BT,Belts\n")
    moved = {name for name, number in numbers(library).items() if before.get(name) != number}
    assert moved == {"0", "10", "11"}
    assert library.search('about(D, "Belts")').ids == ("10", "11")


def test_small_segments_are_joined():
    assert segments._crowded(dict.fromkeys(range(6), 1000), 1000) == []
    assert segments._crowded({**dict.fromkeys(range(7), 1000), 7: 60_000}, 1000) == [*range(7)]


def test_a_rule_that_joins_two_documents_is_not_kept_by_segments():
    cited = parse(Text("", "about(D, T) :- project(D, P), project(E, P), indexed(E, _, T, _)."))
    assert locality.is_local(rulebook(), ABOUT)
    assert not locality.is_local(rulebook() + cited, ABOUT)


def test_a_users_rules_set_aside_the_bitmaps_that_they_would_change(library, load):
    load("id,keywords\n1,Gaskets\n2,Seals\n")
    assert library.search('po("Gaskets", "Seals"). hit(D) :- about(D, "Seals").').ids == ("1", "2")
    assert library.search('about(D, "Seals")').ids == ("2",)


@pytest.fixture(scope="module")
def decks(tmp_path_factory):
    folder, collection = tmp_path_factory.mktemp("decks"), Collection(0)
    years = "".join(f"{n:04},{1960 + n % 3},{WORDS[n % 4]} {WORDS[n % 3]}\n" for n in range(1, 15))
    files = {"t": collection.thesaurus, "i": collection.index, "y": f"id,year,title\n{years}"}
    for name, text in files.items():
        (folder / name).write_text(text)
    library = Library(folder / "decks.termrole")
    library.load(*(folder / name for name in files))
    return library


CONDITIONS = [
    "about(D, TERM)",
    "not about(D, TERM)",
    "about(D, T), po(T, _)",
    "about(D, T), not indexed(D, _, T, _)",
    "about(D, TERM, 9)",
    "posted(D, L, TERM, _), posted(D, L, U, 1), U != TERM",
    "indexed(D, L, T, R), R < 5",
    "year(D, Y), Y > 1960",
    "not year(D, 1961)",
    "word(D, _, _, WORD)",
    "not word(D, title, _, WORD)",
    "word(D, F, P, WORD), word(D, F, P + 1, _)",
    "#count{V : about(D, V)} > 3",
    "#sum{R2 - 3, V : indexed(D, _, V, R2); -2 : about(D, TERM)} > 3",
    '#max{V : about(D, V)} > "Term H"',
    "indexed(D, _, W, _), #count{O : about(O, W)} < 5",
    "indexed(D, _, X, _), about(E, X), E < D, about(E, TERM)",
    'about("0003", Z), about(D, Z)',
    "near_to(D, TERM)",
]
NEAR = "near_to(D, T) :- indexed(D, _, T, 9). near_to(D, O) :- near_to(D, T), rt(T, O)."


@pytest.mark.parametrize("seed", range(40))
def test_random_questions_agree_with_clingo(decks, monkeypatch, seed):
    pick = random.Random(seed)
    if seed % 3 == 0:  # so that branches are handed to SQL part of the way through
        monkeypatch.setattr(relations, "MOST_KEYS", 1)
        monkeypatch.setattr(frames, "MOST_PAIRS", 12)
    rules = []
    for _ in range(pick.randint(1, 2)):
        parts = [
            part.replace("TERM", f'"{pick.choice(TERMS + SYNONYMS)}"').replace(
                "WORD", f'"{pick.choice(WORDS)}"'
            )
            for part in pick.sample(CONDITIONS, pick.randint(1, 3))
        ]
        rules.append(f"hit(D) :- document(D), {', '.join(parts)}.")
    question = "\n".join([NEAR, *rules])
    expected = decks.search(question, engine="clingo", time_limit=None).ids
    assert decks.search(question).ids == expected, question


def test_the_engine_that_did_the_work_is_named(decks):
    assert decks.search('about(D, "Term A")').engine == "bitmap"
    assert decks.search('about(D, "Term A")', engine="sql").engine == "sql"
    assert decks.search("year(D, 1960)").engine == "sql"


@pytest.mark.parametrize(
    "limit",
    [(exchange, "MOST_BITMAPS"), (exchange.Exchange, "most_rows"), (frames, "MOST_MEMBERS")],
)
def test_a_question_too_wide_for_bitmaps_runs_as_sql(decks, monkeypatch, limit):
    monkeypatch.setattr(*limit, 3)
    found = decks.query("used(D) :- about(D, T), posted(D, _, T, 9). #show used/1.")
    in_role_9 = {document for document, _, role, _ in Collection(0).cards if role == 9}
    assert ({document for (document,) in found.relations["used"]}, found.engine) == (
        in_role_9,
        "sql",
    )
