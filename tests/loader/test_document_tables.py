"""Tables of documents, in CSV and in workbooks. All records are made up."""

import gzip
from datetime import date

import pytest

from termrole import InputError
from termrole_loader.text import sheets
from workbooks import workbook, zipped


def test_a_table_with_bibtexs_names(reading):
    reading(
        "ID,ENTRYTYPE,title,author,volume,number,pages,booktitle\n"
        'a,inproceedings,Moss,"Ash, B C and Elm, D, Jr.",UNKNOWN,4,7 -- 9,Walls\n'
    ).has(
        document="a",
        byline=["Ash, B C", "Elm, D, Jr."],
        volume=[],
        issue="4",
        pages="7-9",
        source="Walls",
        publication_type="inproceedings",
    )


def test_columns_with_other_punctuation(reading):
    reading(
        "Title,Author,Publication_Year,Source.title,Page.start,Pub Med Id\nMoss,A,2020,J,7,77"
    ).has(published=20200000, source="J", pages="7", pmid="77")


def test_a_number_with_no_volume_is_no_issue(reading):
    reading("number,title\n1,Moss\n").has(issue=[])


def test_a_missing_title_column_is_reported(reading):
    assert "no title column" in reading("Authors,Heading,Source title\nAsh B,Moss,J\n").warnings
    reading("Authors,Titles,Source title\nAsh B,Moss,J\n").has(title="Moss")


@pytest.mark.parametrize(
    "row",
    [
        "Total,,,246",
        ",Grand total,,2",
        "Exported on 3 March 2021",
        "© 2021 Made-up Press,,,",
        "2 records",
        "Ask the library before you share this,,,",
    ],
)
def test_a_row_that_is_no_document_is_left_out(reading, row):
    found = reading(f"id,title,year,pmid\n1,Total hip replacement,2020,\n2,Total,2020,\n{row}\n")
    assert (len(found.documents), found.faults) == (2, "")
    assert ":4: the row" in found.warnings


def test_a_row_that_is_cut_off_is_still_a_fault(reading):
    assert ":3: the header has 3" in reading("id,title,year\n1,Moss,2020\n2,Fe").faults


@pytest.mark.parametrize("header", ["id,title,year", "key,title,publication year"])
@pytest.mark.parametrize(
    ("written", "published", "warned"),
    [
        ("Mar-20", 20200300, True),
        ("Dec-98", 19981200, True),
        ("1-Mar-20", 20200301, True),
        ("20-Mar", [], True),
        ("43891", 20200301, True),
        ("3/1/20", 20200000, True),
        ("1905-07-12", 20200000, True),
        ("3/1/2020", 20200000, True),
        ("3/1/2020 10:00", 20200000, True),
        ("20200301", 20200301, False),
        ("25/3/2020", 20200325, False),
        ("4 Mar 2020", 20200304, False),
        ("2020.0", 20200000, False),
        ("NA", [], False),
    ],
)
def test_dates_that_a_spreadsheet_rewrote(reading, header, written, published, warned):
    (found := reading(f"{header}\n1,Moss,{written}\n")).has(title="Moss", published=published)
    assert (f'"{written}"' in found.warnings) == warned


@pytest.mark.parametrize("written", ["Jan-05", "5-Jan", "1/5/2021", "2021-01-05"])
def test_pages_and_issues_that_became_dates(reading, written):
    found = reading(f"title,volume,issue,pages\nMoss,4.0,{written},{written}\n")
    found.has(volume="4", issue=[], pages=[])
    assert "the issue a date" in found.warnings
    assert "the pages a date" in found.warnings
    reading("title,issue,pages\nMoss,Jan-Feb,1-5\n").has(issue="Jan-Feb", pages="1-5")


def test_a_workbook_gives_what_its_csv_does(reading):
    header = ["Authors", "Article Title", "Publication Year", "Volume", "PubMed ID"]
    rows = [["My review"], [], header, ["Ash B; Elm D", "Moss", 2020, 4, 31234567]]
    text = reading("\n".join(",".join(map(str, row)) for row in rows))
    for data in (workbook(One=rows), gzip.compress(workbook(One=rows))):
        found = reading(data)
        found.has(document="31234567", volume="4", published=20200000, byline=["Ash B", "Elm D"])
        assert (found.format, found.records) == ("workbook", text.records)


def test_each_sheet_is_loaded_or_named(reading):
    found = reading(
        workbook(
            Cover=[["Title", "My review"], ["Date", "2021"], ["Author", "Ash"]],
            Kept=[
                [],
                ["", "title", "year", "issue"],
                ["", "Moss", date(2020, 3, 1), date(2020, 1, 2)],
            ],
            More=[["year", "title"], [2021, 1984], ["Total", 1]],
            Old=[["title", "year"], ["Gone", 1999]],
            hidden=["Old"],
        )
    )
    assert [(each["title"], each["published"]) for each in found.documents] == [
        (["Moss"], [20200301]),
        (["1984"], [20210000]),
    ]
    for warning in ("[Cover]: this sheet has no", '[More]:3: the row "Total"', "[Old]: this"):
        assert warning in found.warnings


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (workbook(One=[["a", "b"], [1, 2]]), "no sheet has a header"),
        (workbook(One=[["title", "year"]])[:-40], "damaged or cut off"),
        (workbook(One=[["title"]], extra="<row><c></row>"), "not a workbook, or it is damaged"),
        (workbook(One=[["title"]], extra='<row><c r="XFD1048576"><v>1</v></c></row>'), "stray"),
        (workbook(One=[["title"]], extra=" " * (2 << 20)), "expands to over"),
        (zipped({"a.ris": "TY  - JOUR"}), "unpack it"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "not a workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_workbook_is_refused(reading, monkeypatch, data, message):
    monkeypatch.setattr(sheets, "RATIO_FREE_BYTES", 1 << 20)
    with pytest.raises(InputError, match=message):
        reading(data)
