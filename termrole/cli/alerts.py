"""Commands for current awareness."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, astuple
from pathlib import Path
from typing import Annotated, Literal

import typer

import termrole
from termrole.cli import options
from termrole.cli.id_lists import as_known_now
from termrole.cli.options import LibraryPath, TextOrJson
from termrole.cli.terminal import say, say_json, say_table, tell, warn
from termrole.logic.garbage import without_collection
from termrole.logic.limits import DEFAULT_SECONDS
from termrole_loader.text.strings import counted

profile = typer.Typer(
    help="Look after profiles. `load` adds and replaces them.", no_args_is_help=True
)
feedback = typer.Typer(help="Record readers' ratings, and learn from them.", no_args_is_help=True)

Name = Annotated[str, typer.Argument(metavar="PROFILE", help="Its id or name.")]


@without_collection()
def alert(
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Record and send nothing.")] = False,
    everything: Annotated[bool, typer.Option("--all", help="Look at old documents too.")] = False,
    format: Annotated[
        Literal["text", "cards", "json"],
        typer.Option(help="A summary, the notices, or their data."),
    ] = "text",
    outbox: Annotated[
        Path | None,
        typer.Option(help="Where notices are written. Default: outbox, beside the library."),
    ] = None,
    smtp: Annotated[
        str | None,
        typer.Option(metavar="HOST[:PORT]", help="The mail server. Default: $TERMROLE_SMTP."),
    ] = None,
    sender: Annotated[
        str | None,
        typer.Option("--from", help="The sender's address. Default: $TERMROLE_MAIL_FROM."),
    ] = None,
    bulletin: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="The bulletin on Kodak's notices.")
    ] = None,
    kodak: options.Kodak = "logic",
    engine: options.Engine = "auto",
    machine: options.Machine = None,
    master: options.Master = None,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
    library: LibraryPath = None,
) -> None:
    """Send each reader what is new to them, with the reason."""
    report = termrole.Library(library).alerts.run(
        dry_run=dry_run,
        everything=everything,
        kodak=kodak,
        engine=engine,
        machine=machine,
        master=master,
        outbox=outbox,
        smtp=smtp,
        sender=sender,
        bulletin=bulletin,
        cards=format == "cards",
        time_limit=time_limit,
    )
    warn(report.warnings)
    entries = (*report.retractions, *report.notices)
    if format == "json":
        say_json([vars(entry) for entry in entries])
    elif format == "cards":
        say(report.cards, end="")
    elif dry_run:
        say_table(
            [(n.recipient, f"{n.document} {n.mark}".strip(), n.profile, n.reason) for n in entries]
        )
        say(f"{_amount(entries)} would be sent")
    else:
        sent = defaultdict(list)
        for entry in (entry for entry in entries if entry.delivered):
            sent[entry.recipient].append(entry)
        say_table([(recipient, _amount(own)) for recipient, own in sent.items()])
        say(f"{_amount([entry for entry in entries if entry.delivered])} delivered")
    for failure in report.failures:
        tell(failure)
    if report.failures:
        raise typer.Exit(1)


def _amount(entries: Sequence["termrole.Notice"]) -> str:
    retractions = sum(entry.kind == "retraction" for entry in entries)
    notices = counted(len(entries) - retractions, "notice")
    return f"{notices} and word of {counted(retractions, 'retraction')}" if retractions else notices


@profile.command("list")
def list_profiles(format: TextOrJson = "text", library: LibraryPath = None) -> None:
    """List the profiles."""
    found = termrole.Library(library).alerts.profiles()
    if format == "json":
        say_json(list(map(asdict, found)))
    else:
        rows = [
            (p.id, p.kind, p.recipient, p.owner, p.email, "paused" if p.paused else "")
            for p in found
        ]
        say_table([("profile", "kind", "recipient", "name", "email", ""), *rows])


@profile.command()
def pause(name: Name, library: LibraryPath = None) -> None:
    """Stop a profile's notices."""
    termrole.Library(library).alerts.pause(name)
    say(f"{name}: paused")


@profile.command()
def resume(name: Name, library: LibraryPath = None) -> None:
    """Start a paused profile again."""
    termrole.Library(library).alerts.resume(name)
    say(f"{name}: resumed")


@profile.command()
def remove(name: Name, library: LibraryPath = None) -> None:
    """Take a profile out of the library."""
    termrole.Library(library).alerts.remove(name)
    say(f"{name}: removed")


@profile.command()
def check(library: LibraryPath = None) -> None:
    """Report unknown terms, incomplete conjunctions and the like."""
    say("\n".join(termrole.Library(library).alerts.check()) or "nothing to report")


@profile.command()
def who_knows_what(format: TextOrJson = "text", library: LibraryPath = None) -> None:
    """List each term of interest with the people who have it in a profile."""
    listing = termrole.Library(library).alerts.who_knows_what()
    if format == "json":
        say_json(listing)
    else:
        say_table([(term, "; ".join(people)) for term, people in listing.items()])


@feedback.command()
def rate(
    recipient: Annotated[str, typer.Argument(help="The reader's id.")],
    document: Annotated[str, typer.Argument(help="The document's id.")],
    rating: Annotated[
        str, typer.Argument(help="ordered, interest, marginal, no-interest or relevant.")
    ],
    term: Annotated[list[str] | None, typer.Option(help="A term that the reader blames.")] = None,
    comment: Annotated[str, typer.Option(help="The reader's remark.")] = "",
    library: LibraryPath = None,
) -> None:
    """Record one rating."""
    opened = termrole.Library(library)
    opened.alerts.rate(recipient, document, rating, terms=term or (), comment=comment)
    as_known_now(opened.path, [document])
    say("recorded")


@feedback.command()
def report(format: TextOrJson = "text", library: LibraryPath = None) -> None:
    """Show precision by profile and month, recall, and the terms to blame."""
    found = termrole.Library(library).alerts.feedback()
    if format == "json":
        say_json(asdict(found))
        return
    rows = [
        (p.profile, p.month, p.sent, *_with_shares(p.ratings), _percent(p.precision))
        for p in found.precision
    ]
    ratings = ("ordered", "interest", "marginal", "no interest")
    say_table([("profile", "month", "sent", *ratings, "precision"), *rows])
    if found.recall:
        say()
        recalls = [
            (r.recipient, r.relevant, *map(_percent, (r.recall, r.precision, r.product)))
            for r in found.recall
        ]
        say_table([("recipient", "relevant", "recall", "precision", "product"), *recalls])
    if found.blame:
        say()
        blames = map(astuple, found.blame)
        say_table([("profile", "term to blame", "no interest", "of interest", "change"), *blames])
    if found.comments:
        say()
        say_table([("recipient", "document", "comment"), *found.comments])


def _percent(share: float | None) -> str:
    return "-" if share is None else f"{share:.1%}"


def _with_shares(counts: tuple[int, ...]) -> list[str]:
    return [f"{count} ({count / sum(counts):.1%})" if count else "0" for count in counts]
