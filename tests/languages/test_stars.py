"""A star stays on the heading or the subheading that has it, whatever the file's format."""

import pytest

from helpers import article, pubmed
from termrole_loader.citation import ON_HEADING, ON_SUBHEADING
from termrole_loader.exports.keywords import plain_keyword, plain_keywords, vendors_keywords


def ris(*keywords):
    lines = "".join(f"KW  - {keyword}\n" for keyword in keywords)
    return f"TY  - JOUR\nTI  - Moss\n{lines}ER  - \n"


ON_ONE = [
    pubmed(article(1, headings=[("D1", "Gout", ["*surgery", "urine"])])),
    "PMID- 1\nMH  - Gout/*surgery/urine\n",
    "PMID- 1\nMH  - Gout/surgery*/urine\n",
    ris("Gout [*surgery, urine]"),
    ris("Gout", "*surgery", "urine"),
    ris("*Gout/su [Surgery]", "Gout/ur [Urine]"),
    ris("*Gout -- Surgery", "Gout -- Urine"),
    "id,title,keywords\n1,Moss,Gout/*surgery; Gout/urine\n",
    "id,title,keywords\n1,Moss,*Gout/surgery; *Gout; Gout/urine\n",
]
ON_BOTH = [
    pubmed(article(1, headings=[("D1", "*Gout", ["surgery", "urine"])])),
    "PMID- 1\nMH  - *Gout/surgery/urine\n",
    ris("Gout*/surgery/urine"),
]


@pytest.mark.parametrize("content", ON_ONE + ON_BOTH)
@pytest.mark.sampled
def test_a_subheading_is_major_by_its_own_star_or_by_its_headings(library, load, content):
    load(content)
    lines = ["gout[majr]", "gout/surgery[majr]", "gout/urine[mh]"]
    lines += ["gout/urine[majr]", "gout/urine[majr:noexp]", "#1 OR #2 OR #3 OR #4 OR #5"]
    strategy = "\n".join(f"#{number} {line}" for number, line in enumerate(lines, 1))
    counts = [line.hits for line in library.search(strategy, syntax="pubmed", want=[]).lines]
    assert counts[:5] == ([1, 1, 1, 0, 0] if content in ON_ONE else [1, 1, 1, 1, 1])


def test_why_shows_where_the_star_is(library, load):
    load(ON_ONE[1])
    missed = str(library.why("1", "gout/urine[majr]", syntax="pubmed"))
    assert "it has Gout/urine, but the star is not on that subheading" in missed
    assert "heading: Gout/*surgery/urine" in str(library.why("1", "gout[majr]", syntax="pubmed"))


@pytest.mark.parametrize(
    ("places", "text", "stars"),
    [
        ([], "Gout/urine@A", []),
        ([ON_HEADING], "*Gout/urine@A", [ON_HEADING]),
        ([ON_SUBHEADING], "Gout/*urine@A", ["urine"]),
        ([ON_HEADING, ON_SUBHEADING], "*Gout/*urine@A", [ON_HEADING, "urine"]),
    ],
)
def test_a_plain_keyword_is_read_back_as_it_was_written(places, text, stars):
    assert plain_keyword("A", "Gout", "urine", places) == text
    (keyword,) = plain_keywords([(1, text)])
    assert (keyword.term, keyword.roles, keyword.stars) == ("Gout", ["urine"], stars)


@pytest.mark.parametrize(
    ("text", "term", "roles"),
    [
        ("Gout -- Prevention and Control", "Gout", ["prevention & control"]),
        ("HIV/AIDS -- Risk Factors -- In Old Age", "HIV/AIDS", ["risk factors", "in old age"]),
        ("Gout -- Epidemiology -- Norway", "Gout", ["epidemiology", "norway"]),
        ("Seals--Testing", "Seals--Testing", []),
        ("Seals -- Testing", "Seals -- Testing", []),
        ("Seals--History", "Seals--History", []),
    ],
)
def test_cinahl_has_dashes_before_a_subheading(text, term, roles):
    (keyword,) = vendors_keywords([(1, text)])
    assert (keyword.term, keyword.roles) == (term, roles)


@pytest.mark.parametrize(
    ("content", "keywords"),
    [
        (ON_ONE[1], ("Gout/*surgery", "Gout/urine")),
        (ON_BOTH[1], ("*Gout/surgery", "*Gout/urine")),
    ],
)
def test_an_export_keeps_the_star_where_it_is(library, load, content, keywords):
    load(content)
    assert library.documents(["1"])[0].keywords == keywords
    load(f"id,title,keywords\n2,Peat,{'; '.join(keywords)}\n")
    assert library.documents(["2"])[0].keywords == keywords
