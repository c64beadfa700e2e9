"""The hits of several profiles in one run, each list under its profile's name."""

from collections.abc import Mapping
from dataclasses import asdict

import termrole
from termrole.cli.id_lists import retracted_among
from termrole.cli.terminal import say, say_json, warn
from termrole_loader.text.strings import counted

FORMATS = ("text", "ids", "json")


def tally(hits: "termrole.Hits", listed: int) -> str:
    """The line that heads a list of hits."""
    shown = f", {listed:,} listed (see --limit)" if listed < len(hits) else ""
    doubt = f"; this may be {hits.errs} (see the warnings)" if hits.errs else ""
    return counted(len(hits), "hit") + shown + doubt


def list_each(
    library: "termrole.Library",
    answers: Mapping[str, "termrole.Hits"],
    format: str,
    limit: int | None,
) -> None:
    """As ids, each line has a profile and a document, like a line of SIDAR's retrieval list."""
    from termrole.features.search.exports import as_text

    lists = []
    for index, (profile, hits) in enumerate(answers.items()):
        warn(f"{profile}: {warning}" for warning in hits.warnings)
        ids = hits.ids[:limit]
        if format == "ids":
            if retracted := retracted_among(library.path, ids):
                warn([f"{profile}: retracted: {' '.join(retracted)}"])
            say("".join(f"{profile}\t{document}\n" for document in ids), end="")
            continue
        documents = library.documents(ids) if ids else []
        if format == "json":
            found = {"profile": profile, "count": len(hits), "engine": hits.engine}
            found |= {"hits": list(map(asdict, documents))}
            lists.append(found | ({"errs": hits.errs} if hits.errs else {}))
        else:
            gap = "\n" if index else ""
            say(f"{gap}{profile}: {tally(hits, len(ids))}\n{as_text(documents)}", end="")
    if format == "json":
        say_json(lists)
