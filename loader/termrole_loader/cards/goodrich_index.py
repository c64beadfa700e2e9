"""B F Goodrich's index cards: one term of one document a card."""

from collections.abc import Iterator

from termrole_loader.cards.families import family
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import fold, tidy
from termrole_loader.values import NONE


def read(source: Source) -> Iterator[Record]:
    """One record for each index card: a document's term, with its link and role."""
    for line, _, card in family("goodrich_index").read(source):
        document, term = card["accession"].strip(), tidy(card["term"])
        link = card["link"].strip().upper() or NONE
        role = int(card["role"]) if card["role"].strip() else NONE
        section = int(card["section"]) if card["section"].strip() else NONE
        record = Record(f"index card {document} {link} {role} {section} {fold(term)}", line)
        record.state("document", document)
        record.state("assigned", document, link, term, section, role)
        if isinstance(section, int):
            record.qualify(term, section)
        yield record
