"""The names that vendors give to the columns of a table of documents."""

import re
from collections.abc import Collection
from functools import cache

from termrole_loader.exports.fields import COLUMNS, EXTRAS

EMTREE = [
    f"emtree {kind} index terms{focus}"
    for kind in ("drug", "medical")
    for focus in ("", " (major focus)")
]
SYNONYMS = {
    "title": ["document title", "item title", "article title", "primary title", "primary_title"],
    "authors": ["author", "author/s", "author names", "author(s)", "creator"],
    "year": [
        "publication year",
        "published year",
        "pub year",
        "pubyear",
        "date published",
        "publication date",
        "date",
    ],
    "source": ["source title", "publication title", "journal/book", "publication"],
    "group_authors": ["group authors", "book authors", "book group authors"],
    "editors": ["book editors"],
    "early_year": ["early access date"],
    "abstract": ["abstract note"],
    "volume": ["journal volume"],
    "issue": ["issue number", "journal issue"],
    "first_page": ["start page", "first page", "page start"],
    "last_page": ["end page", "last page", "page end"],
    "doi": ["item doi"],
    "pmid": ["medline pmid", "pubmed id", "pubmed_id"],
    "original_title": ["original title"],
    "languages": ["language"],
    "publication_types": ["publication type", "document type"],
    "keywords": [
        *(
            "author keywords",
            "index keywords",
            "keywords plus",
            "mesh terms",
            "mesh_terms",
            "manual tags",
        ),
        *(
            "automatic tags",
            "ieee terms",
            "inspec controlled terms",
            "subject",
            "subjects",
            "subject terms",
            *EMTREE,
        ),
    ],
}
VENDORS = {synonym: name for name, synonyms in SYNONYMS.items() for synonym in synonyms}
#: Columns that are loaded, but do not make a table a vendor's.
FURTHER_SYNONYMS = {
    "title": ["titles", "paper title", "study title", "title of article", "titel", "titre"],
    "number": ["number"],
    "article_number": ["art. no.", "article number", "article no."],
    "abbreviation": [
        *("abbreviated source title", "journal abbreviation", "journal iso abbreviation"),
        "shortjournal",
    ],
    "citation": ["citation"],
    "kind": ["entrytype", "item type", "type", "content type", "document identifier"],
    "issn": ["issns", "eissn"],
    "isbn": ["isbns"],
    "affiliation": [
        *("affiliations", "author affiliations", "addresses", "author address"),
        *("author addresses", "institution"),
    ],
    "chemicals": ["chemicals", "chemicals/cas", "cas registry numbers"],
    "book": ["booktitle", "book title"],
    "editor": ["editors"],
    "publisher": ["book publisher"],
    "languages": ["article language", "language of article", "language of original document"],
}
FURTHER = {synonym: name for name, synonyms in FURTHER_SYNONYMS.items() for synonym in synonyms}
FURTHER |= {name: name for name in EXTRAS}
#: Web of Science's tags, which also head the columns of its tab-delimited files.
TAGS = {
    **{"ti": "title", "ab": "abstract", "so": "source", "py": "year", "ea": "early_year"},
    **{"vl": "volume", "is": "issue", "bp": "first_page", "ep": "last_page"},
    **{"ar": "article_number", "di": "doi", "pm": "pmid", "la": "languages"},
    **{"au": "authors", "ba": "group_authors", "ca": "group_authors", "gp": "group_authors"},
    **{"be": "editors", "de": "keywords", "id": "keywords", "dt": "publication_types"},
    **{"sn": "issn", "ei": "issn", "bn": "isbn", "c1": "affiliation", "pu": "publisher"},
    "ji": "abbreviation",
}
SUBJECTS = ("concept_uri", "subject_uri", "uri", "subject", "concept")  # with a row for each
MEANINGS = {name: name for name in COLUMNS} | VENDORS | FURTHER
TITLES = {column for column, name in MEANINGS.items() if name == "title"}
KNOWN = {*MEANINGS, *TAGS, *SUBJECTS}


def respelt(column: str) -> str:
    """The known column that this one is but for its punctuation, as R's Source.title is."""
    return column if column in KNOWN else _by_letters().get(_letters(column), column)


def _letters(column: str) -> str:
    return re.sub(r"[ ._/()-]", "", column)


@cache
def _by_letters() -> dict[str, str]:
    return {_letters(column): column for column in MEANINGS}


def telling(columns: Collection[str]) -> list[str]:
    """The columns that suggest documents. Names such as type and number do so beside a title."""
    known = KNOWN if TITLES & {*columns} else KNOWN - FURTHER.keys()
    return [column for column in columns if column in known]


def has_tags(columns: Collection[str]) -> bool:
    """Whether the columns are Web of Science's tags."""
    return {"pt", "au", "ti"} <= {*columns}


def is_long(columns: list[str]) -> bool:
    """Whether a table has a row for each document and subject."""
    return columns[0].endswith("id") and "title" not in columns and bool({*SUBJECTS} & {*columns})


def is_header(cells: list[str]) -> bool:
    """Whether a row's cells are plainly the names of columns, wherever the row stands."""
    names = {*cells} - {""}
    known = {*telling(names)} & MEANINGS.keys()
    return has_tags(names) or (
        len(known) > 1 and (known == names or len(known) > 4 or bool(known & TITLES))
    )


def has_own_layout(columns: Collection[str]) -> bool:
    """Whether a table is read as the plain CSV, in which ids, roles and links are the user's."""
    others = [name for name in columns if name and name not in COLUMNS]
    vendors = "id" not in columns and (VENDORS.keys() & columns or len(others) > 4)
    return not vendors and not has_tags(columns)


def meanings(columns: Collection[str]) -> list[str]:
    """The field that each column gives, or "" if it gives none."""
    if has_tags(columns):
        return [TAGS.get(column, "") for column in columns]
    own, meaning = has_own_layout(columns), dict(MEANINGS)
    if "source title" in columns:  # then Source is Embase's citation, or the word Scopus
        meaning["source"] = "citation"
    if not own or "source" not in (meaning.get(column) for column in columns):
        meaning["journal"] = "source"
    if "volume" not in columns:  # then a number may well count the rows
        del meaning["number"]
    titled = {"title"} & {meaning.get(column) for column in columns if column not in FURTHER}
    exact = {column for column in columns if own and meaning.get(column) == column}
    for column in columns:
        name = meaning.get(column)
        if (column in VENDORS and name in exact) or (column in FURTHER and name in titled):
            meaning[column] = ""  # another column gives this field
    usual = (column if respelt(column) in columns else respelt(column) for column in columns)
    return [meaning.get(column, "") for column in usual]
