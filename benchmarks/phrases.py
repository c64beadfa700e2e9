"""Strategies of phrases, proximities and wildcards on modern records, against tantivy."""

import gzip
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import tantivy
from lxml import etree

import modern
import ovid
from duel import Duel, index_of
from installation import HERE
from setting import Setting
from termrole_loader.text.strings import words

GAP = ["_"] * 10  # between a record's abstracts, so that no phrase or proximity spans them


@cache
def _records(copy: Path) -> list[dict[str, list[str]]]:
    """The words of each title and abstract, split as termrole splits them."""
    found = []
    with gzip.open(copy) as file:
        for _, article in etree.iterparse(file, tag="PubmedArticle"):
            abstract: list[str] = []
            for each in article.iter("Abstract", "OtherAbstract"):
                abstract += GAP if abstract else []
                for part in each.iter("AbstractText"):
                    label = part.get("Label", "").replace("UNLABELLED", "")
                    abstract += words(f"{label} {''.join(part.itertext())}")
            title = words("".join(next(article.iter("ArticleTitle")).itertext()))
            found.append({"title": title, "abstract": abstract})
            article.clear()
    return found


def index(folder: Path, copies: list[Path]) -> Path:
    """Of titles and abstracts, with positions. The copies differ only in their ids."""

    def documents() -> Iterator[tantivy.Document]:
        texts = [{f: " ".join(own[f]) for f in ovid.FIELDS} for own in _records(copies[0])]
        for copy in range(len(copies)):
            for number, text in enumerate(texts, modern.first_pmid(copy)):
                (document := tantivy.Document(**text)).add_unsigned("id", number)
                yield document

    fields = tantivy.SchemaBuilder()
    for field in ovid.FIELDS:
        fields.add_text_field(field, tokenizer_name="whitespace", index_option="position")
    schema = fields.add_unsigned_field("id", fast=True).build()
    return index_of(folder / f"modern-{len(copies)}.tantivy", schema, documents())


def _strategies(setting: Setting, count: int, target: float) -> None:
    copies = setting.copies(count)
    library = HERE.library(setting.folder, f"modern-{len(copies)}", copies)
    work = f"A seven-line strategy with line counts, {len(copies) * modern.RECORDS:,} records"
    draw = partial(ovid.drawn, _records(copies[0]))
    Duel(library, index(setting.folder, copies)).run(work, draw, setting.runs, target)


def hundred_thousand(setting: Setting) -> None:
    _strategies(setting, 5, 5)


def million(setting: Setting) -> None:
    _strategies(setting, 49, 1.5)
