"""Commands that fetch from NLM."""

import sys
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import asdict
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import termrole
from termrole.cli import options
from termrole.cli.id_lists import file_or_text
from termrole.cli.terminal import progress_bars, say, say_json, tell, warn
from termrole.errors import InputError
from termrole.features.fetch.results import no_record

if TYPE_CHECKING:
    from termrole.features.fetch.api import Fetcher
    from termrole.features.fetch.results import Fetched

app = typer.Typer(help="Fetch MeSH and papers from NLM, over the network.", no_args_is_help=True)

Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask before a very large download.")]


@app.command()
def mesh(
    year: Annotated[int | None, typer.Option(help="The edition. Default: the latest.")] = None,
    supplement: Annotated[
        bool, typer.Option("--supplement", help="Load the supplementary concepts too.")
    ] = False,
    format: options.TextOrJson = "text",
    library: options.LibraryPath = None,
) -> None:
    """Load MeSH: descriptors, qualifiers and pharmacological actions."""
    _show(_run(library, lambda fetch: fetch.mesh(year, supplement=supplement)), format)


@app.command()
def papers(
    ids: Annotated[
        list[str],
        typer.Argument(metavar="ID...", help="PMIDs, DOIs, PubMed addresses, or files of them."),
    ],
    similar: Annotated[bool, typer.Option("--similar", help="Add similar articles.")] = False,
    citing: Annotated[bool, typer.Option("--citing", help="Add those that cite them.")] = False,
    cited: Annotated[bool, typer.Option("--cited", help="Add those that they cite.")] = False,
    yes: Yes = False,
    format: options.TextOrJson = "text",
    library: options.LibraryPath = None,
) -> None:
    """Load papers from PubMed."""
    given, links = map(file_or_text, ids), {"similar": similar, "citing": citing, "cited": cited}
    fetched = _run(library, lambda fetch: fetch.papers(*given, **links), yes)
    absent = no_record(fetched.absent)
    if not fetched.ids:
        raise InputError(absent)
    _show(fetched, format)
    warn([absent] if fetched.absent else [])


@app.command()
def search(
    query: Annotated[
        str | None, typer.Argument(metavar="[QUERY]", help="A strategy, such as 'asthma[mh]'.")
    ] = None,
    file: options.QuestionFile = None,
    syntax: Annotated[
        Literal["pubmed", "ovid"], typer.Option(help="The language of the strategy.")
    ] = "pubmed",
    yes: Yes = False,
    format: options.TextOrJson = "text",
    library: options.LibraryPath = None,
) -> None:
    """Run a strategy on PubMed, and load all that it finds."""
    if (query is None) == (file is None):
        raise InputError("give one strategy: as an argument, or with --file")
    strategy = options.question_from(query, file)
    _show(_run(library, lambda fetch: fetch.search(strategy, syntax=syntax), yes), format)


@app.command()
def updates(
    since: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="Reach back to this day.")
    ] = None,
    yes: Yes = False,
    format: options.TextOrJson = "text",
    library: options.LibraryPath = None,
) -> None:
    """Load what is new or revised for the profiles since the last time."""
    try:
        day = None if since is None else date.fromisoformat(since)
    except ValueError:
        raise InputError(f'--since takes a day such as 2025-03-31, found "{since}"') from None
    _show(_run(library, lambda fetch: fetch.updates(day), yes), format)


@app.command()
def baseline(
    yes: Yes = False, format: options.TextOrJson = "text", library: options.LibraryPath = None
) -> None:
    """Load all of PubMed from its baseline and daily files, or catch up with them."""
    _show(_run(library, lambda fetch: fetch.baseline(), yes), format)


def _run(
    library: Path | None, fetch: Callable[["Fetcher"], "Fetched"], yes: bool = False
) -> "Fetched":
    def confirm(cost: str) -> bool:
        if yes:
            tell(f"{cost.replace('would', 'will')}.")
            return True
        if not sys.stdin or not sys.stdin.isatty():
            raise InputError(f"{cost}. To go ahead, give --yes")
        shown.close()  # the bars would write over the question
        bars.clear()
        return typer.confirm(f"{cost}. Go ahead?", err=True)

    def progress(task: str, share: float) -> None:
        if not bars:
            bars.append(shown.enter_context(progress_bars()))
        bars[0](task, share)

    bars: list[Callable[[str, float], None]] = []
    with ExitStack() as shown:
        return fetch(termrole.Library(library).fetch.using(progress=progress, confirm=confirm))


def _show(fetched: "Fetched", format: str) -> None:
    warn(fetched.warnings)
    if format == "json":
        say_json(asdict(fetched))
        return
    if fetched.translation:
        say(f"PubMed searched for: {fetched.translation}")
    say(fetched)
