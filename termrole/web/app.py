"""Make the application, and serve it."""

import ipaddress
import logging
import re
import secrets
from collections.abc import Callable
from pathlib import Path

from flask import Flask, render_template
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from termrole.errors import InputError, TermroleError
from termrole.library import Library
from termrole.web import (
    alerts,
    collection,
    display,
    duplicates,
    fetch,
    guard,
    reports,
    search,
    thesaurus,
)
from termrole.web.context import Settings

THREADS = 8
PAGES = (collection, fetch, duplicates, search, thesaurus, alerts, reports)


def create_app(settings: Settings) -> Flask:
    """The workbench as a Flask application, with its pages, guards and error pages."""
    app = Flask(__name__)
    app.extensions["termrole"] = settings
    app.extensions[fetch.JOBS] = {}
    app.config["MAX_CONTENT_LENGTH"] = settings.upload_megabytes << 20
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    display.install(app)
    guard.install(app)
    for module in PAGES:
        app.register_blueprint(module.pages)
    app.register_error_handler(TermroleError, _failed)
    app.register_error_handler(HTTPException, _refused)
    return app


def _failed(error: TermroleError) -> tuple[str, int]:
    return render_template("problem.html", title="That did not work", error=error), 400


def _refused(error: HTTPException) -> tuple[str, int]:
    page = render_template("problem.html", title=error.name, error=error.description)
    return page, error.code or 500


def serve(
    library: Path,
    host: str,
    port: int,
    token: str,
    time_limit: float,
    upload_megabytes: int,
    announce: Callable[[str], object],
) -> None:
    """Serve the workbench until stopped. A host that others can reach needs a token."""
    if not _is_loopback(host) and not token:
        raise InputError(
            f"others could reach {host}, so it needs an access token. Set TERMROLE_TOKEN to a "
            f"secret such as {secrets.token_urlsafe(18)}"
        )
    if token and not re.fullmatch(r"[A-Za-z0-9_.~-]{16,}", token):
        raise InputError("an access token is 16 or more letters, digits, and any of _ . ~ -")
    if not time_limit > 0:
        raise InputError("a time limit is a number of seconds above 0")
    shared = Library(library)
    app = create_app(Settings(shared, token, time_limit, upload_megabytes))
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(
            app,
            host="127.0.0.1" if host == "localhost" else host,
            port=port,
            threads=THREADS,
            max_request_header_size=1 << 20,  # a search's address holds its strategy
            max_request_body_size=(upload_megabytes + 1) << 20,
        )
    except (OSError, ValueError) as error:
        raise TermroleError(f"cannot listen on {host}, port {port}: {error}") from None
    name = f"[{host}]" if ":" in host else host
    query = "?token=..." if token else ""
    announce(f"http://{name}:{getattr(server, 'effective_port', port)}/{query}")
    with shared:  # all the readers use what it keeps
        server.run()


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
