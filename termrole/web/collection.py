"""The start page, and loading."""

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from termrole.errors import InputError
from termrole.web.context import given, settings
from termrole_loader.folders import data_folder

pages = Blueprint("collection", __name__)


@pages.get("/")
def start() -> str:
    """The start page, with the library's status if anything has been loaded."""
    library = settings().library
    status = library.status() if library.path.exists() and library.path.stat().st_size else None
    return render_template(
        "start.html",
        status=status if status and (status.files or status.rule_files) else None,
        name=library.path.name,
        megabytes=settings().upload_megabytes,
    )


@pages.post("/load")
def load() -> ResponseReturnValue:
    """Start loading the uploaded files, and go to the page that shows the progress."""
    files = request.files.getlist("files")
    job = settings().uploads.start(files, bool(given("skip_bad")), bool(given("replace")))
    return redirect(url_for(".progress", job=job), 303)


@pages.get("/load/<job>")
def progress(job: str) -> str:
    """The page that shows how far a load has got, or how it ended."""
    return render_template("load.html", job=settings().uploads.jobs.get(job) or abort(404))


@pages.post("/demo")
def demo() -> ResponseReturnValue:
    """Load the demo into an empty library, and go to a first search."""
    library = settings().library
    if library.path.exists() and library.path.stat().st_size and library.status().files:
        raise InputError("this library has files in it already, so the demo was not added")
    library.load(*sorted((data_folder("facts") / "demo").iterdir()))
    return redirect(url_for("search.search", q='about(D, "Safety Devices")'), 303)
