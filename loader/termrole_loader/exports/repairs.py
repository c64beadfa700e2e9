"""Fill a record's gaps from its other fields, and mend what spreadsheets did to it.

This comes after the record's id is made, so a reader can take more from a file and change no id.
"""

import re

from termrole_loader.exports.fields import EXTRAS, YEAR, Fields
from termrole_loader.exports.standard_numbers import isbns_in, issns_in
from termrole_loader.exports.substances import substances_in
from termrole_loader.text.rewritten_dates import became_date, restored_date, year_first
from termrole_loader.text.source import Source
from termrole_loader.text.strings import words

PLACE = ("volume", "issue", "pages", "number", "article_number")
STAND_INS = {"number": "issue", "article_number": "pages", "linked_pmid": "pmid"}
STAND_INS |= {"book": "source", "abbreviation": "source", "editors": "editor"}
PLACEHOLDER = re.compile(
    r"unknown|n[./]? ?a\.?|nan|null|none|not available|#n/a|no[ -]pagination( specified)?|[-?.]+",
    re.IGNORECASE,
)
#: Of the ways in which vendors describe a record, these are kept as publication types.
KIND = re.compile(
    r"conference|proceedings|meeting|congress|\bletter|errat|correction|corrigend|editorial"
    r"|\breview\b|retract|comment|\bnote\b|concern|preprint",
    re.IGNORECASE,
)
#: A whole citation in one field, as Embase writes it and then as PubMed does.
CITATIONS = (
    re.compile(
        r"(?P<source>.+?) \((?P<year>[12]\d{3})\)(?: (?P<volume>[^\s:(.]+)(?=[ :.]|$)(?<!Article))?"
        r"(?::(?P<issue>[^(]+?))?(?: \((?P<pages>[^()]+)\))?"
        r"(?:\.? Article Number: (?P<article_number>\S+?))?\.? Date of Publication:.*"
    ),
    re.compile(
        r"(?P<source>[^;]+?)\. (?P<year>[12]\d{3})[^;.]*;(?P<volume>[^(:.]*)"
        r"(?:\((?P<issue>[^()]+)\))?(?::(?P<pages>\S+?))?\.(?: .*)?"
    ),
)


def repair(source: Source, fields: Fields) -> None:
    """Make all the repairs to one record's fields."""
    for name, values in fields.reserves.items() if fields.reserves else ():
        fields[name] = fields[name] or values
    _part_citation(fields)
    _drop_placeholders(fields)
    _mend_place(source, fields)
    _mend_year(source, fields)
    _name_journal(fields)
    for stand_in, name in STAND_INS.items():
        fields[name] = fields[name] or fields[stand_in]
    fields["source"] = fields["source"] or fields["journal"][:1]
    _part_lists(fields)


def _part_citation(fields: Fields) -> None:
    whole = [("citation", form) for form in CITATIONS] + [("source", CITATIONS[0])]
    for name, form in whole:
        if found := form.fullmatch(fields.first(name)[:1000]):
            line = fields.pop(name)[0][0]
            for part, text in found.groupdict("").items():
                if not fields[part]:
                    fields.add(part, line, text)


def _drop_placeholders(fields: Fields) -> None:
    for name in fields.keys() & {*PLACE, *EXTRAS, "source", "year", "abbreviation", "chemicals"}:
        fields[name] = [pair for pair in fields[name] if not PLACEHOLDER.fullmatch(pair[1])]


def _mend_place(source: Source, fields: Fields) -> None:
    for name in PLACE:
        for line, text in fields.pop(name, [])[:1]:
            if became_date(text):
                source.warn_once(
                    f"date in {name}",
                    f'a spreadsheet seems to have made the {name} a date, "{text}"; it is left '
                    "out, as are any more such. To keep them, load the file as it was exported",
                    line,
                )
            else:
                fields.add(
                    name, line, re.sub(r"(?<=\d)\.0(?=-|$)", "", re.sub(" ?-- ?", "-", text))
                )


def _mend_year(source: Source, fields: Fields) -> None:
    written = [(line, text, restored_date(text)) for line, text in fields["year"]]
    sound = [(line, text) for line, text, restored in written if restored is None]
    fields["year"] = sound
    for line, text in sound:
        turned = year_first(text)
        if not (year := YEAR.search(turned or text)):
            continue
        if turned is None:
            message = f'the day and month of "{text}" could be either way round; only the year is'
            source.warn_once("day or month", f"{message} kept, as for any more such", line)
        fields["year"] = [(line, turned or year[0])]
        return
    for line, text, restored in written:
        if restored is not None:
            outcome = f"it is read as {restored}" if restored else "its year cannot be told"
            source.warn_once(
                f"rewritten date {bool(restored)}",
                f'a spreadsheet seems to have rewritten the date "{text}"; {outcome}. '
                "Any more such are treated alike",
                line,
            )
            fields.add("year", line, restored)


def _name_journal(fields: Fields) -> None:
    """Where a record has two forms of its journal's name, the longer is the full one."""
    forms = fields["source"][:1] + fields["abbreviation"]
    if not fields["journal"] and len({tuple(words(text)) for _, text in forms}) > 1:
        fields["journal"] = [max(forms, key=lambda form: len("".join(words(form[1]))))]


def _part_lists(fields: Fields) -> None:
    fields["authors"] = [(line, name.removeprefix("and ")) for line, name in fields["authors"]]
    for line, text in fields["kind"]:
        fields.add("publication_types", line, *filter(KIND.search, text.split(";")))
    for line, text in fields["chemicals"]:
        for name, numbers in substances_in(text):
            fields.add("substances", line, name)
            fields.add("registry_number", line, *numbers)
    written = fields["issn"] + fields["isbn"]
    for name, found_in in (("issn", issns_in), ("isbn", isbns_in)):
        fields[name] = [(line, number) for line, text in written for number in found_in(text)]
