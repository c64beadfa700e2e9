"""Strategies as people paste them, on a few made-up records small enough to check by eye."""

import json

import pytest

from helpers import sentences
from strategy_records import FILES, small_library
from termrole import InputError

OVID = """\
Database: Ovid MEDLINE(R)
1     Asthma/ (2)
2     (inhaled adj steroid$).ti,ab [the treatment]
3     1 and 2 (1)
"""


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    return small_library(tmp_path_factory)


@pytest.mark.parametrize(
    ("syntax", "text", "expected"),
    [
        ("ovid", OVID, "1"),
        ("ovid", '1. "Asthma"/ (42)\n2. Bronchitis/\n3. or/1-2', "134"),
        ("ovid", "1\texp Lung-Diseases/", "1234"),
        ("ovid", "Asthma/\nBronchitis/\nOR 1-2\nremove duplicates from 3", "134"),
        ("ovid", "exp Asthma/\nlimit 1 to (humans and german)", "2"),
        ("ovid", 'exp Asthma/\nlimit 1 to yr="1979 -Current"', ""),
        ("ovid", "exp Asthma/\nlimit 1 to clinical trial/all", "1"),
        ("ovid", "(wheez* or school).ti. ab .", "124"),
        ("ovid", "((night and fell) adj2 wheeze).ab.", "1"),
        ("ovid", "th.xs. not th.fs. and Humans/", "1"),
        ("pubmed", "\u201cinhaled steroids\u201d[tiab] Not rats [mh]", "1"),
        ("pubmed", "#1 Search asthma[mh]\n#2 Search wheez*[tiab]\n#3 Search #1 AND #2", "12"),
        ("pubmed", "(asthma[mh] OR\nbronchitis[mh])\nAND\nsteroids[ti]", "13"),
        (
            "pubmed",
            "1 Disease\nasthma[mh]\n2 Setting\nschool[ti]\nSearch combination\n1 NOT 2",
            "12",
        ),
        ("pubmed", "asthma[mh]\nwheez*[tiab]\n#1 #2", "12"),
        ("pubmed", "bronchial asthma", "124"),
        ("pubmed", "steroid", "123"),
        ("pubmed", '"clinical trial"[pt] NOT "clinical trial"[pt:noexp]', "1"),
        ("pubmed", '("1978/12/01"[dp] : "3000"[dp]) AND german[la]', "2"),
        ("pubmed", "3[pmid] OR Asthma/therapy[majr]", "13"),
    ],
)
def test_as_pasted(records, syntax, text, expected):
    assert "".join(records.search(text, syntax=syntax)) == expected


@pytest.mark.parametrize(
    ("syntax", "text", "place", "words"),
    [
        ("ovid", "a.ti.\n(b or c.ti.", (2, 1), "never closed"),
        ("ovid", "a.ti.\n1 and 3", (2, 7), "no line 3"),
        ("ovid", "a.ti. or", (1, 9), "ends too soon"),
        ("ovid", "asthma.sh. adj2 wheeze", (1, 1), "adj joins words"),
        ("ovid", "asthma[tiab]", (1, 7), "--syntax pubmed"),
        ("pubmed", "asthma.ti,ab.", (1, 7), "--syntax ovid"),
        ("pubmed", 'Asthma"[mh] OR a', (1, 7), "no partner"),
        ("pubmed", "asthma[taib]", (1, 7), "did you mean [tiab]"),
        ("pubmed", "a[ti] OR OR b[ti]", (1, 10), 'unexpected "OR"'),
        ("pubmed", "a[ti] NOT - - OR b[ti]", (1, 11), "no letters or digits"),
        ("pubmed", "1978/13[dp]", (1, 1), "no date"),
    ],
)
def test_a_syntax_error_has_its_place_and_advice(records, syntax, text, place, words):
    with pytest.raises(InputError) as caught:
        records.search(text, syntax=syntax)
    (fault,) = caught.value.faults
    assert (fault.line, fault.column) == place
    assert words in fault.message


@pytest.mark.parametrize(
    ("syntax", "text", "line", "words"),
    [
        ("ovid", "a.ti.\nb.ti.\n2 or 2", 1, "line 1 is never used"),
        ("ovid", "a.ti.\nb or c and 1", 2, "mixed without parentheses"),
        ("ovid", "a.ti.\n1 or Bronchial Asthma/", 2, "stands for Asthma"),
        ("ovid", "a.ti.\n1 or Astma/", 2, 'nearest: "Asthma"'),
        ("ovid", "a.ti.\nlimit 1 to full text", 2, "is not applied"),
        ("ovid", "a.ti.\n1 or b.zz.", 2, ".zz. is not supported"),
        ("pubmed", '"prevention and control"[sh]', 1, "stands for prevention & control"),
        ("pubmed", "ra*[ti]", 1, 'searched as "ra"'),
        ("pubmed", "bronchial asthma", 1, "as the heading Asthma"),
        ("pubmed", "a[ti] AND free full text[sb]", 1, "not supported"),
    ],
)
def test_traps_are_named_with_their_line(records, syntax, text, line, words):
    warnings = records.search(text, syntax=syntax).warnings
    assert any(w.startswith(f"question:{line}:") and words in w for w in warnings), warnings


def test_strict_refuses_what_is_not_supported(records):
    with pytest.raises(InputError, match="not applied"):
        records.search("Asthma/\nlimit 1 to full text", syntax="ovid", strict=True)


def test_lines_are_counted_with_the_wanted_papers(records, run):
    command = "-L", records.path, "search", OVID, "--syntax", "ovid", "--want", "1", "2,3"
    found = json.loads(run(*command, "--format", "json").out)
    assert [(line["label"], line["hits"], line["wanted"]) for line in found["lines"]] == [
        ("1", 2, ["1"]),
        ("2", 2, ["1", "3"]),
        ("3", 1, ["1"]),
    ]
    assert found["missed"] == ["2", "3"]


def test_the_rules_shown_run_as_logic_on_every_engine(records, run):
    rules = run("search", OVID, "--syntax", "ovid", "--show-rules").out
    for engine, machine in (("bitmap", None), ("sql", None), ("clingo", None), ("tape", "ge-235")):
        assert records.search(rules, engine=engine, machine=machine).ids == ("1",)


def test_why_names_the_lines_and_what_the_record_has_instead(records):
    told = sentences(records.why("2", OVID, syntax="ovid"))
    assert told[0] == "2 is missed. It is lost by line 1 and by line 2."
    assert "it has the narrower heading Status Asthmaticus, and this one is not exploded" in told
    assert "it has both, with 0 words between, in the other order" in told
    assert "title: «Inhaled steroids» for asthma" in sentences(
        records.why("1", OVID, syntax="ovid")
    )
    vetoed = records.why("3", "steroids[ti] NOT rats[mh]", syntax="pubmed")
    assert sentences(vetoed)[0] == "3 is missed. It is lost by NOT rats[mh]."
    assert records.why("1", OVID, syntax="ovid", full=True).matched


def test_a_saved_strategy_alerts_and_is_repaired(load, library):
    profile = '[[profile]]\nrecipient = "a"\nsyntax = "pubmed"\nquery = "asthma[mh] wheeze[ab]"\n'
    load(*FILES.values(), profile)
    assert [n.document for n in library.alerts.run(dry_run=True).notices] == ["1"]
    assert library.alerts.why("1", "a").matched
    assert library.repair(profile="a", want=["2"]).offers[0].hits == 2


@pytest.mark.parametrize(
    ("syntax", "text", "want", "repaired"),
    [
        ("ovid", "Asthma/ and Humans/", "2", "exp Asthma/ and Humans/"),
        ("ovid", "*Asthma/", "4", "Asthma/"),
        ("ovid", "Asthma/dt", "4", "Asthma/"),
        ("ovid", "exp Asthma/", "3", "exp Lung Diseases/"),
        ("ovid", "(inhaled adj2 severe).ti.", "2", "(inhaled adj4 severe).ti."),
        ("ovid", "(wheeze or cough).ab.", "2", "(wheez* or cough).ab."),
        ("ovid", "wheezing.ti.", "2", "wheezing.tw,kf."),
        ("ovid", "wheez*.ab.\nlimit 1 to english", "2", "wheez*.ab.\n1"),
        ("pubmed", "steroids[ti] NOT rats[mh]", "3", "steroids[ti]"),
        ("pubmed", '"inhaled severe"[ti:~1]', "2", '"inhaled severe"[ti:~3]'),
        ("pubmed", "Asthma[mh:noexp]", "2", '"Asthma"[mh]'),
        ("logic", 'indexed(D, _, "Asthma", _)', "2", 'posted(D, _, "Asthma", _)'),
    ],
)
@pytest.mark.sampled
def test_the_plain_repair_comes_first(records, syntax, text, want, repaired):
    found = records.repair(text, want=[want], syntax=syntax)
    assert found.proved
    assert (found.offers[0].text, found.offers[0].added) == (repaired, 0)
    for offer in found.offers:
        hits = records.search(offer.text, syntax=syntax)
        assert want in hits.ids
        assert len(hits) == offer.hits


def test_a_paper_lost_twice_takes_two_edits_and_what_is_avoided_stays_out(records):
    found = records.repair(OVID, want=["2"], avoid=["3", "4"], syntax="ovid")
    assert {len(offer.edits) for offer in found.offers} == {2}
    assert {records.search(offer.text, syntax="ovid").ids for offer in found.offers} == {("1", "2")}


def test_repair_from_the_command_line(records, run):
    command = "-L", records.path, "repair", "Asthma/", "--syntax", "ovid", "--want"
    assert "nothing to repair" in run(*command, "1", "4").out
    assert json.loads(run(*command, "2", "--format", "json").out)["offers"][0]["hits"] == 3
    assert run(*command, "99").status == 2
    assert run(*command, "2", "--avoid", "2").status == 2


def test_a_language_limit_knows_each_language_that_has_its_own_code(library, load):
    load("PMID- 1\nTI  - Made up\nLA  - rum\n\nPMID- 2\nTI  - Made up\nLA  - eng\n")
    assert library.search("1. made.ti.\n2. limit 1 to romanian", syntax="ovid").ids == ("1",)


def test_a_part_may_be_sought_alone_and_as_an_operand(library, load):
    load("id,title\n1,oil seal\n2,oil seal gas\n3,oil seal gas leak\n")
    parts = """scope_field("s", title). seek_words(1, "s", "oil seal"). seek_words(2, "s", "gas").
        seek_near(3, "s", 1, 2, 0). seek_words(4, "s", "leak"). seek_near(5, "s", 3, 4, 0)."""
    for part, ids in ((1, ("1", "2", "3")), (3, ("2", "3")), (5, ("3",))):
        assert library.search(f"{parts} hit(D) :- satisfies(D, {part}).").ids == ids
