"""Who may ask, from where, and when."""

import hmac
import re
from urllib.parse import urlencode

from flask import Flask, Response, abort, redirect, render_template, request
from flask.typing import ResponseReturnValue

from termrole.store import database
from termrole.web.context import settings

LOOPBACK = re.compile(r"(localhost|127(\.\d{1,3}){3}|\[::1\])(:\d+)?", re.IGNORECASE)
COOKIE = "termrole_token"
PATIENCE_SECONDS = 20
HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}
WITHOUT_LIBRARY = ("static", "collection.progress", "fetch.progress")


def install(app: Flask) -> None:
    """Run the access checks before every request, and add security headers after it."""
    for check in (_admit, _refuse_other_sites, _give_way):
        app.before_request(check)
    app.after_request(_with_headers)


def _same(one: str, other: str) -> bool:
    return hmac.compare_digest(one.encode(errors="replace"), other.encode(errors="replace"))


def _admit() -> ResponseReturnValue | None:
    """Without a token, only a loopback name: another site's could be made to point here."""
    if not (token := settings().token):
        if not LOOPBACK.fullmatch(request.headers.get("Host", "")):
            abort(403, "This workbench answers only as localhost.")
        return None
    if _same(request.args.get("token", ""), token):
        if request.endpoint == "alerts.feed" or request.method != "GET":
            return None
        rest = urlencode([pair for pair in request.args.items() if pair[0] != "token"])
        response = redirect(f"/{request.path.lstrip('/' + chr(92))}{'?' if rest else ''}{rest}")
        response.set_cookie(COOKIE, token, httponly=True, samesite="Lax")
        return response
    if request.endpoint != "static" and not _same(request.cookies.get(COOKIE, ""), token):
        abort(403, "Open this address with ?token= and the access token after it.")
    return None


def _refuse_other_sites() -> None:
    changes, origin = request.method not in ("GET", "HEAD"), request.headers.get("Origin")
    if origin and origin.partition("://")[2].lower() != request.headers.get("Host", "").lower():
        abort(403, "This request came from another site.")
    embedded = request.headers.get("Sec-Fetch-Dest") != "document"  # a link may lead here
    if embedded and request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
        abort(403, "This request came from another site.")
    if changes and not _same(request.form.get("key", ""), settings().form_key):
        abort(403, "This form is out of date, or came from another site. Reload its page.")


def _give_way() -> ResponseReturnValue | None:
    """A writer goes first. A page says so if that takes long; a change waits, and is not lost."""
    if request.endpoint in WITHOUT_LIBRARY or request.endpoint is None:
        return None
    path = settings().library.path
    if not path.exists() and request.blueprint not in ("collection", "fetch"):
        return redirect("/")
    if database.wait_for_writers(path, PATIENCE_SECONDS) or request.method == "POST":
        return None
    return render_template("updating.html"), 503, {"Retry-After": "3"}


def _with_headers(response: Response) -> Response:
    response.headers.update(HEADERS)
    return response
