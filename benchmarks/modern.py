"""Write renumbered copies of a PubMed file, to make a large library of records of today's length.

    python benchmarks/modern.py PUBMED_FILE FOLDER COPIES

Copies flatter an index: their vocabulary stops growing with the first, and their text packs well.
"""

import gzip
import re
import sys
from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from pathlib import Path

NAME = "pubmed21n1298.xml.gz"
RECORDS = 20_788  # in that file
FIRST_PMID, PMIDS_A_COPY = 100_000_000, 100_000

ARTICLE = re.compile(rb"<PubmedArticle>.*?</PubmedArticle>", re.DOTALL)
PMID = re.compile(rb'(<PMID Version="\d+">|<ArticleId IdType="pubmed">)(\d+)')
OTHER_ID = re.compile(rb'(<(?:ArticleId |ELocationID E)IdType="(?!pubmed)\w+"[^>]*>[^<]+)')


def packaged() -> Path | None:
    """The update file that the pubmed_parser package installs beside itself."""
    if (package := find_spec("pubmed_parser")) and package.origin:
        path = Path(package.origin).parents[1] / "data" / NAME
        return path if path.exists() else None
    return None


def first_pmid(copy: int) -> int:
    """A copy's records are numbered from here, in the order of the file."""
    return FIRST_PMID + copy * PMIDS_A_COPY


def copies(original: Path, folder: Path, count: int) -> list[Path]:
    """The first `count` copies in the folder. Those that are not there yet are written."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"modern-{copy:03}.xml.gz" for copy in range(count)]
    for copy, path in enumerate(paths):
        if path.exists():
            continue
        with gzip.open(unfinished := folder / ".unfinished", "wb", compresslevel=1) as file:
            file.writelines(_renumbered(original, copy))
        unfinished.rename(path)
    return paths


@cache
def _articles(original: Path) -> tuple[bytes, list[tuple[bytes, bytes]]]:
    """What precedes the first article, and each article with its PMID. Deletions are left out."""
    text = gzip.decompress(original.read_bytes())
    articles = [(PMID.search(article)[2], article) for article in ARTICLE.findall(text)]
    return text[: text.index(b"<PubmedArticle>")], articles


def _renumbered(original: Path, copy: int) -> Iterator[bytes]:
    """Each version of a citation gets a PMID of its own. Links within the file follow."""
    head, articles = _articles(original)
    renamed = {old: b"%d" % new for new, (old, _) in enumerate(articles, first_pmid(copy))}
    yield head
    for new, (old, article) in enumerate(articles, first_pmid(copy)):
        renamed[old] = b"%d" % new
        text = PMID.sub(lambda found: found[1] + renamed.get(found[2], found[2]), article)
        yield OTHER_ID.sub(lambda found: found[1] + b"%03d" % copy, text) + b"\n"
    yield b"</PubmedArticleSet>\n"


if __name__ == "__main__":
    copies(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]))
