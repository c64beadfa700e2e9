"""Browsing and checking the thesaurus."""

from functools import partial

from flask import Blueprint, Response, jsonify, render_template

from termrole.errors import InputError
from termrole.features.thesaurus.neighbours import completions, term_page, top_terms
from termrole.logic.syntax import term_text
from termrole.reasoner.labels import retired_terms
from termrole.web.context import given, reading, settings

pages = Blueprint("thesaurus", __name__)
MOST_TOP_TERMS = 400


@pages.get("/thesaurus")
def browse() -> tuple[str, int]:
    """A term's page, or the top terms if none is named. An unknown term gets suggestions."""
    with reading() as reasoner:
        knowledge = reasoner.knowledge
        page = partial(render_template, retired=retired_terms(knowledge))
        if not (label := given("term").strip()):
            return page("thesaurus.html", terms=top_terms(knowledge), most=MOST_TOP_TERMS), 200
        try:
            found = term_page(knowledge, label)
        except InputError as error:
            terms, nearest = completions(knowledge, label[:100]), knowledge.labels.nearest(label)
            return page(
                "thesaurus.html", error=error, terms=terms, most=len(terms), nearest=nearest
            ), 404
        meaning = knowledge.labels.meaning("Term", label)
    remark = meaning.remark if meaning.retired and found.name != label else ""
    return page(
        "term.html", entry=found, remark=remark, q=f"about(D, {term_text(found.name)})"
    ), 200


@pages.get("/complete")
def complete() -> Response:
    """The terms that complete what has been typed, as JSON. `marked` says which are retired."""
    start = given("start").strip()[:100]
    with reading() as reasoner:
        knowledge = reasoner.builtin()
        terms = completions(knowledge, start) if len(start) > 1 else []
        if not given("marked"):
            return jsonify(terms)
        retired = retired_terms(knowledge)
    return jsonify([{"term": term, "retired": term in retired} for term in terms])


@pages.get("/thesaurus/check")
def check() -> str:
    """The page of the thesaurus's flaws."""
    return render_template("check.html", check=settings().library.check_thesaurus())
