from contextlib import contextmanager

import pytest

from helpers import data_card, index_card, text_card, thesaurus_deck
from termrole import Library
from termrole.errors import InputError
from termrole.features.repair.logic import logic_problem
from termrole.features.repair.problem import spliced
from termrole.features.repair.profiles import profile_problem
from termrole.logic.limits import Deadline
from termrole.logic.statements import Text
from termrole.store import database
from termrole.store.catalog import Catalog

# The codes follow the alphabet: Aging is 10000, Fuels 20000, and so on.
RELATIONS = [("Gaskets", "po", "Seals"), ("Rings", "po", "Seals")]
POSTINGS = {
    "1": [("Gaskets", 9, "A"), ("Aging", 8, "A")],
    "2": [("Rings", 9, "A"), ("Aging", 1, "B"), ("Patents", 9, "A")],
    "3": [("Seals", 9, "A"), ("Fuels", 1, "A")],
    "4": [("Hoses", 9, "A"), ("Fuels", 1, "A")],
}
TITLES = {"1": "Cold gaskets", "2": "Warm rings", "3": "Cold seals", "4": "Fuel hoses"}
EVERYTHING = frozenset(POSTINGS)
PROFILES = """
[[profile]]
recipient = "lab"
name = "groups"
groups = [["Gaskets"], ["Aging/8"]]
veto = ["Patents", "Hoses"]

[[profile]]
recipient = "lab"
name = "weights"
weights = { Seals = 5, Aging = 4, Patents = -3 }
hit_level = 9

[[profile]]
recipient = "lab"
name = "saved"
query = 'about(D, "Gaskets")'
veto = ["Patents"]
"""
KODAK = "".join(
    f"{'06500Lab':<35}{mark}{term:<23}{role:<12}{value}\n"
    for mark, term, role, value in [
        (" ", "Gaskets", "", "1A"),
        ("-", "Aging", "8", "9{"),
        (" ", "Patents", "", "9R"),
    ]
)
AID = f"""{"21  10000011  Lab":<49} 9
22  10000011  1  0070000     5 Seals
22  10000011  1  0010000 08  4 Aging
"""


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repair")
    files = {
        "thesaurus": thesaurus_deck(RELATIONS, ["Aging", "Fuels", "Hoses", "Patents"]),
        "index": "".join(index_card(d, *p) for d, postings in POSTINGS.items() for p in postings),
        "bibliography": "".join(
            data_card(d, "Smith", f"016{d}") + text_card(d, 1, title) for d, title in TITLES.items()
        ),
        "profiles": PROFILES,
        "kodak": KODAK,
        "aid": AID,
        "sidar": "3LABMGR HOSES\n4Q1     HOSES\n",
    }
    for name, content in files.items():
        (folder / name).write_text(content)
    library = Library(folder / "library.termrole")
    library.load(*(folder / name for name in files))
    return library


@contextmanager
def problem_for(shelf, missed, question=None, profile=None):
    with database.reading(shelf.path) as connection:
        catalog, deadline = Catalog(connection), Deadline(60)
        if profile:
            yield profile_problem(catalog, profile, missed, deadline)
        else:
            yield logic_problem(catalog, Text("question", question), missed, deadline)


def predicted(problem, edits):
    values = []
    for number, gate in enumerate(problem.gates):
        parts = [values[part] for part in gate.parts]
        weighed = list(zip(gate.weights, parts, strict=False))
        value = {
            "leaf": gate.documents,
            "all": EVERYTHING.intersection(*parts),
            "any": frozenset().union(*parts),
            "none": EVERYTHING.difference(*parts),
            "sum": {d for d in EVERYTHING if sum(w for w, p in weighed if d in p) >= gate.least},
        }[gate.kind]
        adds = (EVERYTHING if e.adds is None else e.adds for e in edits if e.gate == number)
        values.append(frozenset(value).union(*adds))
    return values[-1]


def check(problem, descriptions, hits):
    """Make the edits, and return the text, whose hits the circuit must have foretold."""
    offered = {edit.description: edit for edit in problem.edits}
    edits = [offered[description] for description in descriptions]
    text = spliced(problem.text, [splice for edit in edits for splice in edit.splices])
    assert predicted(problem, edits) == set(problem.run(text)) == set(hits)
    return text


@pytest.mark.parametrize(
    ("question", "missed", "edits", "text", "hits"),
    [
        (
            'indexed(D, _, "seals", _) % é, exactly.',
            "1",
            ['explode indexed(D, _, "seals", _)'],
            'posted(D, _, "seals", _) % é, exactly.',
            "123",
        ),
        (
            'about(D, "Gaskets"), about(D, "Aging", 8), not about(D, "Patents")',
            "2",
            [
                'broaden "Gaskets" to "Seals"',
                'allow any role in about(D, "Aging", 8)',
                'drop not about(D, "Patents")',
            ],
            'about(D, "Seals"), about(D, "Aging")',
            "12",
        ),
        (
            'posted(D, L, "Seals", _), posted(D, L, "Aging", _)',
            "2",
            ['allow any link in posted(D, L, "Aging", _)'],
            'posted(D, L, "Seals", _), posted(D, _, "Aging", _)',
            "12",
        ),
        (
            'about(D, "Hoses")',
            "12",
            [
                f'add "{term}" as an alternative in about(D, "Hoses")'
                for term in ("Gaskets", "Rings")
            ],
            'about(D, (("Hoses"; "Gaskets"); "Rings"))',
            "124",
        ),
        (
            'year(D, Y), about(D, "Hoses"), Y > 1963',
            "3",
            ["change Y > 1963 to Y >= 1963", 'drop about(D, "Hoses")'],
            "year(D, Y), Y >= 1963",
            "34",
        ),
        (
            'about(D, "Hoses"), not about(D, ("Aging"; "Rings"))',
            "2",
            ['drop about(D, "Hoses")', 'drop not about(D, ("Aging"; "Rings"))'],
            "document(D)",
            "1234",
        ),
        (
            'cold(X) :- word(X, title, _, "cold").\n'
            'hit(D) :- cold(D), about(D, ("Aging"; "Hoses")).',
            "23",
            [
                'add "warm" as an alternative in word(X, title, _, "cold")',
                'add "Fuels" as an alternative in about(D, ("Aging"; "Hoses"))',
            ],
            'cold(X) :- word(X, title, _, ("cold"; "warm")).\n'
            'hit(D) :- cold(D), about(D, ("Aging"; "Hoses"; "Fuels")).',
            "123",
        ),
    ],
)
def test_edits_to_a_question(shelf, question, missed, edits, text, hits):
    with problem_for(shelf, list(missed), question) as problem:
        assert check(problem, edits, hits) == text


def test_a_predicate_that_is_also_denied_is_not_widened(shelf):
    question = """p(D) :- about(D, "Gaskets").
        hit(D) :- p(D). hit(D) :- about(D, "Fuels"), not p(D)."""
    with problem_for(shelf, ["2"], question) as problem:
        check(problem, [], "134")
        assert all(s.start > question.index("\n") for e in problem.edits for s in e.splices)


def test_a_question_outside_the_fragment_is_refused(shelf):
    refusal = pytest.raises(InputError, match="cannot be repaired")
    with refusal, problem_for(shelf, ["2"], "{ hit(D) } :- document(D)."):
        pass


@pytest.mark.parametrize(
    ("profile", "missed", "before", "edits", "after"),
    [
        (
            "groups",
            "2",
            "1",
            [
                'broaden "Gaskets" to "Seals"',
                'allow any role in "Aging/8"',
                'drop the veto on "Patents"',
            ],
            "12",
        ),
        ("weights", "2", "1", ['raise the weight of "Patents" from -3 to 0'], "12"),
        ("weights", "34", "1", ['add "Fuels" with a weight of 9'], "134"),
        ("saved", "2", "1", ['broaden "Gaskets" to "Seals"', 'drop the veto on "Patents"'], "123"),
        (
            "06500",
            "2",
            "1",
            [
                'add "Rings" with control value 11+',
                'allow any subdescriptor with "Aging"',
                'drop the veto on "Patents"',
            ],
            "12",
        ),
        ("1000001-1", "3", "1", ["lower the hit level from 9 to 5"], "123"),
        ("1000001-1", "3", "1", ['add "Fuels" with a weight of 4'], "13"),
        ("LAB", "1", "4", ['add the code "AGING"'], "124"),
        ("Q1", "1", "4", ['drop indexed(D, _, "HOSES", _)'], "1234"),
    ],
)
def test_edits_to_a_profile(shelf, profile, missed, before, edits, after):
    with problem_for(shelf, list(missed), profile=profile) as problem:
        assert predicted(problem, []) == set(before)
        check(problem, edits, after)
