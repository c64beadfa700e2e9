"""Tables of documents: termrole's plain CSV, and vendors' own."""

import re
from collections.abc import Iterator

from termrole_loader.exports import wos
from termrole_loader.exports.fields import (
    COLUMNS,
    EXTRAS,
    LISTS,
    STAND_INS,
    Fields,
    check_identifiers,
    own_record,
    split_list,
    vendors_record,
)
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.tables import Header, find_header, rows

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
#: Columns that are loaded in any layout, and say nothing of which layout a table has.
FURTHER = {name: name for name in EXTRAS} | {"institution": "affiliation"}
FURTHER |= {"number": "number", "booktitle": "book", "entrytype": "kind"}
TAGS = {tag.lower(): name for tag, name in (wos.FIELDS | wos.LISTS).items()}
SUBJECTS = ("concept_uri", "subject_uri", "uri", "subject", "concept")  # with a row for each
INITIALS = re.compile(r"(?:[^\W\d_a-z][a-z]?\.[- ]{0,2})+[A-Z]?|[A-Z](?:-?[A-Z]){0,2}")
KNOWN = {*COLUMNS, *VENDORS, *TAGS, *SUBJECTS}


def recognises(head: str) -> bool:
    """Whether a file starts with the header row of a table of documents."""
    header = find_header(head, KNOWN)
    return header is not None and (
        len({*header.names} & KNOWN) >= min(2, len(header.names)) or _is_long(header)
    )


def _is_long(header: Header) -> bool:
    return (
        header.names[0].endswith("id")
        and "title" not in header.names
        and not set(SUBJECTS).isdisjoint(header.names)
    )


def read(source: Source) -> Iterator[Record]:
    """The records of a table, read in the layout that its header row shows."""
    if not (header := find_header(source.head, KNOWN)):
        raise source.refusal(
            f"found no header row with any of the columns {', '.join(COLUMNS[:7])}"
        )
    names = header.names
    if _is_long(header):
        return _subjects(source, header)
    if {"pt", "au", "ti"} <= {*names}:
        return _vendors(source, header, TAGS, quoted=header.separator != "\t")
    others = [name for name in names if name and name not in COLUMNS]
    if "id" not in names and (VENDORS.keys() & names or len(others) > 4):
        source_column = {"journal": "source"} | ({"source": ""} if "source title" in names else {})
        meaning = {name: name for name in COLUMNS} | VENDORS | FURTHER | source_column
        return _vendors(source, header, meaning)
    return _plain(source, header)


def _plain(source: Source, header: Header) -> Iterator[Record]:
    names = [
        name if name in COLUMNS or VENDORS.get(name) in header.names else VENDORS.get(name, name)
        for name in header.names
    ]
    names = [FURTHER.get(name, name) for name in names]
    if twice := [name for name in COLUMNS if header.names.count(name) > 1]:
        raise source.refusal(f'the column "{twice[0]}" appears twice', header.line)
    if "source" not in names:
        names = ["source" if name == "journal" else name for name in names]
    pairs = zip(header.names, names, strict=True)
    if unknown := [
        column for column, name in pairs if name and name not in (*COLUMNS, *FURTHER.values())
    ]:
        source.warn(f"columns not loaded: {', '.join(unknown)}", header.line)
    seen: dict[str, tuple[int, int]] = {}
    for line, cells in rows(source, header):
        fields = Fields(line)
        for column, name, cell in zip(header.names, names, cells, strict=False):
            if name in ("authors", "editor") and column != "authors":
                fields.add(name, line, *_items(cell, authors=True))
            else:
                fields.add(name, line, *(split_list(cell) if name in LISTS else [cell]))
        document, content = fields.first("id"), hash(tuple(cells))
        first, first_content = seen.setdefault(document or f" {line}", (line, content))
        if content != first_content:
            source.fault(f'line {first} has the same id, "{document}", with other contents', line)
        elif first == line:
            yield from own_record(source, fields)


def _vendors(
    source: Source, header: Header, meaning: dict[str, str], quoted: bool = True
) -> Iterator[Record]:
    for line, cells in rows(source, header, quoted):
        fields = Fields(line)
        for column, cell in zip(header.names, cells, strict=False):
            name = meaning.get(column, "")
            parts = _items(cell, name == "authors") if name in LISTS else [cell]
            if STAND_INS.get(name) == "authors":
                parts = cell.split(";")
            if "major focus" in column:
                parts = [f"*{part.strip()}" for part in parts if part]
            if name:
                fields.add(name, line, *parts)
        check_identifiers(source, fields)
        yield from vendors_record(source, fields)


def _items(cell: str, authors: bool) -> list[str]:
    """Vendors part a list with semicolons, "and" or commas; but a comma may follow a surname."""
    if ";" in cell:
        return cell.split(";")
    if authors and " and " in cell and "," in cell:
        return cell.split(" and ")
    bare = re.sub(r",? (?:Jr|Sr|II|III)\b\.?", "", cell)
    if authors and bare.count(",") == 1 and not re.search(r" [A-Z][A-Z.]*,", bare):
        return [cell]
    items: list[str] = []
    for part in re.split(r",(?![^(]*\)) ", cell):
        if authors and items and _ends_name(items[-1], part):
            items[-1] += f", {part}"
        else:
            items.append(part)
    return items


def _ends_name(start: str, part: str) -> bool:
    """Initials belong to the surname before them, if that has none yet; and so does Jr."""
    if part in ("Jr", "Jr.", "Sr", "Sr.", "II", "III"):
        return True
    return bool(INITIALS.fullmatch(part)) and not re.search(r" [A-Z][A-Z.-]{0,5}$", start)


def _subjects(source: Source, header: Header) -> Iterator[Record]:
    column = next(name for name in SUBJECTS if name in header.names)
    documents: dict[str, Fields] = {}
    for line, cells in rows(source, header):
        row = dict(zip(header.names, cells, strict=False))
        fields = documents.setdefault(cells[0], Fields(line))
        fields["id"] = [(line, cells[0])]
        label = row.get("label", "") if ":" in row[column] else ""
        fields.add("keywords", line, f"{row[column]} {label}")
    for fields in documents.values():
        yield from own_record(source, fields)
