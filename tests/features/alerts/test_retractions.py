"""A reader who was sent a paper hears of its retraction, once."""

import json
from email import message_from_bytes, policy

import pytest

from amended_records import NOTICE, PAPER, RETRACTED, TITLE, medline, vendors

PROFILE = """[[profile]]
recipient = "ward"
email = "ward@example.org"
name = "moss"
query = 'word(D, title, _, "moss")'
"""


@pytest.fixture
def alert(library):
    """Run the alert, and give the documents of its notices and of its word of retractions."""

    def alert(**options):
        report = library.alerts.run(**options)
        return [n.document for n in report.notices], [n.document for n in report.retractions]

    return alert


@pytest.fixture
def blocked(write):
    """An outbox that cannot be written to, as a file stands in its way."""
    return write("in-the-way", "")


def test_the_reader_hears_once(library, load, alert, run, tmp_path):
    load(PROFILE, PAPER)
    assert alert() == (["7"], [])
    load(RETRACTED + medline(9, "Moss for gout", "PT  - Retracted Publication"))
    rehearsed = run("alert", "--dry-run", "--format", "json", "-L", library.path).out
    assert [(n["document"], n["kind"], n["mark"]) for n in json.loads(rehearsed)] == [
        ("7", "retraction", "[RETRACTED]"),
        ("9", "match", "[RETRACTED]"),
    ]
    assert run("alert", "-L", library.path).out.endswith(
        "\n1 notice and word of 1 retraction delivered\n"
    )
    folder = tmp_path / "outbox" / "ward"
    for pattern in ("*-2.txt", "*-2.html", "feed.atom"):
        (file,) = folder.glob(pattern)
        assert file.read_text().count("[RETRACTED]") == (3 if pattern == "feed.atom" else 2)
        assert "retracted: see Bog Med. 2024;7:1." in file.read_text()
    mail = message_from_bytes(next(folder.glob("*-2.eml")).read_bytes(), policy=policy.default)
    assert mail["Subject"] == "1 retraction and 1 new document for ward"

    library.undo()
    assert alert() == ([], [])
    load(RETRACTED, NOTICE, medline(9, "Moss for gout", "PT  - Retracted Publication"))
    assert alert(everything=True) == ([], [])
    assert {row.sent for row in library.alerts.feedback().precision} == {2}


def test_the_profile_and_the_match_are_not_needed(library, load, alert, tmp_path):
    load(PROFILE, PAPER)
    alert()
    library.alerts.remove("moss")
    load(NOTICE)
    assert alert() == ([], ["7"])
    assert list((tmp_path / "outbox" / "ward").glob("*-2.eml"))


@pytest.mark.slow
def test_word_outlasts_a_merge_and_its_undoing(library, load, alert):
    load(PROFILE, vendors(TITLE))
    ((old,), _) = alert()
    load(RETRACTED)
    assert alert() == ([], ["7"])
    library.undo()
    load(f"id,title,publication_types\n{old},{TITLE},Retracted\n")
    assert library.documents([old])[0].retracted
    assert alert(everything=True) == ([], [])


def test_a_paper_that_was_sent_under_two_ids_is_told_of_once(library, load, alert):
    load(PROFILE, vendors(TITLE), medline(7, "Moss, ahead of print", revised=2019))
    assert len(alert()[0]) == 2
    load(RETRACTED)
    assert alert() == ([], ["7"])
    assert alert() == ([], [])


def test_a_notice_that_waited_carries_the_mark_itself(library, load, alert, blocked):
    load(PROFILE, PAPER)
    assert library.alerts.run(outbox=blocked).failures
    load(RETRACTED)
    report = library.alerts.run()
    assert ([n.mark for n in report.notices], report.retractions) == (["[RETRACTED]"], ())
    assert alert() == ([], [])


@pytest.mark.slow
def test_word_that_fails_is_tried_again_while_it_is_true(library, load, alert, blocked):
    load(PROFILE, PAPER)
    alert()
    load(RETRACTED)
    assert library.alerts.run(outbox=blocked).failures
    library.undo()
    assert alert(dry_run=True) == alert() == ([], [])
    load(NOTICE)
    assert library.alerts.run(outbox=blocked).failures
    library.alerts.remove("moss")
    assert alert() == ([], ["7"])
    assert alert() == ([], [])
