"""Strategies out of PDFs, spreadsheets and web pages, and lists of ids. All are made up."""

import pytest

from strategy_records import small_library
from termrole import InputError

OVID = ["exp Asthma/", '(wheez* or "inhaled steroids").ti,ab.', "1 and 2", "Rats/", "3 or 4"]
PUBMED = [
    "asthma[mh]",
    'wheez*[tiab] OR "inhaled steroids"[ti]',
    "#1 AND #2",
    "rats[mh]",
    "#3 OR #4",
]

pytestmark = pytest.mark.sampled


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    return small_library(tmp_path_factory)


def each(form, lines, between="\n"):
    return between.join(
        form.format(n, line, line.replace('"', '""')) for n, line in enumerate(lines, 1)
    )


DAMAGE = {
    "csv": lambda lines: "#,Search,Results\n" + each('{0},"{2}","1,234"', lines),
    "semicolons": lambda lines: each('{0};"{2}";3', lines, "\r\n"),
    "tsv": lambda lines: each('{0}\t"{2}"\t2', lines),
    "one column": lambda lines: each('"{2}"', lines),
    "cells": lambda lines: "#\nSearches\nResults\n" + each("{0}\n{1}\n{0}\nAdvanced", lines),
    "cells without counts": lambda lines: each("{0}.\n\n{1}\n", lines),
    "paragraph": lambda lines: each("{0}. {1}", lines, " "),
    "paragraph without stops": lambda lines: each("{0} {1}", lines, " "),
    "paragraph with counts": lambda lines: each("#{0} {1} (12)", lines, "; "),
    "title": lambda lines: "Appendix 1\nMEDLINE (searched in May)\n" + each("{1}", lines),
    "page": lambda lines: each("{0} {1}", lines).replace("\n4 ", "\n12\n\f4 "),
    "page of": lambda lines: each("{1}", lines).replace("wheez* or", "wheez* or\nPage 2 of 9\n"),
    "hyphen": lambda lines: (
        each("{0} {1}", lines).replace("eroids", "e-\nroids").replace("thma", "th-\nma")
    ),
    "true hyphen": lambda lines: each("{1}", lines).replace("inhaled ", "inhaled-\n"),
    "invisible": lambda lines: (
        each("{0} {1}", lines).replace("th", "t\xadh").replace("ez", "e\u200bz")
    ),
    "old Mac": lambda lines: (
        each("{0} {1}", lines, "\r").replace('"i', "\xd2i").replace('s"', "s\xd3")
    ),
    "spaced mark": lambda lines: each("# {0}. {1}", lines),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize(("syntax", "lines"), [("ovid", OVID), ("pubmed", PUBMED)])
def test_every_line_comes_through(records, syntax, lines, damage):
    found = records.search(DAMAGE[damage](lines), syntax=syntax, want=[])
    assert [line.hits for line in found.lines] == [3, 3, 2, 1, 3]


@pytest.mark.parametrize(
    ("syntax", "text", "expected"),
    [
        ("pubmed", "#1 a[ti]\n#2 school[ti]\n#3(#2 OR rats[ti]) OR #1", "2 3 4"),
        ("pubmed", "[school[ti] OR rats[ti]] AND steroids[ti]", "3"),
        ("pubmed", "school'*[tw]", "4"),
        ("pubmed", "school\nrats[ti]\n#1 OR #2", "3 4"),
        ("ovid", "[school or rats].ti. [a note]", "3 4"),
        ("ovid", "(status adj3 asthmaticus).ti,ab,sh.", "2"),
        ("ovid", "Asthma/dt (drug therapy)", "1"),
        ("ovid", "school.ti,de.", "4"),
        ("ovid", "1 exp Asthma/ 2 results", "1 2 4"),
        ("pubmed", "PMID\n400780\n99999\n3\n", "3 400780"),
        ("pubmed", "https://pubmed.ncbi.nlm.nih.gov/400780/; PMID: 99999", "400780"),
        ("pubmed", "3,4[pmid]", "3 4"),
        ("pubmed", "1,25-steroids[ti]", ""),
        ("pubmed", '#1\t"asthma and school"\n#2\t"rats/steroids"\n#3\t#1 OR #2', ""),
        ("pubmed", '"inhaled\nsteroids"[ti] AND (night\nwheeze[ab] OR rats\n[ti])', "1 3"),
        ("pubmed", "1. 400780\n2. 99999", "400780"),
        ("ovid", "1 (pre-\nor school).ti.", "4"),
        ("ovid", "1 wheeze.ti,\nab.\n2 Asthma/\ndt\n3 1 and 2", "1"),
        ("ovid", "1 Rats/\n2 from 1 keep 1-5", "3"),
        ("ovid", "400780\r\n99999", "400780"),
    ],
)
def test_sound_strategies_are_read(records, syntax, text, expected):
    assert list(records.search(text, syntax=syntax)) == expected.split()


def test_nesting_goes_to_a_thousand(records):
    nested = "(" * 1000 + "school[ti]" + "".join(f" OR w{n}[ti])" for n in range(1000))
    assert records.search(nested, syntax="pubmed").ids == ("4",)
    with pytest.raises(InputError, match="1,000 deep"):
        records.search(f"({nested})", syntax="pubmed")


@pytest.mark.slow
def test_operators_may_alternate_at_every_depth(records):
    steps = (f" {'OR' if n % 2 else 'NOT'} w{n}[ti])" for n in range(1000))
    nested = "(" * 1000 + "school[ti]" + "".join(steps)
    assert records.why("4", nested, syntax="pubmed", time_limit=None).matched


@pytest.mark.parametrize(
    "content",
    [
        b"\xef\xbb\xbf3\r\n4\r\n",
        "3; 4".encode("utf-16"),
        b'Title,PMID\n"a, b",3\nc,4\n',
        b"PMID: 3|4",
        b'PubMed ID\tTitle\n3\t"open\n4\tb\n',
    ],
)
def test_wanted_ids_come_from_a_file(records, run, write, content):
    command = "-L", records.path, "search", "rats[ti]", "--syntax", "pubmed", "--want"
    assert "1 of 2 wanted documents found; missed: 4\n" in run(*command, write("ids", content)).out


def test_wanted_ids_take_any_separator(records, run):
    command = "-L", records.path, "search", "rats[ti]", "--syntax", "pubmed", "--want"
    assert "1 of 4 wanted" in run(*command, "\ufeff1\r", "2;3\r\n4").out
    assert "there is no file ids.txt" in run(*command, "ids.txt").err


def test_a_page_s_heading_inside_a_line_is_named(records):
    found = records.search("1 (rats or\nJournal of Made Up Things\nschool).ti.", syntax="ovid")
    assert any("page's heading" in warning for warning in found.warnings)


def test_a_long_chain_of_lines_may_rest_on_one_that_is_not_supported(records):
    chain = "".join(f"{n} {n - 1} and Rats/\n" for n in range(3, 400))
    text = f"1 Rats/\n2 limit 1 to full text\n{chain}400 1 not 399"
    assert records.search(text, syntax="ovid").ids == ("3",)


@pytest.mark.parametrize(
    ("syntax", "text", "expected"),
    [
        ("pubmed", "(10.1000/1234-5678(78)90-1)", ("1",)),
        ("pubmed", "10.1000/1234-5678(78)90-1\nhttps://doi.org/10.1000/b", ("1", "2")),
        ("ovid", "10.1000/1234-5678(78)90-1\n99999", ("1",)),
    ],
)
def test_dois_are_ids_too(load, library, syntax, text, expected):
    load("id,doi\n1,10.1000/1234-5678(78)90-1\n2,10.1000/b\n3,10.1000/c\n")
    assert library.search(text, syntax=syntax).ids == expected


def test_a_range_with_two_kinds_of_date_is_refused(demo):
    with pytest.raises(InputError, match="a range has one kind of date"):
        demo.search('"1961"[dp] : "1965"[edat]', syntax="pubmed")
    assert demo.search('"1961"[dp] : "1965"[Date - Publication]', syntax="pubmed").ids
