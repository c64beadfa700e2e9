"""MEDLINE text gives the same facts after what editors and mail programs do to it."""

import re

import pytest

from termrole_loader.formats import FORMATS, format_of
from termrole_loader.text import pieces
from termrole_loader.text.source import Source

ARTICLE = """PMID- {}
DP  - 2020
TI  - Moss as a dressing, as told in PMID- 5
      and elsewhere.
AB  - Bogs were searched for
      mRNA- and DNA-binding mosses, in
      HIV - positive wards.
FAU - Orlo, Kai
AU  - Orlo K
MH  - Sphagnopsida/*growth &
      development
SO  - J Bog Med. 2020;3:1."""
BOOK = "PMID- 2\nBTI - Bogs\nAID - NBK2 [bookaccession]"
EXPORTS = [ARTICLE.format(1), BOOK, ARTICLE.format(3), "PMC - PMC4\n" + ARTICLE.format(4)]
DAMAGE = {
    "none": lambda text: text,
    "collapsed": lambda text: re.sub(" +", " ", text),
    "unindented": lambda text: re.sub("(?m)^ +", "", text),
    "respaced": lambda text: re.sub("(?m)^ +", "", re.sub(r"(?m)^(\w+) *- ", r"\1 - ", text)),
    "closed up": lambda text: re.sub(r"(?m)^(\w+) *- ", r"\1- ", text),
    "tabs": lambda text: re.sub("  +", "\t", text),
    "no-break spaces": lambda text: text.replace("  ", "\xa0 "),
}


def facts(source):
    records = FORMATS[format_of(source)].read(source)
    return [[(name, row) for name, _, row in record.facts] for record in records]


@pytest.mark.parametrize("between", ["\n\n", "\n", "", "\ufeff", "\x1a", "\n\ufeff"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_changes_no_fact(write, damage, between):
    source = Source(write("damaged", between.join(map(DAMAGE[damage], EXPORTS))))
    found = facts(source)
    assert [record[0] for record in found] == [("document", (pmid,)) for pmid in "1234"]
    texts = [row[2] for name, row in found[2] if name == "text"]
    assert texts == [
        "Moss as a dressing, as told in PMID- 5 and elsewhere.",
        "Bogs were searched for mRNA- and DNA-binding mosses, in HIV - positive wards.",
    ]
    assert found == facts(Source(write("sound", "\n\n".join(EXPORTS))))
    assert not source.faults
    assert len(source.warnings) == (damage in ("unindented", "respaced"))


def test_joined_exports_are_parted_in_pieces_too(write, monkeypatch):
    monkeypatch.setattr(pieces, "PIECE_CHARACTERS", 1000)
    text = "".join(ARTICLE.format(n) + "\n\n" * (n % 2) for n in range(1, 801))
    cut = list(pieces.medline_pieces(Source(write("joined", text))))
    assert len(cut) > 1
    assert [record[0][1][0] for piece in cut for record in facts(piece)] == [
        str(n) for n in range(1, 801)
    ]


def test_records_that_have_run_together_are_warned_of(write):
    source = Source(write("fused", "PMID- 1\nTI  - Moss.\nTI  - Peat.\nSO  - J Bog Med.\n"))
    facts(source)
    assert "second title" in source.warnings[0].message
