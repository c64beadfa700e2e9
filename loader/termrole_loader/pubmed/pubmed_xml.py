"""PubMed XML: baseline and update files, efetch results, books, and old MedlineCitationSets."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import cast

from termrole_loader.citation import Citation, Rank, pubmed_version, withdrawal
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.xml_stream import Element, elements, line_of, root_tag, text_of

ARTICLES = ("PubmedArticle", "PubmedBookArticle")
DELETIONS = ("DeleteCitation", "DeleteDocument")
OLD_ROOTS = ("MedlineCitationSet", "MedlineCitation")
NAME_PARTS = {"LastName", "Initials", "Suffix", "CollectiveName"}
HISTORY = {"entrez": "entered", "medline": "indexed"}


def recognises(head: str) -> bool:
    """Whether a file's root element is one that PubMed's XML uses."""
    return root_tag(head) in ("PubmedArticleSet", "PubmedBookArticleSet", *ARTICLES, *OLD_ROOTS)


def read(source: Source) -> Iterator[Record]:
    """One record for each citation in the file, and one for each PMID that it deletes."""
    tags = ("MedlineCitation",) if root_tag(source.head) in OLD_ROOTS else ARTICLES
    for element in elements(source, *tags, *DELETIONS):
        if element.tag in DELETIONS:
            for deleted in element.iterchildren("PMID"):
                yield withdrawal(text_of(deleted), line_of(deleted), _version(deleted))
            continue
        pmid = _child(element if element.tag in ARTICLES else [element], "PMID")
        if pmid is None or not text_of(pmid):
            source.fault("this record has no PMID", line_of(element))
            continue
        citation = Citation(text_of(pmid), line_of(pmid))
        citation.record.version = pubmed_version(_version(pmid), "")
        _detail("pmid", citation, pmid)
        _visit(citation, element)
        revised = _child([cast(Element, pmid.getparent())], "DateRevised")
        if revised is not None:
            citation.record.version += str(_date("revised", citation, revised) or "")
        yield citation.finish(Rank.PUBMED)


def _child(parents: Iterable[Element], tag: str) -> Element | None:
    """Unlike lxml's own searches, this looks no further than the first."""
    return next((part for parent in parents for part in parent if part.tag == tag), None)


def _version(pmid: Element) -> int:
    number = pmid.get("Version", "")
    return int(number) if number.isdecimal() and len(number) < 5 else 1


def _visit(citation: Citation, parent: Element) -> None:
    """Follow only the elements in FIELDS, so that a cited paper's ids are not taken as ours."""
    for child in parent:
        if take := FIELDS.get(child.tag):
            take(citation, child)


def _text(field: str, citation: Citation, element: Element) -> None:
    citation.text(field, text_of(element), line_of(element))


def _name(predicate: str, citation: Citation, element: Element) -> None:
    citation.name(predicate, text_of(element), line_of(element))


def _detail(field: str, citation: Citation, element: Element) -> None:
    citation.detail(field, text_of(element), line_of(element))


def _date(kind: str, citation: Citation, element: Element) -> int | None:
    if not len(element):
        return None
    return citation.date(kind, " ".join([part.text or "" for part in element]), line_of(element[0]))


def _history(citation: Citation, element: Element) -> None:
    if kind := HISTORY.get(element.get("PubStatus", "")):
        _date(kind, citation, element)


def _abstract(citation: Citation, element: Element) -> None:
    if parts := list(element.iterchildren("AbstractText")):
        citation.text("abstract", " ".join(map(_section, parts)).strip(), line_of(parts[0]))


def _section(part: Element) -> str:
    label = part.get("Label", "UNLABELLED")
    return text_of(part) if label == "UNLABELLED" else f"{label}: {text_of(part)}".strip()


def _authors(citation: Citation, element: Element) -> None:
    if element.get("Type") == "editors":
        return
    for author in element:
        parts = [part for part in author if part.tag in NAME_PARTS]
        if parts and author.get("ValidYN") != "N":
            citation.author(" ".join(filter(None, map(text_of, parts))), line_of(parts[0]))


def _heading(citation: Citation, element: Element) -> None:
    names: list[str] = []
    major, descriptor = False, None
    for part in element:
        tag = part.tag
        if tag == "DescriptorName" and not names:
            descriptor = part
        if tag in ("DescriptorName", "QualifierName"):
            names.append(text_of(part))
            major = major or part.get("MajorTopicYN") == "Y"
    if descriptor is not None:
        citation.heading(names[0], names[1:], major, line_of(descriptor), descriptor.get("UI", ""))


def _identifier(citation: Citation, element: Element) -> None:
    if "doi" in (element.get("IdType"), element.get("EIdType")) and element.get("ValidYN") != "N":
        _detail("doi", citation, element)


def _book(citation: Citation, book: Element) -> None:
    """A chapter's source is its book; a whole book has the book's title as its own."""
    chapter = next(book.itersiblings("ArticleTitle"), None) is not None
    for title in book.iterchildren("BookTitle"):
        if chapter:
            _name("source", citation, title)
        else:
            _text("title", citation, title)
    _visit(citation, book)


CONTAINERS = (
    *("MedlineCitation", "BookDocument", "PubmedData", "PubmedBookData", "Article", "Journal"),
    *("JournalIssue", "Pagination", "PublicationTypeList", "MedlineJournalInfo", "ChemicalList"),
    *("Chemical", "SupplMeshList", "MeshHeadingList", "KeywordList", "History", "ArticleIdList"),
)
FIELDS: dict[str, Callable[[Citation, Element], object]] = {
    **dict.fromkeys(CONTAINERS, _visit),
    "Book": _book,
    "ArticleTitle": partial(_text, "title"),
    "VernacularTitle": partial(_text, "original_title"),
    "Keyword": partial(_text, "keyword"),
    "Abstract": _abstract,
    "OtherAbstract": _abstract,
    "AuthorList": _authors,
    "MeshHeading": _heading,
    "MedlineTA": partial(_name, "source"),
    "PublicationType": partial(_name, "publication_type"),
    "NameOfSubstance": partial(_name, "substance"),
    "SupplMeshName": partial(_name, "substance"),
    "Language": partial(_name, "language"),
    "Title": partial(_detail, "journal"),
    "Volume": partial(_detail, "volume"),
    "Issue": partial(_detail, "issue"),
    "MedlinePgn": partial(_detail, "pages"),
    "ArticleId": _identifier,
    "ELocationID": _identifier,
    "PubDate": partial(_date, "published"),
    "ArticleDate": partial(_date, "electronic"),
    "DateCompleted": partial(_date, "completed"),
    "PubMedPubDate": _history,
}
