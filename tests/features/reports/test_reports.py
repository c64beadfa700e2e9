import csv
import io
import random
import re
import shutil
import subprocess
from collections import Counter

import pytest
from lxml import html
from rich.cells import cell_len

from helpers import ROOT, index_card, sentences, thesaurus_deck
from termrole import InputError, Library
from termrole.features.reports import html as pages
from termrole.features.reports.output import REPORTS
from termrole.features.search.luhn_code import check_character, luhn_code


def report(library, kind, **options):
    pieces = []
    library.report(kind, pieces.append, **options)
    return "".join(pieces)


def table(library, kind, **options):
    return list(csv.reader(io.StringIO(report(library, kind, format="csv", **options))))[1:]


@pytest.mark.parametrize(
    ("code", "author", "year", "title"),
    [
        (
            "CCGOML-52-WHT",
            "C. C. Goodrich Memorial Library",
            1952,
            "Why and how the technical library",
        ),
        ("HOLMJE-57-MDD", "Holmstrom JE", 1957, "Multilingual dictionaries and documentation"),
        (
            "INSTAS----SST",
            "Institute of the Aeronautical Sciences",
            None,
            "Symposium on standardization in technical information",
        ),
        (
            "JOHNHU-55-MIP",
            "Johns Hopkins University",
            1955,
            "Medical indexing project, final report.",
        ),
        ("KENTA -57-MSM", "Kent A", 1957, "Machine searching of metallurgical literature."),
        ("KINGGW-55-NAI", "King GW", 1955, "A new approach to information storage."),
        (
            "KOELGJ-58-PFM",
            "Koelewijn GJ",
            1958,
            "The possibilities of far-reaching mechanization of novelty search",
        ),
        (
            "MACCGE-54-CFS",
            "Mac Casland GE",
            1954,
            "A concise form for scientific literature citations.",
        ),
        (
            "MIDWRI-57-EBM",
            "Midwest Research Institute, Kansas City, Mo.",
            1957,
            "Electronic brain mulls new chemical uses.",
        ),
        (
            "NATLBS-57-SPE",
            "Natl. Bur. of Standards Washington DC",
            1957,
            "Syntax patterns in English",
        ),
        ("LUHNHP-59-KCI", "Luhn, H. P.", 1959, "Keyword-in-context index for technical literature"),
    ],
)
def test_luhns_eleven_codes(code, author, year, title):
    assert luhn_code(author, year, title) == code


def test_the_check_character_shows_a_wrong_or_swapped_character():
    assert check_character("G123489654321") == "Y"  # the worked example of ISBT 128
    code = "LUHNHP59KCI"
    wrong = [code[:i] + c + code[i + 1 :] for i in range(11) for c in "AZ7 " if c != code[i]]
    wrong += [code[:i] + code[i + 1] + code[i] + code[i + 2 :] for i in range(10)]
    assert check_character(code) not in map(check_character, wrong)


@pytest.mark.skipif(not shutil.which("ptx"), reason="GNU ptx is not installed")
def test_kwic_agrees_with_ptx(library, load, write):
    pick = random.Random(1)
    vocabulary = [
        "the",
        "of",
        "In",
        "X-ray",
        "ray",
        "He3",
        "gas,",
        "(hot)",
        "it's",
        "Field",
        "fields",
        "2",
    ]
    titles = [" ".join(pick.choices(vocabulary, k=pick.randint(2, 5))) for _ in range(60)]
    load("id,title\n" + "".join(f'{n},"{title}"\n' for n, title in enumerate(titles)))
    stop = write("stop", "the\nof\nin\n")
    lines = write("titles", "".join(f"{n} {title}\n" for n, title in enumerate(titles)))
    command = ["ptx", "-rfO", "-w", "200", "-W", "[A-Za-z0-9]+", "-i", stop, lines]
    entries = re.findall(
        r'^\.xx "" "(.*)" "(.*)" "" "(.*)"$', subprocess.check_output(command, text=True), re.M
    )
    theirs = Counter(
        (document, before.upper()[-20:].strip(), after.upper()[:36].strip())
        for before, after, document in entries
    )
    ours = Counter(
        (d, before.rstrip()[-20:].strip(), after)
        for _, before, after, _, d in table(library, "kwic", common_words=stop)
    )
    assert ours == theirs
    assert len(ours) > 100


def test_the_keyword_column_stays_straight(library, load):
    titles = [
        "Die Straße der Ökonomie",
        "日本語のとても長い題名です、そして次の keyword",
        "Cafe\u0301 au lait",
    ]
    load("id,title\n" + "".join(f"{n},{title}\n" for n, title in enumerate(titles)))
    rows = table(library, "kwic")
    assert {"okonomie", "strasse", "keyword", "cafe"} <= {row[0] for row in rows}
    for line, (_, _, after, code, _) in zip(
        report(library, "kwic").splitlines(), rows, strict=True
    ):
        assert cell_len(line[: line.rindex(after)]) == 24
        assert cell_len(line[: line.rindex(code.rstrip())]) == 62


def test_editors_change_the_word_list(library, load, write):
    load("id,title,abstract\n1,Theory of rubber effects,Nitrile.\n")
    assert [row[0] for row in table(library, "kwic")] == ["effects", "rubber"]
    rules = 'common_word("Effects"). significant_word("theory").'
    rules += 'word_see_also("latex", ("rubber"; "gum")).'
    library.load(write("words.lp", rules))
    assert [row[0] for row in table(library, "kwic", abstracts=True)] == [
        "latex",
        "nitrile",
        "rubber",
        "theory",
    ]
    assert report(library, "kwic").startswith(" " * 24 + "LATEX SEE ALSO RUBBER\n")


def test_hercules_projectile_rotations(demo):
    headings = [row[0] for row in table(demo, "multiterm")]
    assert [heading for heading in headings if "PROJECTILE" in heading] == [
        "AERODYNAMICS/MACH 1.5/SHAPE -E/PROJECTILE/",
        "MACH 1.5/SHAPE -E/PROJECTILE/AERODYNAMICS/",
        "PROJECTILE/AERODYNAMICS/MACH 1.5/SHAPE -E/",
        "SHAPE -E/PROJECTILE/AERODYNAMICS/MACH 1.5/",
    ]
    assert {"BOR = BODY OF REVOLUTION", "BODY OF REVOLUTION,SEE BOR"} <= set(headings)
    assert ["FIBER,SEE ALSO", "", "FIBER:GRAPHITE"] in table(demo, "multiterm")


def test_multiterms_are_links_with_roles(demo):
    assert demo.search('posted(D, L, "fiber", "Q"), posted(D, L, "X-ray", "U")').ids == ("ABL-311",)
    assert demo.search('about(D, "body of revolution")').ids == ("RC-20050",)
    assert demo.search('posted(D, L, "projectile", _), posted(D, L, "drag", _)').ids == ()
    assert "FIBER:GRAPHITE is a kind of FIBER" in sentences(
        demo.why("ABL-311", 'about(D, "fiber")')
    )


def test_a_long_multiterm_is_reported_and_a_bad_one_refused(library, load):
    long = "/".join(["PROPELLANT:SOLID"] * 3 + ["STABILITY,BURNING -D", ""])
    assert "72 characters" in load(f'id,multiterms\n1,"{long}"\n').warnings[0]
    assert long in [row[0] for row in table(library, "multiterm")]
    with pytest.raises(InputError, match=r":2: in the Multiterm"):
        load("id,multiterms\n2,TANK//GUN/\n")


def test_the_bulletin_numbers_new_documents_by_source(library, load):
    load(
        "S Zeta Works\nT Last\nC S NOFORN\nL RC 1\n"
        "S Alpha Works\nT First\nL HO 9\nS Old\nL RC 7\nH 500\n"
    )
    assert [row[:2] for row in table(library, "bulletin")] == [
        ["Alpha Works", "501"],
        ["Zeta Works", "502 S NOFORN"],
    ]
    assert len(table(library, "bulletin")) == 2
    load("S Beta Works\nL RC 2\n")
    assert [row[1] for row in table(library, "bulletin")] == ["503"]
    assert [row[:3] for row in table(library, "control-numbers")][:2] == [
        ["HO", "9", "501"],
        ["RC", "1", "502 S NOFORN"],
    ]


def test_goodrichs_figure_3(library):
    library.load(ROOT / "facts" / "goodrich" / "figure-3.deck")
    lines = report(library, "dual-dictionary").splitlines()

    def under(heading, count=1):
        rows = lines[lines.index(heading) + 1 :][:count]
        return [
            {found.start() // 11: found[0] for found in re.finditer(r"\S+", row)} for row in rows
        ]

    assert under("09 ELECTRON MICROSCOPE") == [{0: "1100D", 1: "1751A", 2: "5912A", 7: "4007A"}]
    assert under("08 ELECTROLYSIS") == [{3: "4283B", 4: "0284C"}]
    assert under("04 ELECTROPLATING", 3) == [{4: "6354A"}, {4: "6354B"}, {4: "6354C"}]
    assert (
        lines.index("09 ELECTROFAX PRINTING")
        < lines.index("10 ELECTROFAX PRINTING")
        < lines.index("08 ELECTROLYSIS")
    )


def test_machine_order_and_invalid_terms(library, load):
    load(
        thesaurus_deck([("Heat", "rt", "Heating")], ["Heat-Agglomeration"]),
        index_card("1", "Heeting"),
    )
    assert [row[0] for row in table(library, "short-thesaurus")] == [
        "Heating",
        "Heat-Agglomeration",
        "Heat",
    ]
    assert table(library, "invalid-terms")[0][:3] == ["Heeting", "Heating", "1"]


def test_kodaks_reports_and_their_limits(library, load):
    load("id,year,keywords\n1,1966,Rubber; Rubbers\n2,1967,Rubber; Hard Rubber; Scrubber\n")
    load("id,year,keywords\n3,1968,Rubber; Hard Rubber; Nylon\n")
    assert ["Rubber", "3", "1966", "1968"] in table(library, "dictionary")

    def first(kind, **options):
        return [row[0] for row in table(library, kind, **options)]

    assert first("new-descriptors") == ["Nylon"]
    assert first("new-descriptors", published="1967") == ["Hard Rubber", "Scrubber"]
    assert first("accessions", batch="file1", question='about(D, "scrubber")') == ["2"]
    assert first("accessions", published="1967:") == ["2", "3"]
    assert first("accessions", loaded=":1999") == []
    roots = {
        way: first("root-extract", root="rubber", truncation=way)[2:]
        for way in ("none", "fore", "aft", "both")
    }
    assert roots == {
        "none": [],
        "fore": ["Scrubber"],
        "aft": ["Rubbers"],
        "both": ["Rubbers", "Scrubber"],
    }
    assert table(library, "associations") == [["Hard Rubber", "2", "Rubber"]]
    load(report(library, "root-extract", root="nylon", cards="00100"))
    assert library.alerts.search("00100").ids == ("3",)


def test_a_personal_extract_and_keyword_codes(demo):
    assert "HEAT AGING\n\n   PO AGING\n   RT HEAT\n" in demo.extract_thesaurus("065").text
    assert "SEAT BELTS" not in demo.extract_thesaurus("065").text
    codes = dict(table(demo, "keyword-codes"))
    assert len(codes) == len(table(demo, "keyword-codes"))
    assert (codes["WATER"], max(map(len, codes))) == ("WATER", 6)


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    cells = ",".join(
        [
            "<script>x</script>",
            "=1+1",
            "=1+1",
            "<script>;=1+1",
            "<SCRIPT>/=1+1/",
            "=1+1",
            "RC <script>",
        ]
    )
    (folder / "a").write_text(
        f"id,title,authors,source,keywords,multiterms,contract,control_numbers\n=1,{cells}\n=2,{cells}\n"
    )
    (folder / "b").write_text(thesaurus_deck([("=1+1", "po", "<script>!")]))
    (folder / "c").write_text("[[profile]]\nrecipient = '=a'\ngroups = [['<script>']]")
    library = Library(folder / "library")
    library.load(*(folder / name for name in "abc"))
    return library


@pytest.mark.parametrize("kind", REPORTS)
@pytest.mark.sampled
def test_every_report_keeps_text_as_text_and_links_its_documents(hostile, kind):
    options = {"root": "1"} if kind == "root-extract" else {}
    page = html.fromstring(report(hostile, kind, format="html", **options))
    assert page.xpath("//script") == []
    assert {link[1:] for link in page.xpath("//a/@href")} == set(page.xpath("//@id"))
    rows = table(hostile, kind, **options)
    assert rows
    assert not any(cell.startswith("=") for row in rows for cell in row)


def test_a_folder_of_pages(demo, tmp_path, monkeypatch):
    monkeypatch.setattr(pages, "PAGE_CELLS", 90)
    demo.report("kwic", tmp_path / "kwic", format="html")
    found = {path.name: html.parse(path) for path in (tmp_path / "kwic").iterdir()}
    assert sum(len(page.xpath("//table[@class='kwic']//td[2]")) for page in found.values()) == len(
        table(demo, "kwic")
    )
    for name, _, anchor in (
        link.partition("#") for page in found.values() for link in page.xpath("//a/@href")
    ):
        assert not anchor or anchor in found[name].xpath("//@id")
        assert name in found


@pytest.mark.parametrize(
    "arguments",
    [["index"], ["kwic", "--by", "date"], ["kwic", "--published", "May"], ["root-extract"]],
)
def test_a_mistake_comes_before_any_output(run, demo, arguments):
    result = run("report", *arguments, "-L", demo.path)
    assert (result.status, result.out) == (2, "")
