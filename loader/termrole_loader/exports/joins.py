"""Notice where an export in another format has been joined to the end of a file."""

import re

from termrole_loader.exports.columns import is_header
from termrole_loader.text.source import Source
from termrole_loader.text.tables import SEPARATORS, column_names

OPENINGS = {
    "RIS": re.compile(r"TY {1,2}- +[A-Za-z]+\s*$"),
    "MEDLINE text": re.compile(r"PMID- *\d+\s*$"),
    "Web of Science": re.compile(r"(?:EF\ufeff?)?(?:PT [A-Z]\s*$|FN (?:Clarivate|Thomson|ISI))"),
    "BibTeX": re.compile(r"@[A-Za-z]+\s*\{[^=]*,"),
    "Embase text": re.compile(r"RECORD \d+\s*$"),
    "XML": re.compile(r"<\?xml|<xml>|<PubmedArticleSet|<!DOCTYPE"),
    "JSON": re.compile(r'\s*(?:\{.{0,200})?"hits"\s*:'),
}
RIS_IN_MEDLINE = re.compile(r"TY  - +[A-Z]{3,7} *\n[A-Z][A-Z0-9]  -")


def starts_other_format(source: Source, own: str, line: str, number: int) -> bool:
    """Whether a line outside any record opens another format. If so, that is a fault."""
    text = line.lstrip("\ufeff").removeprefix("EF").lstrip("\ufeff")
    found = (name for name, opening in OPENINGS.items() if opening.match(text))
    other = next(found, "CSV" if _is_header(text) else own)
    if other != own:
        source.fault(
            f"{other} starts here, in a file of {own}; put each format in a file of its own",
            number,
            text=text,
        )
    return other != own


def refuse_ris_in_medline(source: Source) -> None:
    """RIS's tags look like MEDLINE's, so a record of RIS could pass for more of the one before."""
    lines, held = 1, ""
    for chunk in source.chunks():
        if found := RIS_IN_MEDLINE.search(text := held + chunk):
            raise source.refusal(
                "RIS starts here, in a file of MEDLINE text; put each format in a file of its own",
                lines + text.count("\n", 0, found.start()),
            )
        lines, held = lines + text[:-50].count("\n"), text[-50:]


def _is_header(line: str) -> bool:
    """A blank after a comma marks a banner that lists the fields."""
    return any(
        mark in line and f"{mark} " not in line and is_header(column_names(line.split(mark)))
        for mark in SEPARATORS
    )
