"""What every page can reach: the library, the limits, and the request's fields."""

import re
import secrets
from contextlib import AbstractContextManager
from dataclasses import dataclass, field

from flask import abort, current_app, request

from termrole.languages.detection import likely_syntax
from termrole.languages.question import SYNTAXES
from termrole.library import Library, file_of
from termrole.reasoner.reasoner import Reasoner
from termrole.web.uploads import Uploads

MAX_FIELD = 200_000


@dataclass
class Settings:
    """The library that the workbench serves, with its access token and limits."""

    library: Library
    token: str = ""  # if set, every request needs it
    time_limit: float = 30.0
    upload_megabytes: int = 512
    form_key: str = field(default_factory=secrets.token_urlsafe)

    def __post_init__(self) -> None:
        self.uploads = Uploads(self.library)


def settings() -> Settings:
    """The settings of the application that is handling the request."""
    found: Settings = current_app.extensions["termrole"]
    return found


def reading() -> AbstractContextManager[Reasoner]:
    """The library, for what a page shows beyond the public API."""
    return file_of(settings().library).reading(settings().time_limit)


def given(name: str, default: str = "") -> str:
    """Always a string, so that it is never taken for a file."""
    text = request.values.get(name, default).replace("\r\n", "\n")
    if len(text) > MAX_FIELD or "\0" in text:
        abort(400, f"The field {name} is too long, or holds a character that text cannot.")
    return text


def chosen(name: str, choices: tuple[str, ...]) -> str:
    """One of the choices, the first by default."""
    if (value := given(name) or choices[0]) not in choices:
        abort(400, f"The {name} is one of {', '.join(choices)}.")
    return value


def page_number() -> int:
    """The page that the request asks for, or 1 if it gives no valid number."""
    return max(1, int(found[0])) if (found := re.fullmatch(r"[0-9]{1,7}", given("page"))) else 1


def question() -> tuple[str, str]:
    """The text and its syntax. Plain words are read as PubMed reads them."""
    text, syntax = given("q"), chosen("syntax", ("auto", *SYNTAXES))
    return text, (likely_syntax(text) or "pubmed") if syntax == "auto" else syntax
