"""What the templates call."""

import re
from collections.abc import Collection
from functools import lru_cache
from itertools import groupby

from flask import Flask
from markupsafe import Markup

from termrole.web.context import settings
from termrole_loader.text.strings import counted, words

RUN = re.compile(r"([^\W_]+)")
QUOTED = re.compile("«(.*?)»")
EXCERPT = 280


def install(app: Flask) -> None:
    """Give the application's templates their filters and global functions."""
    app.jinja_env.globals |= {"counted": counted, "form_key": lambda: settings().form_key}
    for each in (marked, excerpt, sentence, unplaced):
        app.add_template_filter(each)
    app.add_template_filter("{:,}".format, "number")


def _marking(parts: list[str], wanted: Collection[int]) -> Markup:
    runs = groupby(range(len(parts)), wanted.__contains__)
    pieces = ((is_wanted, "".join(parts[n] for n in own)) for is_wanted, own in runs)
    mark = Markup("<mark>{}</mark>").format
    return Markup().join(mark(text) if is_wanted else text for is_wanted, text in pieces)


def marked(text: str, wanted: Collection[str]) -> Markup:
    """The text as HTML, with the wanted words highlighted."""
    parts = RUN.split(text) if wanted else [text]
    return _marking(parts, {n for n in range(1, len(parts), 2) if _is_in(parts[n], wanted)})


def _is_in(run: str, wanted: Collection[str]) -> bool:
    return not _words_of(run).isdisjoint(wanted)


@lru_cache(maxsize=50_000)
def _words_of(run: str) -> frozenset[str]:
    return frozenset(words(run))


def excerpt(text: str, wanted: Collection[str]) -> str:
    """The part of an abstract around its first marked word."""
    runs = RUN.finditer(text if wanted else "")
    first = next((run.start() for run in runs if _is_in(run[0], wanted)), 0)
    start = text.rfind(" ", 0, max(first - 70, 0)) + 1
    end = text.find(" ", start + EXCERPT)
    return ("… " if start else "") + (text[start:] if end < 0 else f"{text[start:end]} …")


def sentence(text: str) -> Markup:
    """A sentence as HTML, with its quoted parts highlighted."""
    parts = QUOTED.split(text)
    return _marking(parts, range(1, len(parts), 2))


def unplaced(message: object) -> str:
    """Without the folder of uploads, and with a question's place in words."""
    text = re.sub(re.escape(str(settings().uploads.folder)) + r"[/\\]", "", str(message))
    text = text.replace("--skip-bad loads", "Skipping bad records loads")
    return re.sub(r"^question:(\d+)(?::\d+)?:", r"Line \1:", text)
