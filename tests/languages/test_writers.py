"""Each language writes the shared tree: exactly, or not at all."""

import pytest

from termrole import InputError
from termrole.languages.question import Question


@pytest.mark.parametrize(
    ("syntax", "text", "other", "expected"),
    [
        ("ovid", "exp *Asthma/ not Rats/", "pubmed", '#1 "Asthma"[majr] NOT "Rats"[mh:noexp]\n'),
        (
            "ovid",
            "wheez*.tw.\n1 or (a adj3 b).ti.",
            "pubmed",
            '#1 (wheez*[ti] OR wheez*[ab])\n#2 #1 OR "a b"[ti:~2]\n',
        ),
        (
            "ovid",
            "Asthma/\nlimit 1 to yr=1990-1995",
            "pubmed",
            '#1 "Asthma"[mh:noexp]\n#2 #1 AND 1990:1995[ppdat]\n',
        ),
        (
            "pubmed",
            '"night wheeze"[tiab] AND Asthma[mh]',
            "ovid",
            "1 night wheeze.tw,kf. and exp Asthma/\n",
        ),
        (
            "pubmed",
            "a[ti] NOT hasabstract",
            "ovid",
            "1 docz.dz.\n2 limit 1 to abstracts\n3 a.ti. not 2\n",
        ),
        ("sidar", "water V (acids jbases 1)", "sidar", "WATER V%ACIDS JBASES 1/"),
        ("sidar", "WATER 5", "logic", 'hit(D) :- in_role(D, "WATER", 5).'),
        ("logic", 'about(D, "Seals")', "logic", 'hit(D) :- about(D, "Seals").'),
    ],
)
def test_written(syntax, text, other, expected):
    assert Question.of(text, syntax).written_in(other) == expected


@pytest.mark.parametrize(
    ("syntax", "text", "other"),
    [
        ("ovid", "a.ti. or wom#n.ti.", "pubmed"),
        ("ovid", "a.ti. or (a adj b).ti.", "pubmed"),
        ("ovid", "a.ti. or exp Asthma/dt", "pubmed"),
        ("pubmed", "a[ti] OR asthma", "ovid"),
        ("pubmed", "a[ti] OR 1990[dp]", "ovid"),
    ],
)
def test_what_cannot_be_said_exactly_is_refused_at_its_place(syntax, text, other):
    with pytest.raises(InputError, match="has no exact form") as caught:
        Question.of(text, syntax).written_in(other)
    assert caught.value.faults[0].column in (10, 11)


def test_logic_is_read_into_lines_of_its_predicates():
    text = (
        'p(X) :- about(X, "é"), year(X, Y), Y > 1. hit(D) :- p(D), not q(D). q(D) :- document(D).'
    )
    own, last = Question.of(text).tree.lines
    assert (own.label, last.label) == ("p", "hit")
    (rule,) = own.node.parts
    assert [text[part.start : part.end] for part in rule.parts] == [
        'about(X, "é")',
        "year(X, Y), Y > 1",
    ]
    assert last.node.parts[0].parts[0].line is own
