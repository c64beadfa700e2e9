"""Lists of documents on the command line."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from termrole.cli.terminal import warn
from termrole.errors import InputError
from termrole.features.fetch.results import no_record
from termrole_loader.text.identifiers import document_ids as ids_in
from termrole_loader.text.source import Source

if TYPE_CHECKING:
    from termrole.library import Library

LISTS = ("--want", "--avoid")
ID = re.compile(r"\w[\w./:-]*(?<![./])")
FILE_NAME = re.compile(r"(?i).*\.(?:txt|csv|tsv)")


def document_ids(written: Sequence[str] | None) -> list[str]:
    """The ids that the user wrote, or that are in the files named, tidied and without repeats."""
    return list(dict.fromkeys(each for text in written or () for each in _listed(text)))


def as_known_now(library: Path, ids: Sequence[str]) -> list[str]:
    """The ids that the documents have now, without repeats. A warning names each old one."""
    from termrole.features.search.documents import present_ids, renamings
    from termrole.reasoner.library_file import LibraryFile

    if not ids:
        return []
    with LibraryFile(library).reading() as reasoner:
        present = present_ids(reasoner.knowledge, ids)
    warn(renamings(present))
    return list(dict.fromkeys(present.values()))


def retracted_among(library: Path, ids: Sequence[str]) -> list[str]:
    """Those of the ids whose documents have been retracted, in the same order."""
    from termrole.features.search.documents import MARKINGS, RETRACTION, marks_of
    from termrole.reasoner.library_file import LibraryFile

    if not ids:
        return []
    with LibraryFile(library).reading() as reasoner:
        marks = marks_of(reasoner.knowledge, ids)
    return [name for name in ids if marks.get(name) == MARKINGS[RETRACTION].mark]


def fetched_first(library: "Library", ids: Sequence[str]) -> tuple[list[str], list[str]]:
    """For --online: the ids once the missing papers are in, and those that PubMed lacks too."""
    fetched = library.fetch.wanted(*ids)
    absent = no_record(fetched.absent)
    if fetched.absent and not fetched.ids:
        raise InputError(absent)
    warn([*fetched.warnings, absent] if fetched.absent else fetched.warnings)
    return list(fetched.ids), list(fetched.absent)


def file_or_text(text: str) -> Path | str:
    """An argument that lists ids, or the file that it names."""
    if _is_file(text):
        return Path(text)
    if FILE_NAME.fullmatch(text):
        raise InputError(f"there is no file {text}")
    return text


def _listed(text: str) -> list[str]:
    if not isinstance(given := file_or_text(text), Path):
        return ids_in(text)
    if not (ids := ids_in(Source(given).whole())):
        raise InputError(f"{text} has no ids")
    return ids


def _is_file(text: str) -> bool:
    """A number is an id, even if some file has it for a name."""
    return len(text) < 250 and not text.isdigit() and "\0" not in text and Path(text).is_file()


def spread(arguments: Sequence[str]) -> Iterator[str]:
    """`--want 1 2` as `--want 1 --want 2`. The list ends at what cannot be ids."""
    option, fresh = "", False
    for argument in arguments:
        if argument in LISTS:
            option, fresh = argument, True
            yield argument
        elif option and not argument.startswith("-") and (fresh or _has_only_ids(argument)):
            yield from [argument] if fresh else [option, argument]
            fresh = False
        else:
            option, fresh = "", False
            yield argument


def _has_only_ids(argument: str) -> bool:
    """Words with blanks between them are a question, unless each has a digit."""
    ids = ids_in(argument)
    numbered = " " not in argument.strip() or all(re.search(r"\d", each) for each in ids)
    return numbered and all(map(ID.fullmatch, ids))
