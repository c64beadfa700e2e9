"""Commands that run a program for its tables, with a library or without."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

import termrole
from termrole.cli import options
from termrole.cli.options import library_at
from termrole.cli.terminal import say, say_json, say_table, warn
from termrole.errors import InputError
from termrole.logic.limits import DEFAULT_SECONDS
from termrole_loader.text.strings import counted
from termrole_loader.values import Row

if TYPE_CHECKING:
    from termrole.features.search.tables import ResultTable


def query(
    context: typer.Context,
    program: Annotated[
        str | None, typer.Argument(metavar="[PROGRAM]", help="Rules, or just conditions.")
    ] = None,
    file: Annotated[
        Path | None, typer.Option("--file", "-f", help="Read the program from a file.")
    ] = None,
    format: Annotated[
        Literal["text", "csv", "json"], typer.Option(help="The form of the output.")
    ] = "text",
    sort: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="A name or number; -COLUMN for greatest first."),
    ] = None,
    limit: Annotated[
        int | None, typer.Option(min=0, help="List this many rows of each table.")
    ] = None,
    engine: options.Engine = "auto",
    machine: options.Machine = None,
    master: options.Master = None,
    strict: options.Strict = False,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
    library: options.LibraryPath = None,
) -> None:
    """Run a program on the library, and list the tables that it shows."""
    from termrole.features.search.exports import csv_text

    if (program is None) == (file is None):
        raise InputError("give one program: as an argument, or with --file")
    found = library_at(context, library).query(
        file or program or "",
        engine=engine,
        machine=machine,
        master=master,
        strict=strict,
        time_limit=time_limit,
    )
    warn(found.warnings)
    listed = list(
        zip(found.tables, (rows[:limit] for rows in _sorted(found.tables, sort)), strict=True)
    )
    if format == "json":
        say_json(
            {
                t.name: [row for u, rows in listed if u.name == t.name for row in rows]
                for t in found.tables
            }
        )
    elif format == "csv" and len(listed) > 1:
        names = ", ".join(f"{table.name}/{len(table.columns)}" for table in found.tables)
        raise InputError(f"a CSV file holds one table; choose one of {names} with #show")
    for number, (table, rows) in enumerate(listed if format != "json" else ()):
        if format == "csv":
            say(csv_text([table.columns, *rows]), end="")
            continue
        cut = f", {len(rows):,} listed" if len(rows) < len(table.rows) else ""
        say(("\n" if number else "") + f"{table.name}: {counted(len(table.rows), 'row')}{cut}")
        say_table([table.columns, *rows] if rows and table.columns else [])


def _sorted(tables: Sequence["ResultTable"], sort: str | None) -> Iterator[list[Row]]:
    """A table that lacks the column keeps its order."""
    from termrole.logic.arithmetic import encode

    wanted = (sort or "").removeprefix("-").lower()
    places = [
        {key: n for n, c in enumerate(t.columns) for key in (c.lower(), str(n + 1))} for t in tables
    ]
    if sort and not any(wanted in own for own in places):
        names = dict.fromkeys(column for table in tables for column in table.columns)
        raise InputError(f'there is no column "{sort}"; the columns are {", ".join(names)}')
    for table, own in zip(tables, places, strict=True):
        if not sort or (place := own.get(wanted)) is None:
            yield table.rows
        else:
            yield sorted(
                table.rows, key=lambda row: encode(row[place]), reverse=sort.startswith("-")
            )


def evaluate(
    file: Annotated[Path, typer.Argument(metavar="FILE.lp", help="A program in clingo's syntax.")],
    format: options.TextOrJson = "text",
    engine: options.Engine = "auto",
    machine: options.Machine = None,
    master: options.Master = None,
    strict: options.Strict = False,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
) -> None:
    """Run any logic program. No library is needed."""
    from termrole.logic.syntax import Atom

    result = termrole.evaluate(
        file, engine=engine, machine=machine, master=master, strict=strict, time_limit=time_limit
    )
    warn(result.warnings)
    if format == "json":
        say_json(result.relations)
    else:
        say(
            "".join(f"{Atom(n, row)}.\n" for n, rows in result.relations.items() for row in rows),
            end="",
        )
