"""Lists of documents on the command line."""

import re
from collections.abc import Iterator, Sequence

from termrole_loader.text.identifiers import document_id

LISTS = ("--want", "--avoid")


def document_ids(written: Sequence[str] | None) -> list[str]:
    """The ids of some documents as the user wrote them, tidied and without repeats."""
    return list(dict.fromkeys(map(document_id, written or ())))


def spread(arguments: Sequence[str]) -> Iterator[str]:
    """`--want 1 2,3` as `--want 1 --want 2 --want 3`. The list ends at what cannot be an id."""
    option, fresh = "", False
    for argument in arguments:
        if argument in LISTS:
            option, fresh = argument, True
            yield argument
        elif option and argument.upper() in ("PMID", "PMID:"):
            continue
        elif option and re.fullmatch(
            r"\w[\w./:,-]*(?<![./])", ids := ",".join(map(document_id, argument.split(",")))
        ):
            for document in filter(None, ids.split(",")):
                yield from [document] if fresh else [option, document]
                fresh = False
        else:
            option = option if fresh else ""
            fresh = False
            yield argument
