"""The doubtful pairs and the merged documents, with buttons to settle them."""

from flask import Blueprint, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from termrole.features.collection.duplicates import side_by_side
from termrole.features.search.documents import documents_by_id, require_document
from termrole.web.context import chosen, given, page_number, reading, settings

PAGE = 20

pages = Blueprint("duplicates", __name__, url_prefix="/duplicates")


@pages.get("")
def doubtful() -> str:
    """One page of the pairs that may be one paper, or else the pair that the user names."""
    library, named = settings().library, (given("one").strip(), given("other").strip())
    pairs = library.duplicates()
    shown = [(*named, "")] if all(named) else pairs[(page_number() - 1) * PAGE :][:PAGE]
    ids = list(dict.fromkeys(name for pair in shown for name in pair[:2]))
    with reading() as reasoner:
        documents = documents_by_id(reasoner.knowledge, ids)
        for name in set(ids) - documents.keys():
            require_document(reasoner.knowledge, name)
    tables = [(side_by_side(documents[a], documents[b]), reason) for a, b, reason in shown]
    return _page(len(pairs), pairs=tables)


@pages.get("/merged")
def merged() -> str:
    """One page of the merged documents, or the one that the user names, with their records."""
    documents, named = settings().library.merged(), given("id").strip()
    found = [(n, own) for n, own in documents.items() if not named or named in (c.id for c in own)]
    return _page(len(found), merged=found[(page_number() - 1) * PAGE :][:PAGE])


def _page(count: int, **shown: object) -> str:
    page = page_number()
    return render_template(
        "duplicates.html", count=count, page=page, more=count > page * PAGE, **shown
    )


@pages.post("/decide")
def decide() -> ResponseReturnValue:
    """Merge or separate a pair, and go back to the list, which then offers the opposite."""
    library, one, other = settings().library, given("one"), given("other")
    action = chosen("action", ("merge", "separate"))
    (library.merge if action == "merge" else library.separate)(one, other)
    back = chosen("back", ("doubtful", "merged"))
    return redirect(url_for(f".{back}", done=action, a=one, b=other, page=page_number()), 303)
