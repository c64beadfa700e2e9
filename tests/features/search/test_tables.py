"""`query` gives a program's tables, and `why` proves their rows."""

import json

import pytest

from helpers import sentences
from termrole import InputError

RECORDS = """id,title,authors,year,keywords
1,One,Abel A; Baker B,1990,Seals; Oil
2,Two,Abel A; Baker B; Cole C,1990,Seals
3,Three,Cole C,1991,Seals; Oil; Heat
4,Four,Abel A,1992,Tires
"""
HEADINGS = """
found(D) :- about(D, "seals").
%! {Term} is on {Count} of the hits.
heading(Term, Count) :- found(E), indexed(E, _, Term, _),
    Count = #count { D : found(D), indexed(D, _, Term, _) }.
#show heading/2.
"""


@pytest.fixture(autouse=True)
def records(load):
    load(RECORDS)


@pytest.mark.parametrize("engine", ["auto", "sql", "clingo"])
def test_the_commonest_headings_among_some_hits(library, engine):
    found = library.query(HEADINGS, engine=engine)
    assert found.relations == {"heading": [("Heat", 1), ("Oil", 2), ("Seals", 3)]}
    assert found.tables[0].columns == ("Term", "Count")


def test_without_show_every_predicate_of_the_program_is_shown(library, write):
    library.load(write("own.lp", "old(D) :- year(D, 1990)."))
    program = """po("Oil", "Fluids").
        together(A, B) :- author(D, A), author(D, B), A < B, old(D).
        fluid(D) :- about(D, "Fluids")."""
    assert library.query(program).relations == {
        "fluid": [("1",), ("3",)],
        "together": [("Abel A", "Baker B"), ("Abel A", "Cole C"), ("Baker B", "Cole C")],
    }


def test_bare_conditions_give_a_table_of_their_variables(library):
    (table,) = library.query("year(_, Y), N = #count { D : year(D, Y) }").tables
    assert (table.columns, table.rows) == (("Y", "N"), [(1990, 2), (1991, 1), (1992, 1)])


def test_show_may_name_a_public_predicate_or_a_term_but_nothing_private(library):
    assert library.query("#show year/2.").relations["year"][0] == ("1", 1990)
    assert library.query('#show. #show y(Y) : about(D, "Oil"), year(D, Y).').relations == {
        "y": [(1990,), (1991,)]
    }
    with pytest.raises(InputError, match="nothing defines"):
        library.query("#show assigned/5.")


def test_an_unknown_label_warns_or_is_refused(library):
    assert "unknown term" in library.query('about(D, "Seels")').warnings[0]
    with pytest.raises(InputError, match="unknown term"):
        library.query('about(D, "Seels")', strict=True)


def test_the_command_sorts_and_writes_each_form(run):
    command = "query", HEADINGS, "--sort", "-count", "--limit", "2"
    assert run(*command).out == "heading: 3 rows, 2 listed\nTerm   Count\nSeals  3\nOil    2\n"
    assert run(*command, "--format", "csv").out == "Term,Count\nSeals,3\nOil,2\n"
    assert json.loads(run(*command, "--format", "json").out) == {
        "heading": [["Seals", 3], ["Oil", 2]]
    }
    assert run("query", HEADINGS, "--sort", "size").status == 2


def test_why_proves_a_row_or_refutes_it(library):
    assert sentences(library.why('heading("oil", 2)', HEADINGS))[0] == "Oil is on 2 of the hits"
    assert library.why('heading("Heat", _)', HEADINGS).matched
    wrong = library.why('heading("Oil", 3)', HEADINGS)
    assert not wrong.matched
    assert "2 is not 3" in sentences(wrong)
    assert library.why('answer("4", 1992)', "year(D, Y)").matched
    with pytest.raises(InputError, match="unknown predicate"):
        library.why("headng(1, 2)", HEADINGS)


def test_a_pmid_may_be_a_number(library, load):
    load('[[profile]]\nrecipient = "a"\ngroups = [["Seals"]]\n')
    assert library.why(1, 'about(D, "Oil")').document == "1"
    assert [document.title for document in library.documents([2, "3"])] == ["Two", "Three"]
    assert library.search("Oil/\n1", syntax="ovid", want=[1, 2]).lines[0].wanted == ("1",)
    assert library.repair('about(D, "Oil")', want=[2], avoid=[4]).missed == ("2",)
    library.alerts.rate("a", 4, "relevant")
    assert library.alerts.why(1, "a").matched


def test_conditions_without_variables_give_one_empty_row_if_they_hold(library):
    assert library.query('about(_, "Oil")').relations == {"answer": [()]}
    assert library.query('about("4", "Oil")').relations == {"answer": []}


def test_a_row_that_no_document_supports_says_so(library):
    assert "no document was published in 1900" in sentences(
        library.why("y(1900)", "y(Y) :- year(_, Y).")
    )
