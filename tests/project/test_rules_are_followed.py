"""Meaning lives in rules/, once: edit a rule, and search, why, alert and repair all follow."""

import pytest

from helpers import sentences
from small_shelf import small_shelf
from termrole.errors import TermroleError

STRATEGY = '[[profile]]\nrecipient = "ovid"\nsyntax = "ovid"\nquery = "{}"\n'


@pytest.fixture
def shelf(tmp_path):
    return small_shelf(tmp_path)


def follows(shelf, profile, hits):
    """Search, why and alert agree on a profile's hits."""
    assert "".join(shelf.alerts.search(profile)) == hits
    assert "".join(d for d in "1234" if shelf.alerts.why(d, profile).matched) == hits
    (own,) = (p for p in shelf.alerts.profiles() if profile in (p.id, p.recipient))
    notices = shelf.alerts.run(dry_run=True, everything=True).notices
    assert "".join(n.document for n in notices if n.recipient == own.recipient) == hits


def repaired(shelf, write, profile, want):
    """The edits of every offer. Each offer, once loaded, must select the document."""
    found = shelf.repair(profile=profile, want=[want])
    assert not found.warnings
    for number, offer in enumerate(found.offers):
        shelf.load(write(f"offer{number}", offer.text))
        assert want in (hits := shelf.alerts.search(profile).ids)
        assert len(hits) == offer.hits
        shelf.undo()
    return [offer.edits for offer in found.offers]


def test_posting(shelf, write, edit_rule):
    shelf.load(write("saved.toml", STRATEGY.format("exp Seals/")))
    follows(shelf, "ovid", "123")
    edit_rule(
        "documents/posting.lp",
        "    indexed(Document, Link, Term, Role),\n    posts_on(Term, Broader).",
        '    indexed(Document, Link, Term, Role),\n    posts_on(Term, Broader), Term != "Rings".',
    )
    assert shelf.search('about(D, "Seals")').ids == ("1", "3")
    assert shelf.search("Seals[mh]", syntax="pubmed").ids == ("1", "3")
    follows(shelf, "ovid", "13")
    assert repaired(shelf, write, "ovid", "2")
    assert shelf.repair("Seals/", syntax="ovid", want=["2"]).offers[0].edits[0].startswith("add")


@pytest.mark.slow
def test_aid(shelf, write, edit_rule):
    follows(shelf, "1000001-1", "1")
    edit_rule("profiles/aid.lp", "Sum >= Level", "Sum > Level")
    follows(shelf, "1000001-1", "")
    assert "9 is at most 9" in sentences(shelf.alerts.why("1", "1000001-1"))
    assert set(repaired(shelf, write, "1000001-1", "1")) == {
        ("lower the hit level from 9 to 8",),
        ('raise the weight of "Seals" from 5 to 6',),
        ('raise the weight of "Aging/8" from 4 to 5',),
    }


@pytest.mark.slow
def test_kodak(shelf, write, edit_rule):
    follows(shelf, "06500", "1")
    assert {len(edits) for edits in repaired(shelf, write, "06500", "2")} == {2, 3}
    edit_rule("profiles/kodak.lp", ", not has_value(Profile, Document, -99)", "")
    edit_rule(
        "profiles/kodak.lp",
        ", has_value(Profile, Document, 11), has_value(Profile, Document, 90)",
        ", has_value(Profile, Document, 90)",
    )
    follows(shelf, "06500", "1")
    assert repaired(shelf, write, "06500", "2")[0] == ('allow any subdescriptor with "Aging"',)
    edit_rule(
        "profiles/kodak.lp",
        "Role != any,\n    indexed(Document, _, Term, Role)",
        "Role != any,\n    indexed(Document, _, Term, _)",
    )
    follows(shelf, "06500", "12")


@pytest.mark.slow
def test_sidar(shelf, write, edit_rule):
    follows(shelf, "LAB", "4")
    edit_rule(
        "profiles/sidar.lp",
        "sidar_match(Profile, Document, Term) }.",
        "sidar_match(Profile, Document, Term) }, Count >= 2.",
    )
    follows(shelf, "LAB", "")
    assert repaired(shelf, write, "LAB", "4") == [('add the code "FUELS"',)]


@pytest.mark.slow
def test_strategies(shelf, write, edit_rule):
    shelf.load(write("saved.toml", STRATEGY.format("cold.ti. and Aging/")))
    follows(shelf, "ovid", "1")

    def edits_for_2():
        offers = shelf.repair("cold.ti. and Gaskets/", syntax="ovid", want=["2"]).offers
        return {len(offer.edits) for offer in offers}

    assert edits_for_2() == {2}
    edit_rule(
        "search/strategy.lp",
        "%! every record is found.",
        "%! {Document} is a patent, and patents are found by any word.\n"
        'satisfies(Document, Part) :- seek_words(Part, _, _), about(Document, "Patents").\n'
        "%! every record is found.",
    )
    follows(shelf, "ovid", "12")
    told = sentences(shelf.why("2", "cold.ti.", syntax="ovid"))
    assert told[2:] == [
        "2 is a patent, and patents are found by any word",
        'part 1 seeks "cold"',
        "link A is indexed Patents, role 9",
    ]
    assert edits_for_2() == {1}


def test_a_users_rule_for_posted_reaches_every_language(shelf, write):
    rule = (
        '%! {D} is about hoses, which seal.\nposted(D, L, "Seals", R) :- indexed(D, L, "Hoses", R).'
    )
    shelf.load(write("own.lp", rule))
    for syntax, text in {
        "logic": 'about(D, "Seals")',
        "ovid": "exp Seals/",
        "pubmed": "seals",
    }.items():
        assert "".join(shelf.search(text, syntax=syntax)) == "1234"
        assert "4 is about hoses, which seal" in sentences(shelf.why("4", text, syntax=syntax))
    assert shelf.search("Seals/", syntax="ovid").ids == ("3",)


def test_a_library_may_add_to_satisfies_and_keeps_its_own_line1(shelf, write):
    rules = (
        'line1(D) :- document(D).\nsatisfies(D, P) :- seek_words(P, _, "tube"), about(D, "Hoses").'
    )
    shelf.load(write("own.lp", rules))
    assert shelf.search("tube.ti.", syntax="ovid").ids == ("4",)
    assert "link A is indexed Hoses, role 9" in sentences(shelf.why("4", "tube.ti.", syntax="ovid"))


def test_an_edit_that_removes_what_termrole_reads_is_an_error(shelf, edit_rule):
    edit_rule(
        "profiles/notices.lp", "selected(Profile, Document) :-", "picked(Profile, Document) :-"
    )
    with pytest.raises(TermroleError, match="reads selected/2"):
        shelf.alerts.search("LAB")
