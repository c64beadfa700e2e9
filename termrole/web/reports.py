"""The printed indexes, and tape plans."""

from tempfile import TemporaryFile
from typing import Any

from flask import Blueprint, Response, abort, render_template, request, send_file
from markupsafe import Markup

from termrole.errors import LimitError, TermroleError
from termrole.features.reports.output import REPORTS
from termrole.features.runbooks.layouts import duration, flow_chart
from termrole.reasoner.tape_plans import MACHINES
from termrole.web.context import chosen, given, question, settings

pages = Blueprint("printed", __name__)
FORMS = {"html": "text/html", "text": "text/plain", "csv": "text/csv"}
JOBS = ("post", "alert", "search")
LARGEST_PAGE = 12 << 20


def _bounded_question() -> tuple[str, str]:
    """Reports and plans have no time limit, so their question must first end within one."""
    text, syntax = question()
    if text.strip():
        settings().library.search(text, syntax=syntax, time_limit=settings().time_limit)
    return text, syntax


@pages.get("/reports")
def reports() -> str:
    """The page on which a report is chosen."""
    return render_template("reports.html", reports=REPORTS)


@pages.route("/report", methods=["GET", "POST"])
def report() -> Response:
    """Make the chosen report, and send it as a page or as a download."""
    kind, form = chosen("kind", tuple(REPORTS)), chosen("format", tuple(FORMS))
    if kind == "bulletin" and request.method != "POST":
        abort(405, "A bulletin numbers its abstracts, so ask for it from the page of reports.")
    text, syntax = _bounded_question()
    options: dict[str, Any] = {"question": text, "syntax": syntax} if text.strip() else {}
    options |= {"published": given("published")} if given("published") else {}
    options |= {"batch": "last"} if given("last") else {}
    if given("word"):
        options |= {name: given("word") for name in ("root", "term") if name in REPORTS[kind].takes}
    file = TemporaryFile()  # noqa: SIM115 (the response closes it)

    def write(piece: str) -> None:
        file.write(piece.encode())
        if form == "html" and file.tell() > LARGEST_PAGE:
            raise LimitError("this is too long for one page; narrow it, or take it as text or CSV")

    try:
        settings().library.report(kind, write, format=form, **options)
    except BaseException:
        file.close()
        raise
    file.seek(0)
    name = f"{kind}.{form.replace('text', 'txt')}"
    return send_file(file, FORMS[form], as_attachment=form != "html", download_name=name)


@pages.get("/tape")
def tape() -> tuple[str, int]:
    """The form for a tape plan and, once a job is chosen, the plan with its flow chart."""
    job, machine = chosen("job", JOBS), chosen("machine", MACHINES)
    shown: dict[str, Any] = {"jobs": JOBS, "machines": MACHINES, "job": job, "machine": machine}
    if given("job"):
        try:
            asked, syntax = _bounded_question() if job == "search" else (None, "logic")
            plan = settings().library.plan(job, machine, asked, syntax=syntax)
        except TermroleError as error:
            return render_template("tape.html", error=error, **shown), 400
        shown |= {"plan": plan, "chart": Markup(flow_chart(plan)), "duration": duration}
    return render_template("tape.html", **shown), 200
