from contextlib import contextmanager

import pytest

from small_shelf import EVERYTHING, small_shelf
from termrole import InputError
from termrole.features.repair.questions import problem_of
from termrole.languages.question import Question
from termrole.reasoner.library_file import LibraryFile


@pytest.fixture(scope="module")
def shelf(tmp_path_factory):
    return small_shelf(tmp_path_factory.mktemp("repair"))


@contextmanager
def problem_for(shelf, missed, question=None, profile=None):
    with LibraryFile(shelf.path).reading(60) as reasoner:
        yield problem_of(reasoner, profile or Question.of(question), frozenset(missed))


def predicted(problem, edits):
    values = []
    for number, gate in enumerate(problem.gates):
        parts = [values[part] for part in gate.parts]
        value = {
            "all": EVERYTHING.intersection(*parts),
            "any": frozenset().union(*parts),
            "none": EVERYTHING.difference(*parts),
        }[gate.kind]
        gains = (gain for e in edits for gain in [(e.gate, e.adds), *e.also])
        adds = (EVERYTHING if own is None else own for to, own in gains if to == number)
        values.append(value.union(gate.documents, *adds))
    return values[-1]


def check(problem, descriptions, hits):
    """Make the edits, and return the text, whose hits the circuit must have foretold."""
    offered = {edit.description: edit for edit in problem.edits}
    edits = [offered[description] for description in descriptions]
    text = problem.write(edits)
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
