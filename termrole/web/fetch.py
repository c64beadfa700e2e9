"""Fetching from NLM, in the background."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from uuid import uuid4

from flask import Blueprint, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from termrole.errors import InputError, TermroleError
from termrole.features.fetch.api import Fetcher
from termrole.features.fetch.results import Fetched
from termrole.web.context import chosen, given, question, settings
from termrole.web.uploads import KEPT_JOBS

JOBS = "termrole fetches"  # the key under which an application keeps them

pages = Blueprint("fetch", __name__)


@dataclass
class Download:
    """The progress of one fetch, and then its result, its error, or the cost that stopped it."""

    fields: dict[str, str]  # of the form that asked for it
    task: str = "starting"
    share: float = 0.0
    cost: str = ""
    fetched: Fetched | None = None
    error: TermroleError | None = None

    def run(self, fetcher: Fetcher, fetch: Callable[[Fetcher], Fetched]) -> None:
        """Fetch, and keep the outcome."""
        try:
            self.fetched = fetch(fetcher.using(progress=self._advance, confirm=self._confirm))
        except (TermroleError, OSError) as error:
            self.error = error if isinstance(error, TermroleError) else TermroleError(error)
        finally:
            if not (self.fetched or self.error):
                self.error = TermroleError("the fetch stopped; the server's log says why")

    def _advance(self, task: str, share: float) -> None:
        self.task, self.share = task, share

    def _confirm(self, cost: str) -> bool:
        self.cost = "" if "yes" in self.fields else cost
        return not self.cost


@pages.get("/fetch")
def forms() -> str:
    """The page with a form for each kind of fetch, and the searches that have been fetched."""
    library = settings().library
    status = library.status() if library.path.exists() and library.path.stat().st_size else None
    return render_template("fetch.html", status=status)


@pages.post("/fetch")
def start() -> ResponseReturnValue:
    """Start a fetch, and go to the page that shows its progress."""
    fetch, jobs = _asked_for(), current_app.extensions[JOBS]
    for old in list(jobs)[:-KEPT_JOBS]:
        jobs.pop(old, None)
    jobs[key := uuid4().hex] = job = Download({n: given(n) for n in request.form if n != "key"})
    threading.Thread(target=job.run, args=(settings().library.fetch, fetch), daemon=True).start()
    return redirect(url_for(".progress", job=key), 303)


@pages.get("/fetch/<job>")
def progress(job: str) -> str:
    """The page that shows how far a fetch has got, or how it ended."""
    return render_template("fetched.html", job=current_app.extensions[JOBS].get(job) or abort(404))


def _asked_for() -> Callable[[Fetcher], Fetched]:
    """The form is read here, as the thread that fetches has no request."""
    (strategy, syntax), ids, supplement = question(), given("ids"), bool(given("supplement"))
    links = {kind: bool(given(kind)) for kind in ("similar", "citing", "cited")}
    try:
        year = int(given("year")) if given("year") else None
        since = date.fromisoformat(given("since")) if given("since") else None
    except ValueError:
        raise InputError("a year is written as 2025, and a day as 2025-03-31") from None
    fetches: dict[str, Callable[[Fetcher], Fetched]] = {
        "mesh": lambda fetch: fetch.mesh(year, supplement=supplement),
        "papers": lambda fetch: fetch.papers(ids, **links),
        "search": lambda fetch: fetch.search(strategy, syntax=syntax),
        "updates": lambda fetch: fetch.updates(since),
        "baseline": lambda fetch: fetch.baseline(),
    }
    return fetches[chosen("what", tuple(fetches))]
