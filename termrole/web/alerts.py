"""Profiles, notices and ratings."""

import json
from typing import Any

from flask import Blueprint, Response, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from termrole.errors import InputError, TermroleError
from termrole.features.alerts.readers import notices
from termrole.features.search.pages import render
from termrole.features.search.profiles import draft_of
from termrole.features.search.unloaded_profiles import preview, read_edit
from termrole.store.ledger import recipients
from termrole.web.context import chosen, given, page_number, question, reading, settings
from termrole_loader.text.strings import tidy

pages = Blueprint("alerts", __name__, url_prefix="/alerts")
FILE = "workbench-profile"
PAGE, PREVIEWED, IN_FEED = 25, 10, 500


@pages.get("/")
def overview(**outcome: Any) -> str:
    """The page of profiles and feedback, with the outcome of any action just taken."""
    alerts = settings().library.alerts
    feedback = alerts.feedback()
    months = [row for row in feedback.precision if row.profile == "all" and row.month != "all"]
    totals = {row.profile: row for row in feedback.precision if row.month == "all"}
    shown = {"profiles": alerts.profiles(), "feedback": feedback, "totals": totals}
    with reading() as reasoner:
        readers = recipients(reasoner.catalog)
    return render_template("alerts.html", readers=readers, months=months[-12:], **shown, **outcome)


@pages.post("/run")
def run() -> str:
    """Run the alerts, and show the overview with the run's report."""
    own = settings()
    return overview(
        run=own.library.alerts.run(everything=bool(given("all")), time_limit=own.time_limit)
    )


@pages.post("/new")
def new() -> ResponseReturnValue:
    """Save a search as a new profile, and go to that profile's page."""
    (text, syntax), own = question(), settings()
    recipient = tidy(given("recipient"))
    name = tidy(given("name")) or recipient
    if any(profile.id == f"{recipient}/{name}" for profile in own.library.alerts.profiles()):
        raise InputError(
            f'{recipient} has an alert called "{name}"; edit it, or choose another name'
        )
    fields = {"recipient": recipient, "name": name, "email": given("email").strip()}
    fields |= {"syntax": syntax, "query": text}
    lines = (
        f"{key} = {json.dumps(value, ensure_ascii=False)}\n"
        for key, value in fields.items()
        if value
    )
    own.uploads.load_text(FILE, f"[[profile]]\n{''.join(lines)}")
    return redirect(url_for(".profile", id=f"{recipient}/{name}", saved=1), 303)


@pages.route("/profile", methods=["GET", "POST"])
def profile() -> ResponseReturnValue:
    """With `text`, a preview of that in its place."""
    own, wanted = settings(), given("id")
    edited = request.method == "POST"
    found = {each.id: each for each in own.library.alerts.profiles()}.get(wanted) or abort(404)
    with reading() as reasoner:
        text = given("text") if edited else draft_of(reasoner.knowledge, found).text()
    shown: dict[str, Any] = {"id": wanted, "text": text, "edited": edited}
    try:
        if edited:
            with reading() as reasoner:
                hits = preview(reasoner, wanted, text)
        else:
            hits = own.library.alerts.search(wanted, time_limit=own.time_limit)
        shown |= {"hits": hits, "documents": own.library.documents(hits.ids[:PREVIEWED])}
    except TermroleError as error:
        shown["error"] = error
    return render_template("profile.html", fixed=not found.recipient, **shown)


@pages.post("/save")
def save() -> ResponseReturnValue:
    """Load an edited profile, or show the form again with the error."""
    try:
        read_edit(given("id"), given("text"))
        report = settings().uploads.load_text(FILE, given("text"))
    except TermroleError as error:
        return render_template("profile.html", id=given("id"), text=given("text"), error=error), 400
    return overview(saved=report)


@pages.post("/change")
def change() -> ResponseReturnValue:
    """Pause, resume or remove a profile."""
    alerts = settings().library.alerts
    actions = {"pause": alerts.pause, "resume": alerts.resume, "remove": alerts.remove}
    actions[chosen("action", tuple(actions))](given("id"))
    return redirect(url_for(".overview"), 303)


@pages.get("/notices")
def inbox() -> str:
    """One page of a recipient's notices, with their ratings."""
    recipient, page = given("recipient"), page_number()
    with reading() as reasoner:
        items, ratings = notices(reasoner.knowledge, recipient, page * PAGE + 1)
    shown = {"recipient": recipient, "ratings": ratings, "page": page, "token": settings().token}
    more = len(items) > page * PAGE
    return render_template(
        "notices.html", items=items[(page - 1) * PAGE :][:PAGE], more=more, **shown
    )


@pages.post("/rate")
def rate() -> ResponseReturnValue:
    """Record a rating, and go back to the notice that was rated."""
    recipient, document = given("recipient"), given("document")
    settings().library.alerts.rate(recipient, document, given("rating"))
    return redirect(
        url_for(".inbox", recipient=recipient, page=page_number(), _anchor=document), 303
    )


@pages.get("/feed")
def feed() -> Response:
    """A recipient's latest notices as an Atom feed."""
    with reading() as reasoner:
        items, _ = notices(reasoner.knowledge, recipient := given("recipient"), IN_FEED)
    if not items:
        raise InputError(f'"{recipient}" has no notices yet')
    content = render("termrole.features.alerts", "feed.atom", recipient=recipient, items=items)
    return Response(content, mimetype="application/atom+xml")
