"""Formats that quote each other, and files joined end to end. All records are made up."""

import pytest

from helpers import article, pubmed
from termrole import InputError

ONE = {
    "ris": "TY  - JOUR\nTI  - {}\nPY  - 2020\nER  - \n",
    "medline": "PMID- 5\nTI  - {}\nSO  - J Moss. 2020.\n",
    "bibtex": "@article{{k,\n title = {{{}}},\n year = 2020\n}}\n",
    "wos": "FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nTI {}\nER\n\nEF\n",
    "csv": "Title,Authors,Publication Year\n{},Ash B,2020\n",
    "embase-text": "RECORD 1\nTITLE\n  {}\nPUBLICATION YEAR\n  2020\n",
    "endnote-xml": '<?xml version="1.0"?>\n<xml><records><record><titles><title>{}</title>'
    "</titles></record></records></xml>\n",
}


@pytest.mark.parametrize("quoted", [*ONE, "toml"])
def test_a_table_that_quotes_a_record_is_a_table(reading, quoted):
    note = ONE.get(quoted, "[[profile]]\n").format("Quoted").replace('"', '""')
    found = reading(f'id,title,notes\n1,Moss,"Pasted:\n{note}"\n2,Fern,\n')
    assert (found.format, found.titles, found.faults) == ("csv", ["Moss", "Fern"], "")


@pytest.mark.parametrize("quoted", ["medline", "bibtex", "csv", "embase-text"])
def test_ris_that_quotes_a_record_is_ris(reading, quoted):
    found = reading(f"TY  - JOUR\nTI  - Moss\nAB  - See\n{ONE[quoted].format('Quoted')}ER  - \n")
    assert (found.format, found.titles, found.faults) == ("ris", ["Moss"], "")


def test_bibtex_that_quotes_ris_is_bibtex(reading):
    found = reading(f"@book{{k, title = {{Moss}}, note = {{\n{ONE['ris'].format('Quoted')}}}}}")
    assert (found.format, found.titles) == ("bibtex", ["Moss"])


def test_a_banner_that_lists_fields_is_no_header(reading):
    found = reading("title, abstract, keywords\n\n" + ONE["ris"].format("Moss"))
    assert (found.format, found.titles, found.faults) == ("ris", ["Moss"], "")


@pytest.mark.parametrize(
    "text",
    [
        "My notes\nTITLE\n  Moss\nAUTHOR\n  Ash B\n",
        "TITLE\nMoss on walls\nWhat we found\n",
        "Please send the title, abstract, keywords, and year\nto me, or to Ash, Birch, or Elm\n",
        "Summary\nSorted by: size, year, source\nmoss, fern, ivy\n",
        "Notes for Monday\n\nsource, year\nwere missing from it\nso we rang them\n",
    ],
)
def test_prose_is_no_table(reading, text):
    with pytest.raises(InputError, match="cannot tell the format"):
        reading(text, "notes.txt")


def test_a_single_column_is_a_table_by_its_name_or_its_identifiers(reading):
    assert reading("title\nMoss\nFern\n", "list.csv").titles == ["Moss", "Fern"]
    reading("PMID\n123\n").has(pmid="123")


@pytest.mark.parametrize("name", [name for name in ONE if name != "medline"])
@pytest.mark.parametrize("join", ["\n", "", "\ufeff", "\n\ufeff"])
def test_exports_joined_end_to_end(reading, name, join):
    found = reading(ONE[name].format("Moss").rstrip("\n") + join + ONE[name].format("Fern"))
    assert (found.format, found.titles) == (name, ["Moss", "Fern"])
    assert (found.faults, found.warnings) == ("", "")
    assert {date for each in found.documents for date in each.get("published", [])} <= {20200000}


def test_joined_pubmed_xml_keeps_its_lines(reading):
    first, second = pubmed(article(1, "Moss " * 30_000)), pubmed(article(2, "Fern"))
    joined, alone = reading(first + second), reading(second)
    assert (joined.titles[1], joined.faults) == ("Fern", "")
    assert joined.records[1].line == first.count("\n") + alone.records[0].line


def test_joined_tables_are_each_read_by_their_own_header(reading):
    found = reading(
        "title,year\nMoss,2020\n"
        '"SEARCH QUERY","fern"\n-----\nPublication Year,Author Names,DOI,Title\n2021,Ash B,,Fern\n'
    )
    assert [(each["title"], each["published"]) for each in found.documents] == [
        (["Moss"], [20200000]),
        (["Fern"], [20210000]),
    ]
    assert found.faults == ""


@pytest.mark.parametrize("first", ONE)
@pytest.mark.parametrize("gap", ["", "\n"])
def test_a_second_format_is_never_lost_in_silence(reading, first, gap):
    for second in ONE.keys() - {first}:
        try:
            found = reading(ONE[first].format("Moss") + gap + ONE[second].format("Fern"))
        except InputError as error:
            assert "a file of its own" in str(error), second
        else:
            assert found.format == first, second
            assert found.faults or (first == "medline" and found.warnings), second


def test_tabs_in_a_deck_are_named(reading):
    assert "a tab hides the columns" in reading("1000000 1 1000000 2\t1Moss\n").faults


@pytest.mark.parametrize(
    ("marks", "typed"),
    [
        ("curly quotes", "recipient = \u201cash\u201d\nweights = { \u2018Moss\u2019 = -3 }"),
        ("curly quotes", 'recipient = "ash\u201d\nweights = { Moss = -3 }'),
        ("no-break spaces", '\xa0\xa0recipient\xa0=\xa0"ash"\nweights = { Moss = -3 }'),
        ("dashes", 'recipient = "ash"\nweights = { Moss = \u20133 }'),
    ],
)
def test_typeset_toml_is_read_as_plain(reading, marks, typed):
    start = '[[profile]]\nname = "Ash\u2019s \u201cown\u201d"\nhit_level = 1\n'
    plain = reading(start + 'recipient = "ash"\nweights = { Moss = -3 }')
    found = reading(start + typed)
    assert (found.records, found.faults, plain.warnings) == (plain.records, "", "")
    assert f":4: read {marks}" in found.warnings or f":5: read {marks}" in found.warnings


def test_curly_quotes_inside_curly_quotes_are_refused(reading):
    with pytest.raises(InputError, match=r":2: .* this line has curly quotes"):
        reading("[[profile]]\nquery = \u201c\u201cwall moss\u201d[tiab]\u201d\n")
