"""Kodak's working reports."""

import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter

from termrole.errors import InputError
from termrole.features.reports.interface import (
    ASSOCIATION,
    DICTIONARY,
    LEAST_COUNT,
    NEW_DESCRIPTOR,
    PROFILE_LINE,
    SEGMENT_TERM,
    SUBJECT_HEADING,
)
from termrole.features.reports.material import DocumentLink, Material, alphabetical, month, plain
from termrole.features.reports.model import Cells, Line, Report, under_first
from termrole.features.search.interface import ASKED_PROFILE, ASKED_TERM
from termrole.features.search.profiles import all_profiles, profiles_named
from termrole.logic.syntax import Predicate
from termrole_loader.text.strings import fold

#: What may stand before and after a root, within its word.
TRUNCATIONS = {"none": r"(?<!\w){}(?!\w)", "fore": r"{}(?!\w)", "aft": r"(?<!\w){}", "both": "{}"}
FREQUENCIES = ("descriptor", "frequency", "first", "latest")


def _segments(material: Material) -> Iterator[Cells]:
    uses, headings = material.grouped(SEGMENT_TERM), material.grouped(SUBJECT_HEADING)
    for name, document in material.documents.items():
        descriptors = sorted(
            {f"{term} / {plain(role)}".removesuffix(" / ") for term, role in uses[name]}
        )
        segments = {
            "title": [document.marked_title],
            "author": document.authors,
            "source": [document.citation],
            "descriptor": descriptors,
            "heading": [str(term) for (term,) in headings[name]],
        }
        for segment, values in segments.items():
            yield from ((DocumentLink(name, name), segment, value) for value in values if value)


def _profiles(material: Material) -> Iterator[Cells]:
    knowledge = material.inquiry
    wanted = material.options.profile or ()
    for name in [wanted] if isinstance(wanted, str) else wanted:
        material.give(ASKED_PROFILE(profile.id) for profile in profiles_named(knowledge, name))
    lines = material.grouped(PROFILE_LINE)
    for profile in all_profiles(knowledge):
        parts = (profile.id, profile.owner, profile.address, f"({profile.kind})", profile.title)
        heading = " ".join(filter(None, parts))
        own = sorted(lines[profile.id], key=lambda line: (str(line[0]), str(line[1])))
        for value, term, role in own:
            control = plain(value)
            if profile.kind == "kodak" and isinstance(value, int):
                control = f"{abs(value):02}{'-' if value < 0 else '+'}"
            yield heading, control, str(term).strip(), plain(role)


def _frequencies(goal: Predicate, material: Material) -> Iterator[Cells]:
    rows = sorted(material.rows(goal), key=lambda row: alphabetical(row[0]))
    for term, count, first, latest in rows:
        yield str(term), int(str(count)), month(first), month(latest)


def _roots(material: Material) -> Iterator[Cells]:
    options = material.options
    if not options.root or options.truncation not in TRUNCATIONS:
        raise InputError(f"a root extract needs --root, and a truncation: {', '.join(TRUNCATIONS)}")
    if (options.name or options.address) and not options.cards:
        raise InputError("--name and --address are for the cards that --cards punches")
    root = re.compile(TRUNCATIONS[options.truncation].format(re.escape(fold(options.root))))
    return (row for row in _frequencies(DICTIONARY, material) if root.search(fold(str(row[0]))))


def _associations(material: Material) -> Iterator[Cells]:
    options = material.options
    material.give([LEAST_COUNT(max(0, min(options.least, 1 << 30)))])
    if options.term:
        terms = material.inquiry.labels.required("Term", options.term)
        material.give(ASKED_TERM(term) for term in terms)
    for term, rows in groupby(material.stream(ASSOCIATION, 0), itemgetter(0)):
        counts = sorted((-int(str(count)), str(other)) for _, other, count in rows)
        yield from ((str(term), -count, other) for count, other in counts)


def _segment_lines(rows: Iterable[Cells]) -> Iterator[Line]:
    for _, group in groupby(rows, itemgetter(0)):
        yield from (("", ("" if index else row[0], *row[1:])) for index, row in enumerate(group))


REPORTS = {
    "segments": Report(
        "Document segments",
        ("document", "segment", "content"),
        _segments,
        (12, 10, 56),
        _segment_lines,
    ),
    "profiles": Report(
        "Clients' profiles",
        ("profile", "value", "descriptor", "subdescriptor"),
        _profiles,
        (6, 44, 24),
        under_first,
        ("profile",),
    ),
    "new-descriptors": Report(
        "New descriptors",
        FREQUENCIES,
        partial(_frequencies, NEW_DESCRIPTOR),
        (48, -9, 7, 7),
        batch="last",
    ),
    "dictionary": Report(
        "Dictionary of descriptors",
        FREQUENCIES,
        partial(_frequencies, DICTIONARY),
        (48, -9, 7, 7),
    ),
    "root-extract": Report(
        "Root extract",
        FREQUENCIES,
        _roots,
        (48, -9, 7, 7),
        takes=("root", "truncation", "cards", "name", "address"),
    ),
    "associations": Report(
        "Term-term association",
        ("term", "documents", "other_term"),
        _associations,
        (-9, 66),
        under_first,
        ("term", "least"),
    ),
}
