"""PubMed XML: baseline and update files, efetch results, books, and old MedlineCitationSets."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import cast

from termrole_loader.citation import ON_HEADING, Citation, Rank, pubmed_version, withdrawal
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.xml_stream import Element, elements, line_of, root_tag, text_of
from termrole_loader.values import Value

ARTICLES = ("PubmedArticle", "PubmedBookArticle")
DELETIONS = ("DeleteCitation", "DeleteDocument")
OLD_ROOTS = ("MedlineCitationSet", "MedlineCitation")
NAME_PARTS = {"LastName", "ForeName", "Initials", "Suffix", "CollectiveName"}
HISTORY = {"entrez": "created", "pubmed": "entered", "medline": "indexed"}
NEW_WORD = re.compile(r"(?<=[a-z])(?=[A-Z]|andRepub)")  # as in RetractionIn
ARTICLE_IDS = {"doi": "doi", "pmc": "pmc"}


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
        main = cast(Element, pmid.getparent())
        book = main.tag == "BookDocument"
        citation.detail("status", main.get("Status", "Publisher" if book else ""), line_of(main))
        if (revised := _child([main], "DateRevised")) is not None:
            citation.record.version += str(_date("revised", citation, revised) or "")
            if book:
                _date("updated", citation, revised)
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
    editors = element.get("Type") == "editors"
    for author in element:
        if author.get("ValidYN") == "N":
            continue
        parts = {}
        for part in author:
            if (tag := part.tag) in NAME_PARTS:
                parts[tag] = text_of(part)
            elif tag in ("AffiliationInfo", "Affiliation"):
                FIELDS[tag](citation, part)
        if not parts:
            continue
        first_names, line = parts.pop("ForeName", ""), line_of(author[0])
        name = " ".join(filter(None, parts.values()))
        if editors:
            citation.detail("editor", name, line)
            continue
        citation.author(name, line)
        if len(first_names) > 2 * len(parts.get("Initials", "")):  # more than the initials
            citation.detail("full_name", f"{parts.get('LastName', '')}, {first_names}", line)


def _heading(citation: Citation, element: Element) -> None:
    names: list[str] = []
    stars: list[Value] = []
    descriptor = None
    for part in element:
        tag = part.tag
        if tag == "DescriptorName" and not names:
            descriptor = part
        if tag in ("DescriptorName", "QualifierName"):
            names.append(text_of(part))
            if part.get("MajorTopicYN") == "Y":
                stars.append(ON_HEADING if part is descriptor else names[-1])
    if descriptor is not None:
        citation.heading(names[0], names[1:], stars, line_of(descriptor), descriptor.get("UI", ""))


def _identifier(citation: Citation, element: Element) -> None:
    kind = ARTICLE_IDS.get(element.get("IdType") or element.get("EIdType", ""))
    if kind and element.get("ValidYN") != "N":
        _detail(kind, citation, element)


def _registry_number(citation: Citation, element: Element) -> None:
    if element.text != "0":
        _detail("registry_number", citation, element)


def _notice(citation: Citation, element: Element) -> None:
    """A link to a comment, an erratum, a retraction or the like."""
    if (kind := element.get("RefType", "")) != "Cites":
        pmid, cited = (text_of(_child([element], tag)) for tag in ("PMID", "RefSource"))
        citation.notice(NEW_WORD.sub(" ", kind).lower(), pmid, cited, line_of(element))


def _book(citation: Citation, book: Element) -> None:
    """A chapter's source is its book; a whole book has the book's title as its own."""
    chapter = next(book.itersiblings("ArticleTitle"), None) is not None
    citation.detail("book_part", "chapter" if chapter else "whole", line_of(book))
    for title in book.iterchildren("BookTitle"):
        _detail("book", citation, title)
        if chapter:
            _name("source", citation, title)
        else:
            _text("title", citation, title)
    _visit(citation, book)


CONTAINERS = (
    *("MedlineCitation", "BookDocument", "PubmedData", "PubmedBookData", "Article", "Journal"),
    *("JournalIssue", "Pagination", "PublicationTypeList", "MedlineJournalInfo", "ChemicalList"),
    *("Chemical", "SupplMeshList", "MeshHeadingList", "KeywordList", "History", "ArticleIdList"),
    *("AffiliationInfo", "CommentsCorrectionsList", "GrantList", "Grant", "Publisher"),
    *("DataBankList", "DataBank", "AccessionNumberList"),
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
    "Affiliation": partial(_detail, "affiliation"),
    "ISSN": partial(_detail, "issn"),
    "ISSNLinking": partial(_detail, "issn"),
    "Isbn": partial(_detail, "isbn"),
    "PublisherName": partial(_detail, "publisher"),
    "CitationSubset": partial(_detail, "subset"),
    **dict.fromkeys(("GrantID", "Agency"), partial(_detail, "grant")),
    **dict.fromkeys(("DataBankName", "AccessionNumber"), partial(_detail, "databank")),
    "RegistryNumber": _registry_number,
    "CommentsCorrections": _notice,
    "ContributionDate": partial(_date, "updated"),
    "ArticleId": _identifier,
    "ELocationID": _identifier,
    "PubDate": partial(_date, "published"),
    "ArticleDate": partial(_date, "electronic"),
    "DateCompleted": partial(_date, "completed"),
    "PubMedPubDate": _history,
}
