"""Strategies as people paste them, on a few made-up records small enough to check by eye."""

import json

import pytest

from helpers import article, mesh, pubmed, sentences
from termrole import InputError, Library


def abstract(text, language="eng", kind="Journal Article"):
    return (
        f"<Abstract><AbstractText>{text}</AbstractText></Abstract><Language>{language}</Language>"
        f"<PublicationTypeList><PublicationType>{kind}</PublicationType></PublicationTypeList>"
    )


FILES = {
    "desc.xml": mesh(
        ("D1", "Lung Diseases", ["C1"], []),
        ("D2", "Asthma", ["C1.1"], ["Bronchial Asthma"]),
        ("D3", "Status Asthmaticus", ["C1.1.1"], []),
        ("D4", "Bronchitis", ["C1.2"], []),
        ("D5", "Humans", ["B1"], []),
        ("D6", "Rats", ["B2"], []),
        ("D7", "Clinical Trial", ["V1"], []),
        ("D9", "Head and Neck Neoplasms", ["C2"], []),
        ("D8", "Controlled Clinical Trial", ["V1.1"], []),
    ),
    "qual.xml": mesh(
        ("Q1", "therapy", ["Y1"], ["th"]),
        ("Q2", "drug therapy", ["Y1.1"], ["dt"]),
        ("Q3", "prevention &amp; control", ["Y1.2"], []),
        kind="Qualifier",
    ),
    "records.xml": pubmed(
        article(
            1,
            "Inhaled steroids for asthma",
            [("D2", "*Asthma", ["drug therapy"]), ("D5", "Humans", [])],
            extra=abstract("Night wheeze fell.", kind="Controlled Clinical Trial"),
        ),
        article(
            2,
            "A steroid, inhaled at once, in severe attacks",
            [("D3", "Status Asthmaticus", []), ("D5", "Humans", [])],
            extra=abstract("Wheezing stopped.", "ger"),
        ),
        article(3, "Inhaled steroids in rats", [("D4", "Bronchitis", []), ("D6", "Rats", [])]),
        article(4, "Asthma at school", [("D2", "Asthma", []), ("D5", "Humans", [])]),
        article(
            400780, "Tumours", [("D9", "Head and Neck Neoplasms", ["prevention &amp; control"])]
        ),
    ),
}
OVID = """\
Database: Ovid MEDLINE(R)
1     Asthma/ (2)
2     (inhaled adj steroid$).ti,ab [the treatment]
3     1 and 2 (1)
"""


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    folder = tmp_path_factory.mktemp("strategies")
    for name, content in FILES.items():
        (folder / name).write_text(content)
    library = Library(folder / "records.termrole")
    library.load(*(folder / name for name in FILES))
    return library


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
        ("pubmed", "ra*[ti]", 1, "short stem"),
        ("pubmed", "bronchial asthma", 1, "as the heading Asthma"),
        ("pubmed", "a[ti] AND medline[sb]", 1, "not supported"),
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
    for engine, machine in (("sql", None), ("clingo", None), ("tape", "ge-235")):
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


HISTORY = '''\
Search number,Query,Sort By,Filters,Search Details,Results,Time
3,#1 AND #2,,"Humans, English","x",5,10:02:03
2,"""inhaled steroids""[ti]",Most Recent,,"y","1,234",10:02:02
1,asthma[mh:noexp],,,"z",99,10:02:01
'''


@pytest.mark.parametrize(
    ("syntax", "text", "expected"),
    [
        ("ovid", "exp Head and Neck Neoplasms/", "400780"),
        ("ovid", "Rats/ or Head and Neck Neoplasms/ or zzz", "3 400780"),
        ("ovid", "Head and Neck Neoplasms/prevention and control", "400780"),
        ("ovid", "school and Humans/", "4"),
        ("ovid", "Asthma/dt, th and Humans/", "1"),
        ("pubmed", "rats[mh] or Head and Neck Neoplasms[mh]", "3 400780"),
        ("pubmed", "prevention and control[sh]", "400780"),
        ("ovid", "control$.pt.", "1"),
        ("ovid", "stat$.sh.", "2"),
        ("pubmed", "control*[pt]", "1"),
        ("ovid", "exp Clinical Trial/", "1"),
        ("ovid", "Controlled Clinical Trial/ not Clinical Trial/", "1"),
        ("ovid", "1. Asthma/\n2. school.ti.\n3. 1 not 2\nSearch run on 3 March 2020", "1"),
        ("ovid", "1. Asthma/\nKey: tw = text word; / = heading\n3 March 2020", "1 4"),
        ("ovid", "Concept 1: Asthma\n1 Asthma/\nRats\n2 Rats/\nBoth\n3 1 or 2", "1 3 4"),
        ("ovid", "1. Rats/\n2. night\nwheeze.tw.\n3. 1 or 2", "1 3"),
        ("ovid", "1. Rats/\n2. school.ti.\n1 or 2", "3 4"),
        ("ovid", "1 school.mp. [mp=title,\nabstract] (123)\n2 1 or Rats/ (4)", "3 4"),
        ("ovid", "Asthma/drug therapy", "1"),
        ("ovid", "exp Asthma/ use ppez", "1 2 4"),
        ("ovid", "wheeze.ab. /freq=2", "1"),
        ("ovid", "exp Asthma/\nlimit 1 to abstracts", "1 2"),
        ("ovid", "1 Asthma/ (n = 1234)\n2 Rats/ (1,234 results)\n3 1 or 2 (7)", "1 3 4"),
        ("ovid", "1\tAsthma/\t140234\tAdvanced\n2\t1 or 1\t7\tAdvanced", "1 4"),
        ("ovid", "1 Asthma/ 140 234\n2 Rats/ 12\n3 1 or 2 140 246", "1 3 4"),
        ("pubmed", "rats[ti] | school[ti]", "3 4"),
        ("pubmed", "hasabstract[text]", "1 2"),
        ("pubmed", "3,400780[pmid]", "3 400780"),
        ("pubmed", "400780", "400780"),
        ("pubmed", "asthma[mh] 1977", ""),
        ("pubmed", "asthma[mh] 1978", "1 2 4"),
        ("pubmed", HISTORY, "1"),
        ("pubmed", "#3 Search: #1 AND #2 1\n#2 Search: wheez*[ab] 1,234\n#1 Search: night 5", "1"),
        ("pubmed", "clinicaltrial[Filter]", "1"),
        ("pubmed", "asthma[mh] Filters: Humans, French, German Sort by: Most Recent", "2"),
        ("pubmed", "#1 asthma[mh]\nFilters: English", "1"),
        ("pubmed", 'asthma[mh] AND "last 5 years"[PDat]', ""),
    ],
)
def test_no_part_is_misread(records, syntax, text, expected):
    assert list(records.search(text, syntax=syntax)) == expected.split()


@pytest.mark.parametrize(
    ("syntax", "text", "words"),
    [
        ("ovid", "Head and Neck Neoplasms/", "taken for one name"),
        ("ovid", "school and Humans/", "put it in double quotes"),
        ("ovid", "1. Asthma/\nFilters: English", "taken for a remark"),
        ("ovid", "(blood next pressure).tw.", '"next" is searched as a word'),
        ("ovid", "(blood near/2 pressure).tw.", "near/2 is not an operator"),
        ("ovid", "wheeze.ab. /freq=2", "/freq=2 is not supported"),
        ("ovid", "Asthma/zz", 'unknown subheading "zz"'),
        ("ovid", "Asthma/drug therapi", 'unknown subheading "drug therapi"'),
        ("ovid", "journal artikle.pt.", 'unknown publication type "journal artikle"'),
        ("pubmed", "blood NEAR/2 pressure[tiab]", "NEAR/2 is not an operator"),
        ("pubmed", "Smith, John[Full Author Name] OR Smith J[Author - First]", "not supported"),
        ("pubmed", "asthma[mh] 123", "123 is taken for a hit count"),
        ("pubmed", "asthma[mh] Filters: Free full text", "is not applied"),
    ],
)
def test_what_is_not_understood_is_named(records, syntax, text, words):
    try:
        said = records.search(text, syntax=syntax).warnings
    except InputError as error:
        said = [str(error)]
    assert any(words in each for each in said), said


@pytest.mark.parametrize(
    ("syntax", "text", "repaired"),
    [
        ("pubmed", "wheez*[ab] AND 1980:1990[dp]", "wheez*[ab] AND 1978:1990[dp]"),
        ("pubmed", "wheez*[ab] AND (french[la] OR dutch[la])", "wheez*[ab]"),
        ("pubmed", "wheez*[ab] Filters: Humans, English", "wheez*[ab] Filters: Humans"),
        ("ovid", "wheez*.ab. and Clinical Trial/", "wheez*.ab."),
        ("ovid", "wheez*.ab. and 1980.yr.", "wheez*.ab. and (1980.yr. or 1978.yr.)"),
        (
            "ovid",
            'wheez*.ab.\nlimit 1 to (english language and humans and yr="1980-Current")',
            'wheez*.ab.\nlimit 1 to (humans and yr="1978-Current")',
        ),
        (
            "ovid",
            "1 Asthma/ (12)\n2 Humans/ (9)\n3 1 and 2 (5)",
            "1 exp Asthma/\n2 Humans/\n3 1 and 2",
        ),
        ("ovid", "exp Asthma/dt [Drug Therapy]", "exp Asthma/"),
    ],
)
def test_limits_are_moved_or_dropped_and_nothing_stale_stays(records, syntax, text, repaired):
    found = records.repair(text, want=["2"], syntax=syntax)
    assert repaired in [offer.text for offer in found.offers]
    assert not found.warnings
    additions = [edit for offer in found.offers for edit in offer.edits if "add " in edit]
    assert not additions or "Asthma" in text


def test_one_offer_at_most_adds_a_term_and_none_a_check_tag(records):
    offers = records.repair("Asthma/", want=["2"], syntax="ovid").offers
    assert sum("add " in offer.edits[0] for offer in offers) == 1
    for question, syntax in (("Rats/", "ovid"), ('about(D, "Rats")', "logic")):
        offers = records.repair(question, want=["1", "2", "4"], syntax=syntax).offers
        assert offers
        assert not any("Humans" in offer.text for offer in offers)


def test_a_history_is_repaired_as_numbered_lines(records):
    (offer, *_) = records.repair(HISTORY, want=["4"], syntax="pubmed").offers
    assert "4" in records.search(offer.text, syntax="pubmed").ids


def test_wanted_papers_as_pubmed_names_them(records, run):
    command = "-L", records.path, "search", "tumours[ti]", "--syntax", "pubmed", "--want"
    out = run(*command, "PMID:400780", "https://pubmed.ncbi.nlm.nih.gov/3/", "PMID:", "99").out
    assert "1 of 2 wanted documents found; missed: 3; not in the library: 99" in out


def test_why_says_when_the_words_of_a_phrase_are_apart(records):
    told = sentences(records.why("1", '"inhaled asthma"[ti]', syntax="pubmed"))
    assert 'it has every word of "inhaled asthma", but not together in that order' in told
