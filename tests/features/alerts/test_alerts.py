"""Runs, the ledger, delivery and feedback."""

import email
import email.policy
import json
import socket
import ssl
from contextlib import contextmanager

import pytest
import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult
from lxml import etree, html

from helpers import article, pubmed
from termrole import InputError
from termrole.features.alerts import runs


def profile(recipient, term="Liver", name="liver"):
    address = f"{recipient}@example.org" if recipient.isalpha() else "x@example.org"
    keys = f"recipient = '{recipient}'\nemail = '{address}'\nname = '{name}'"
    return f"[[profile]]\n{keys}\ngroups = [['{term}']]\n"


def liver(pmid, title="On the liver", **options):
    return article(pmid, title, [("D1", "Liver", [])], **options)


def sent(library, **options):
    return [(n.recipient, n.document) for n in library.alerts.run(**options).notices]


def test_each_reader_gets_each_document_once(library, load):
    load(profile("a") + profile("a", name="second"), pubmed(liver(1), article(2, revised=2019)))
    assert sent(library, dry_run=True) == sent(library) == [("a", "1")]
    assert sent(library) == []
    load(pubmed(liver(1, revised=2021), liver(2), liver(3)), profile("b"))  # 2 gains its headings
    assert sent(library) == [("a", "2"), ("a", "3"), ("b", "1"), ("b", "2"), ("b", "3")]
    assert "was already sent to a" in library.alerts.why("1", "a/second").tree.sentence
    load(profile("c"))
    assert sent(library) == []
    assert "alert --all" in library.alerts.why("1", "c").tree.sentence
    assert sent(library, everything=True) == [("c", "1"), ("c", "2"), ("c", "3")]


def test_a_dry_run_leaves_nothing_behind(library, load, tmp_path):
    load(profile("a"), pubmed(liver(1)))
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    assert "On the liver" in library.alerts.run(dry_run=True).cards
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_profiles_are_replaced_paused_and_removed(library, load, run):
    load(profile("a", "Kidney") + profile("b"), pubmed(liver(1)))
    load(profile("a"))
    with pytest.raises(InputError, match="could be any of a/liver, b/liver"):
        library.alerts.pause("liver")
    assert run("profile", "pause", "b").status == 0
    assert sent(library, dry_run=True) == [("a", "1")]
    assert [p["paused"] for p in json.loads(run("profile", "list", "--format", "json").out)] == [
        False,
        True,
    ]
    run("profile", "resume", "b")
    run("profile", "remove", "a/liver")
    assert library.status().profiles == 1
    (notice,) = json.loads(run("alert", "--dry-run", "--format", "json").out)
    keys = ("recipient", "document", "profile", "link", "score", "terms")
    assert [notice[key] for key in keys] == ["b", "1", "liver", None, 1, ["Liver"]]
    load(profile("a"))
    assert library.status().profiles == 2


def test_a_saved_question_that_fails_loses_nothing(library, load):
    runaway = "n(0). n(X+1) :- n(X). hit(D) :- n(_), document(D)."
    load(
        profile("a") + f"[[profile]]\nrecipient = 'b'\nname = 'liver'\nquery = '{runaway}'",
        pubmed(liver(1)),
    )
    report = library.alerts.run(time_limit=0.5)
    assert ([n.recipient for n in report.notices], len(report.failures)) == (["a"], 1)
    load(profile("b"))
    assert sent(library) == [("b", "1")]


def test_the_files_of_a_digest_keep_text_as_text(library, load, tmp_path):
    title = "<script>alert(1)</script> & é"
    load(profile("../<b>"), f"id,title,keywords\n1,{title}\x0e,Liver\n")
    library.alerts.run()
    load("id,title,keywords\n2,Second,Liver\n")
    library.alerts.run()
    (folder,) = (tmp_path / "outbox").iterdir()
    first = {path.suffix: path.read_bytes() for path in folder.glob("*-1.*")}
    page = html.fromstring(first[".html"])
    assert (page.xpath("//script"), page.findtext(".//h3")[:-1]) == ([], title)
    assert title in first[".txt"].decode()
    assert f"TI  - {title}" in first[".ris"].decode()
    message = email.message_from_bytes(first[".eml"], policy=email.policy.default)
    assert (message["To"], message["Subject"]) == ("x@example.org", "1 new document for ../<b>")
    feed = etree.parse(folder / "feed.atom")
    assert [t.text[:6] for t in feed.iterfind("{*}entry/{*}title")] == ["Second", title[:6]]


class Mailbox:
    def __init__(self):
        self.messages, self.refused = [], set()

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 no such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(email.message_from_bytes(envelope.content))
        return "250 OK"


@contextmanager
def smtp_server(**options):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    controller = Controller(Mailbox(), hostname="127.0.0.1", port=port, **options)
    controller.start()
    try:
        yield f"127.0.0.1:{port}", controller.handler
    finally:
        controller.stop()


def test_one_bad_address_does_not_stop_the_rest(library, load, run):
    load(profile("a") + profile("b") + profile("c"), pubmed(liver(1)))
    with smtp_server() as (address, mailbox):
        mailbox.refused.add("b@example.org")
        result = run("alert", "--smtp", address)
        assert (result.status, "not delivered to b" in result.err) == (1, True)
        assert "could not be delivered" in library.alerts.why("1", "b").tree.sentence
        mailbox.refused.clear()
        assert run("alert", "--smtp", address).status == run("alert", "--smtp", address).status == 0
    assert [message["To"][0] for message in mailbox.messages] == ["a", "c", "b"]
    load(pubmed(liver(2)))
    assert len(library.alerts.run(smtp=address).failures) == 3  # the server has gone
    assert len(sent(library)) == 3


def test_a_crash_loses_no_notice_and_keeps_its_message_id(library, load, monkeypatch):
    load(profile("a") + profile("b"), pubmed(liver(1)))

    def crash(library, done):
        raise KeyboardInterrupt

    with smtp_server() as (address, mailbox):
        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(runs, "_mark", crash)
            library.alerts.run(smtp=address)
        assert sent(library, smtp=address) == [("a", "1"), ("b", "1")]
    first, again, other = (message["Message-ID"] for message in mailbox.messages)
    assert first == again != other


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::UserWarning")
def test_the_password_goes_only_over_verified_tls_and_is_not_stored(
    library, load, monkeypatch, tmp_path
):
    load(profile("a"), pubmed(liver(1)))
    monkeypatch.setenv("TERMROLE_SMTP_USER", "library")
    monkeypatch.setenv("TERMROLE_SMTP_PASSWORD", "made-up-password")
    logins, authority = [], trustme.CA()
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(context)

    def login(server, session, envelope, mechanism, data):
        logins.append(data.password)
        return AuthResult(success=True)

    with smtp_server(authenticator=login, auth_require_tls=False) as (address, mailbox):
        assert "STARTTLS" in library.alerts.run(smtp=address).failures[0]
    with smtp_server(authenticator=login, tls_context=context, require_starttls=True) as (
        address,
        mailbox,
    ):
        assert "certificate" in library.alerts.run(smtp=address).failures[0]
        assert logins == []
        authority.cert_pem.write_to_path(tmp_path / "authority.pem")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert library.alerts.run(smtp=address).failures == ()
    assert (logins, len(mailbox.messages)) == ([b"made-up-password"], 1)
    assert not any(
        b"made-up-password" in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()
    )


@pytest.mark.slow
def test_kodaks_totals_give_its_percentages(library, load, run):
    ratings = [n for n, total in enumerate((275, 907, 510, 214), 1) for _ in range(total)]
    load(profile("a"), "id,keywords\n" + "".join(f"{n},Liver\n" for n in range(len(ratings))))
    library.alerts.run()
    load("recipient,document,rating\n" + "".join(f"a,{n},{r}\n" for n, r in enumerate(ratings)))
    last = run("feedback", "report").out.splitlines()[4]
    assert [part for part in last.split() if "%" in part] == [
        "(14.4%)",
        "(47.6%)",
        "(26.8%)",
        "(11.2%)",
        "62.0%",
    ]


def test_recall_and_blame(library, load):
    load(
        profile("a"),
        "id,keywords\n1,Liver\n2,Liver;Rats\n3,Liver;Rats\n4,Liver;Diet\n5,Kidney\n6,Liver\n",
    )
    library.alerts.run()
    answers = {
        "1": "Interested",
        "2": "not interested",
        "3": 4,
        "4": "request copy",
        "5": "relevant",
    }
    for document, rating in answers.items():
        library.alerts.rate("a", document, rating)
    found = library.alerts.feedback()
    assert [(p.sent, p.ratings, p.precision) for p in found.precision] == [
        (5, (1, 1, 0, 2), 0.5)
    ] * 4
    assert [(r.recall, r.product) for r in found.recall] == [pytest.approx((2 / 3, 1 / 3))]
    assert [tuple(vars(b).values()) for b in found.blame] == [
        ("a/liver", "Rats", 2, 0, "add it to veto")
    ]
    for arguments, message in (
        (("a", "5", 2), "never sent"),
        (("z", "1", 2), "no recipient"),
        (("a", "1", 7), "1 to 4"),
    ):
        with pytest.raises(InputError, match=message):
            library.alerts.rate(*arguments)


def test_a_record_that_is_loaded_again_unchanged_is_not_new(library, load):
    load(pubmed(liver(1), liver(2)))
    library.alerts.run()
    load(profile("a"), pubmed(liver(2), liver(3)))
    assert sent(library) == [("a", "3")]


def test_older_profile_files_load_again_in_order(library, write):
    first, second = write("a", profile("a") + profile("b")), write("b", profile("a", "Kidney"))
    library.load(first, write("records", pubmed(liver(1))))
    library.load(second)
    library.load(first, second)
    assert sent(library, dry_run=True) == [("b", "1")]
    assert all(file.unchanged for file in library.load(first, second).files)
    library.load(write("c", profile("c", "Kidney")))
    library.load(first)
    assert sent(library, dry_run=True) == [("a", "1"), ("b", "1")]


@pytest.mark.parametrize("sender", ["library@", "Library, Main <lib@example.org>", "a@b\nBcc: c@d"])
def test_a_bad_sender_is_refused_before_anything_is_recorded(library, load, sender):
    load(profile("a"), pubmed(liver(1)))
    with pytest.raises(InputError, match="the sender"):
        library.alerts.run(sender=sender)
