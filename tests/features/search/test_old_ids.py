"""The id that a document had before a merge works wherever an id is given."""

import pytest

from amended_records import PAPER, TITLE, medline, vendors
from termrole import InputError

PROFILE = """[[profile]]
recipient = "ward"
name = "moss"
query = 'word(D, title, _, "moss")'
"""
GOUT = 'word(D, title, _, "gout")'


@pytest.fixture
def old(library, load):
    """The id under which a paper was sent, before PubMed's record made it 7."""
    load(PROFILE, vendors(TITLE), medline(1, "Tea for gout"))
    (notice,) = library.alerts.run().notices
    load(PAPER)
    return notice.document


def test_questions_take_an_old_id(library, run, old):
    note = f"{old} is now known as 7"
    for found in (library.why(old, "document(D)"), library.alerts.why(old, "moss")):
        assert (found.document, found.matched, found.warnings) == ("7", True, (note,))
    assert [document.id for document in library.documents([1, old, "none"])] == ["1", "7"]
    hits = library.search("moss[ti]", syntax="pubmed", want=[old, 7])
    assert (hits.lines[0].wanted, hits.warnings) == (("7",), (note,))
    listed = run("search", "--profile", "moss", "--want", old, "-L", library.path)
    assert listed.out.startswith("1 of 1 wanted documents found\n")
    assert listed.err == f"warning: {note}\n"
    repairs = library.repair(GOUT, want=[old])
    assert (repairs.missed, repairs.warnings) == (("7",), (note,))
    with pytest.raises(InputError, match=f"both wanted and avoided; {note}"):
        library.repair(GOUT, want=[7], avoid=[old])


@pytest.mark.slow
def test_the_latest_rating_counts_under_whichever_id(library, load, old):
    def ratings():
        return {(row.sent, row.ratings) for row in library.alerts.feedback().precision}

    library.alerts.rate("ward", 7, "ordered", comment="useful")
    assert ratings() == {(1, (1, 0, 0, 0))}
    assert library.alerts.feedback().comments == (("ward", "7", "useful"),)
    assert load("recipient,document,rating\nward,7,4\n").warnings == ()
    assert ratings() == {(1, (0, 0, 0, 1))}
    library.alerts.rate("ward", old, "ordered", comment="useful")
    assert ratings() == {(1, (1, 0, 0, 0))}
    library.alerts.rate("ward", 7, "relevant")
    assert [(row.relevant, row.recall) for row in library.alerts.feedback().recall] == [(1, 1)]


def test_a_rating_stays_with_its_notice_when_the_merge_is_undone(library, old):
    library.alerts.rate("ward", 7, "marginal")
    library.undo()
    assert {row.ratings for row in library.alerts.feedback().precision} == {(0, 0, 1, 0)}


def test_a_feed_shows_the_merged_document(library, load, old, tmp_path):
    load(medline(2, "Moss again"))
    library.alerts.run()
    feed = (tmp_path / "outbox" / "ward" / "feed.atom").read_text()
    assert f"<title>{TITLE}</title>" in feed
    assert f"/ward/{old}</id>" in feed  # so that a feed reader does not show it as new
    assert "https://pubmed.ncbi.nlm.nih.gov/7" in feed


def test_a_circulation_list_may_have_an_old_id(library, load):
    profiles = (PROFILE.replace("ward", reader) for reader in ("1000001", "1000002"))
    load(*profiles, PAPER, f"id,title,pmid\nR-1,{TITLE},7\n", "C R-1      1000001\n")
    assert [notice.recipient for notice in library.alerts.run().notices] == ["1000002"]
    assert "1000001 is on the circulation list of 7" in str(library.alerts.why(7, "1000001"))
