"""Commands that search, and say why."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Literal

import typer

import termrole
from termrole.cli import options, profile_hits
from termrole.cli.id_lists import as_known_now, document_ids, fetched_first, retracted_among
from termrole.cli.options import is_profile, question_from
from termrole.cli.repair import line_table
from termrole.cli.terminal import say, say_json, tell, warn
from termrole.errors import InputError
from termrole.logic.limits import DEFAULT_SECONDS
from termrole_loader.text.identifiers import document_id

TEXT_LIMIT = 20
NO_COUNTS = "PubMed's own counts are not given for a profile"


def search(
    context: typer.Context,
    query: options.Question = None,
    file: options.QuestionFile = None,
    profiles: Annotated[
        list[str] | None,
        typer.Option("--profile", help="Use a profile as the question. Repeat it to run several."),
    ] = None,
    format: Annotated[
        Literal["text", "ids", "json", "csv", "ris"], typer.Option(help="The form of the output.")
    ] = "text",
    limit: Annotated[
        int | None,
        typer.Option(min=0, help=f"List this many. Default: {TEXT_LIMIT} as text, otherwise all."),
    ] = None,
    syntax: options.Syntax = "logic",
    want: options.Want = None,
    show_rules: Annotated[
        bool, typer.Option("--show-rules", help="Print the question as rules, and do not run it.")
    ] = False,
    kodak: options.Kodak = "logic",
    engine: options.Engine = "auto",
    machine: options.Machine = None,
    master: options.Master = None,
    online: options.Online = False,
    strict: options.Strict = False,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
    library: options.LibraryPath = None,
) -> None:
    """Find the documents that match a question."""
    from termrole.features.search import exports
    from termrole.features.search.documents import with_marks

    names = list(dict.fromkeys(profiles or ()))
    if show_rules and names:
        raise InputError("--show-rules is for a question, not for a profile")
    if show_rules:
        _show_rules(question_from(query, file), syntax)
        return
    if len(names) > 1 and (want or format not in profile_hits.FORMATS):
        raise InputError("--want, csv and ris are for one list of hits; give one --profile")
    opened = context.with_resource(termrole.Library(library))
    want, nowhere = (
        fetched_first(opened, document_ids(want)) if online else (document_ids(want), [])
    )
    want = as_known_now(opened.path, want)
    limit = TEXT_LIMIT if limit is None and format == "text" else limit
    if is_profile(names[0] if names else None, query, file):
        warn([NO_COUNTS] if online else [])
        answers = {
            name: opened.alerts.search(
                name,
                kodak=kodak,
                engine=engine,
                machine=machine,
                master=master,
                time_limit=time_limit,
            )
            for name in names
        }
        if len(answers) > 1:
            profile_hits.list_each(opened, answers, format, limit)
            return
        (hits,) = answers.values()
    else:
        question = question_from(query, file)
        hits = opened.search(
            question,
            syntax=syntax,
            engine=engine,
            machine=machine,
            master=master,
            strict=strict,
            time_limit=time_limit,
            want=want if online or format in ("text", "json") else None,
            online=online,
        )
    warn(hits.warnings)
    missed = [document for document in want if document not in hits.ids]
    present = opened.documents(missed) if missed else []
    marks = {document.id: document.mark for document in present if document.mark}
    absent = sorted(set(missed) - {document.id for document in present}, key=missed.index)
    want, missed = ([d for d in own if d not in absent] for own in (want, missed))
    absent += nowhere
    lost = f"; missed: {with_marks(missed, marks)}" if missed else ""
    lost += f"; not in the library: {' '.join(absent)}" if absent else ""
    if lost and format not in ("text", "json"):
        warn([f"wanted, but {lost[2:]}"])
    ids = hits.ids[:limit]
    if format == "ids":
        if retracted := retracted_among(opened.path, ids):
            warn([f"retracted: {' '.join(retracted)}"])
        say("".join(f"{document}\n" for document in ids), end="")
        return
    documents = opened.documents(ids) if ids else []
    if len(documents) < len(ids):
        tell("warning: some answers are not documents of the library; --format ids lists them")
    if format == "json":
        found = {"count": len(hits), "engine": hits.engine, "hits": list(map(asdict, documents))}
        found |= {"lines": list(map(asdict, hits.lines))} if hits.lines else {}
        found |= {"errs": hits.errs} if hits.errs else {}
        found |= {"absent": absent} if absent else {}
        say_json(found | ({"missed": missed} if want or absent else {}))
    elif format == "text":
        if len(hits.lines) > 1 or (online and hits.lines):
            say(line_table(hits.lines, want))
        if want:
            say(f"{len(want) - len(missed)} of {len(want)} wanted documents found{lost}")
        elif absent:
            say(f"wanted, but {lost[2:]}")
        say(profile_hits.tally(hits, len(ids)))
        say(exports.as_text(documents), end="")
    else:
        say(exports.as_csv(documents) if format == "csv" else exports.as_ris(documents), end="")


def _show_rules(given: str | Path, syntax: str) -> None:
    from termrole.languages.question import Question

    question = Question.of(given, syntax)
    warn([str(replace(note.fault, text="")) for note in question.rules.notes])
    say(question.as_logic())


def why(
    document: Annotated[
        str,
        typer.Argument(metavar="DOC", help="An id, a report's code or number, or a query's row."),
    ],
    query: options.Question = None,
    file: options.QuestionFile = None,
    profile: options.Profile = None,
    format: options.TextOrJson = "text",
    full: Annotated[bool, typer.Option("--full", help="Show every step, bookkeeping too.")] = False,
    quote: Annotated[
        bool, typer.Option("--quote", help="Show the card or record line that each step cites.")
    ] = False,
    syntax: options.Syntax = "logic",
    kodak: options.Kodak = "logic",
    online: options.Online = False,
    strict: options.Strict = False,
    time_limit: options.TimeLimit = DEFAULT_SECONDS,
    library: options.LibraryPath = None,
) -> None:
    """Prove that a document matches, or show why not. With no question, show its records."""
    opened, document = termrole.Library(library), document_id(document)
    if is_profile(profile, query, file):
        if online:
            (document,), _ = fetched_first(opened, [document])
            warn([NO_COUNTS])
        explanation = opened.alerts.why(
            document, profile, kodak=kodak, full=full, quote=quote, time_limit=time_limit
        )
    else:
        question = "copies(D, _)" if query is None and file is None else question_from(query, file)
        explanation = opened.why(
            document,
            question,
            syntax=syntax,
            full=full,
            quote=quote,
            strict=strict,
            time_limit=time_limit,
            online=online,
        )
    warn(explanation.warnings)
    if format == "json":
        say_json(asdict(explanation))
    else:
        say(explanation)
