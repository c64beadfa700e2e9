"""Repair a question, and count a strategy's lines."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

import termrole
from termrole.cli import options
from termrole.cli.id_lists import document_ids
from termrole.cli.options import is_profile, question_from
from termrole.cli.terminal import say, say_json, warn
from termrole.logic.limits import DEFAULT_SECONDS

if TYPE_CHECKING:
    from termrole.features.search.hits import LineCount

WIDTH = 76


def line_table(lines: Sequence["LineCount"], want: Sequence[str]) -> str:
    """A table of a strategy's lines, with the hits and the wanted documents that each finds."""
    from termrole.features.search.hits import BOUNDS

    online = any(line.pubmed for line in lines)
    asked = ("PubMed" if online else "", "wanted" if online and want else "")
    rows = [("line", "hits", "wanted" if want else "", *asked, "search")]
    for line in lines:
        text = line.text if len(line.text) <= WIDTH else f"{line.text[: WIDTH - 4]} ..."
        wanted = f"{len(line.wanted)}/{len(want)}" if want else ""
        there = f"{len(line.pubmed.wanted)}/{len(want)}" if line.pubmed and want else ""
        hits = f"{BOUNDS[line.errs]}{line.hits:,}"
        rows.append((line.label, hits, wanted, str(line.pubmed or ""), there, text))
    widths = [max(len(row[column]) for row in rows) for column in range(5)]
    return "".join(
        "  ".join([*(cell.rjust(w) for cell, w in zip(row, widths, strict=False) if w), row[-1]])
        + "\n"
        for row in rows
    )


def repair(
    query: options.Question = None,
    file: options.QuestionFile = None,
    profile: options.Profile = None,
    want: options.Want = None,
    avoid: Annotated[
        list[str] | None, typer.Option(metavar="DOC...", help="Documents that must stay out.")
    ] = None,
    format: options.TextOrJson = "text",
    syntax: options.Syntax = "logic",
    online: options.Online = False,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
    library: options.LibraryPath = None,
) -> None:
    """Find the smallest edits that make a question find the documents it misses."""
    found = termrole.Library(library).repair(
        None if is_profile(profile, query, file) else question_from(query, file),
        want=document_ids(want),
        avoid=document_ids(avoid),
        profile=profile,
        syntax=syntax,
        time_limit=time_limit,
        online=online,
    )
    warn(found.warnings)
    if format == "json":
        say_json(asdict(found))
    else:
        say(found)
