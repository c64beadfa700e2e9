"""Random PubMed and Ovid strategies find what a brute-force matcher finds."""

import pytest

from strategy_collection import Collection, library_of
from strategy_writers import WRITERS
from termrole.languages.question import Question


@pytest.fixture(scope="module", params=[1, 2])
def made_up(request, tmp_path_factory):
    collection = Collection(request.param)
    return collection, library_of(collection, tmp_path_factory.mktemp("made-up"))


def check(made_up, syntax, seed, **options):
    collection, library = made_up
    lines = WRITERS[syntax](collection, seed).strategy()
    text = "\n".join(line for line, _ in lines)
    assert set(library.search(text, syntax=syntax, **options)) == lines[-1][1], text


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("syntax", WRITERS)
def test_a_strategy_finds_what_brute_force_finds(made_up, syntax, seed):
    check(made_up, syntax, seed)


@pytest.mark.parametrize("syntax", WRITERS)
@pytest.mark.parametrize("engine", ["sql", "clingo"])
def test_the_other_engines_find_the_same(made_up, syntax, engine):
    check(made_up, syntax, engine, engine=engine)


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("syntax", WRITERS)
def test_a_strategy_written_out_again_finds_the_same(made_up, syntax, seed):
    collection, library = made_up
    lines = WRITERS[syntax](collection, seed).strategy()
    question = Question.of("\n".join(line for line, _ in lines), syntax)
    for language in (syntax, "logic"):
        text = question.written_in(language)
        assert set(library.search(text, syntax=language)) == lines[-1][1], text
