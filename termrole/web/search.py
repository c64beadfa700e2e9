"""Searching, and the reasons for a hit or a miss."""

import json
from dataclasses import asdict
from typing import Any

from flask import Blueprint, Response, render_template, request

from termrole.errors import InputError, TermroleError
from termrole.features.fetch.results import no_record
from termrole.features.search import exports
from termrole.features.search.documents import describe, marks_of, present_ids, renamings
from termrole.features.search.highlights import candidates, marks
from termrole.languages.question import Question
from termrole.reasoner.labels import retired_terms
from termrole.web.context import chosen, given, page_number, question, reading, settings
from termrole_loader.text.identifiers import document_id, document_ids

pages = Blueprint("search", __name__)
PAGE = 20
METHODS = ["GET", "POST"]
EXPORTS = {
    "ris": "application/x-research-info-systems",
    "csv": "text/csv",
    "json": "application/json",
    "ids": "text/plain",
}


def _online() -> bool:
    """Only a form of the workbench's own goes online. A link, which any site may make, does not."""
    return request.method == "POST"


def _wanted() -> list[str]:
    if given("paper"):
        return [document_id(given("paper"))]
    return list(dict.fromkeys(document_ids(given("want"))))


@pages.route("/search", methods=METHODS)
def search() -> tuple[str, int]:
    """The search form and, given a question, one page of its hits."""
    (text, syntax), own, want = question(), settings(), _wanted()
    shown: dict[str, Any] = {"q": text, "syntax": syntax, "want": want, "missed": []}
    if not text.strip():
        return render_template("search.html", **shown), 200
    try:
        if _online():
            fetched = own.library.fetch.wanted(*want)
            shown["absent"] = fetched.absent
            want = shown["want"] = list(fetched.ids)
        hits = own.library.search(
            text, syntax=syntax, want=want, time_limit=own.time_limit, online=_online()
        )
        last = max(1, -(-len(hits) // PAGE))
        page = min(page_number(), last)
        ids = hits.ids[(page - 1) * PAGE :][:PAGE]
        if ids:
            with reading() as reasoner:
                shown["marks"] = marks(reasoner, Question.of(text, syntax), ids)
                shown["retired"] = retired_terms(reasoner.builtin())
    except TermroleError as error:
        return render_template("search.html", error=error, **shown), 400
    shown |= {"hits": hits, "page": page, "last": last, "documents": own.library.documents(ids)}
    if want:
        with reading() as reasoner:
            present = dict.fromkeys(present_ids(reasoner.knowledge, want).values())
            shown["missed"] = [document for document in present if document not in hits.ids]
            shown["missed_marks"] = marks_of(reasoner.knowledge, shown["missed"])
    return render_template("search.html", **shown), 200


@pages.get("/export")
def export() -> Response:
    """All the hits of a search as a download: RIS, CSV, JSON or a list of ids."""
    (text, syntax), own, form = question(), settings(), chosen("format", tuple(EXPORTS))
    ids = own.library.search(text, syntax=syntax, time_limit=own.time_limit).ids
    documents = own.library.documents(ids) if form != "ids" else []
    content = {
        "ris": lambda: exports.as_ris(documents),
        "csv": lambda: exports.as_csv(documents),
        "json": lambda: json.dumps({"count": len(ids), "hits": list(map(asdict, documents))}),
        "ids": lambda: "".join(f"{document}\n" for document in ids),
    }[form]()
    name = f"attachment; filename=hits.{form.replace('ids', 'txt')}"
    return Response(content, mimetype=EXPORTS[form], headers={"Content-Disposition": name})


@pages.route("/why", methods=METHODS)
def why() -> str:
    """Of a question, a profile or, with neither, where the record came from."""
    (text, syntax), own, profile = question(), settings(), given("profile")
    if _online() and (absent := own.library.fetch.wanted(given("paper").strip()).absent):
        raise InputError(no_record(absent[:1]))
    with reading() as reasoner:
        present = present_ids(reasoner.knowledge, [paper := document_id(given("paper").strip())])
        notes = renamings(present)
        ids = [present[paper]] if notes else candidates(reasoner, given("paper"))
        found = describe(reasoner.knowledge, ids)
        retired = retired_terms(reasoner.builtin())
    shown: dict[str, Any] = {"q": text, "syntax": syntax, "profile": profile, "found": found}
    shown |= {"renamings": notes, "retired": retired}
    if len(found) == 1 and profile:
        shown["why"] = own.library.alerts.why(found[0].id, profile, time_limit=own.time_limit)
    elif len(found) == 1:
        online = _online() and bool(text.strip())
        text, syntax = (text, syntax) if text.strip() else ("copies(D, _)", "logic")
        shown["why"] = own.library.why(
            found[0].id, text, syntax=syntax, time_limit=own.time_limit, online=online
        )
    return render_template("why.html", **shown)


@pages.route("/repair", methods=METHODS)
def repair() -> str:
    """The page of changes to a question that would find the wanted documents."""
    (text, syntax), own, want = question(), settings(), _wanted()
    found = own.library.repair(
        text, want=want, syntax=syntax, time_limit=own.time_limit, online=_online()
    )
    offered = "logic" if syntax == "sidar" else syntax
    return render_template("repair.html", found=found, q=text, syntax=offered, want=want)
