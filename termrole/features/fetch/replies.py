"""The E-utilities' replies. A failure may come with status 200, so each reply's root is checked."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from lxml import etree

from termrole.errors import InputError
from termrole.features.fetch.client import Setback
from termrole_loader.pubmed.pubmed_xml import ARTICLES
from termrole_loader.text.xml_stream import Element, text_of

#: What an error says if the request is at fault, and not the service.
BAD_REQUEST = re.compile(r"(?i)invalid|empty (?:term|id)|syntax|nothing to ?do")
#: A trace of the service's own failure, which may have those words too.
TRACE = re.compile(r"C\+\+ Exception|Exception::")
REMARKS = {
    "PhraseNotFound": "PubMed did not find {}, and searched without it",
    "FieldNotFound": "PubMed has no field {}",
    "QuotedPhraseNotFound": "PubMed did not find the phrase {}",
    "PhraseIgnored": "PubMed ignored {}",
    "OutputMessage": "PubMed says: {}",
}
ROUTINE = re.compile(r"No items found|Restrictions achieved")


@dataclass(frozen=True)
class Found:
    """A search's count, those of its PMIDs that were asked for, and what PubMed made of it."""

    count: int
    ids: tuple[str, ...] = ()
    translation: str = ""
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Paper:
    """One record, as XML."""

    pmid: str
    dois: frozenset[str]  # in lower case
    xml: bytes


def found(body: Iterable[bytes], most: int) -> Found:
    """The reply of esearch, which was asked for at most so many PMIDs."""
    root = _root(body, "eSearchResult")
    count, ids = text_of(root.find("Count")), _pmids(root.iterfind("IdList/Id"))
    if not count.isdecimal():
        raise Setback("sent no count")
    if len(set(ids)) != min(int(count), most):
        raise Setback(f"listed {len(set(ids)):,} PMIDs where {min(int(count), most):,} were due")
    remarks = (*root.iterfind("ErrorList/*"), *root.iterfind("WarningList/*"))
    warnings = (
        REMARKS.get(remark.tag, "PubMed says: {}").format(text_of(remark))
        for remark in remarks
        if not ROUTINE.match(text_of(remark))
    )
    translation = text_of(root.find("QueryTranslation"))
    return Found(int(count), ids, translation, tuple(dict.fromkeys(warnings)))


def linked(body: Iterable[bytes], link: str) -> tuple[str, ...]:
    """The PMIDs that a reply of elink gives for one kind of link."""
    root = _root(body, "eLinkResult")
    if root.find("LinkSet") is None:
        raise Setback("sent no links")
    return _pmids(root.iterfind(f"LinkSet/LinkSetDb[LinkName='{link}']/Link/Id"))


def papers(body: Iterable[bytes]) -> list[Paper]:
    """The articles and books in a reply of efetch."""
    return [
        Paper(
            text_of(record.find("*/PMID")),
            frozenset(
                text_of(doi).lower()
                for path in (
                    "*/ArticleIdList/ArticleId[@IdType='doi']",
                    "*/*/ELocationID[@EIdType='doi']",
                )
                for doi in record.iterfind(path)
            ),
            etree.tostring(record, encoding="utf-8", with_tail=False),
        )
        for record in _root(body, "PubmedArticleSet").iterchildren(*ARTICLES)
    ]


def _root(body: Iterable[bytes], tag: str) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        for chunk in body:
            parser.feed(chunk)
        root = parser.close()
    except etree.XMLSyntaxError:
        raise Setback("sent a page or a fragment in place of an answer") from None
    if errors := "; ".join(
        map(text_of, (*root.iterfind("ERROR"), *root.iterfind("LinkSet/ERROR")))
    ):
        if BAD_REQUEST.search(errors) and not TRACE.search(errors):
            raise InputError(f"PubMed refused the request: {errors}")
        raise Setback(f"reported an error: {errors}")
    if root.tag != tag:
        raise Setback("sent a page in place of an answer")
    return root


def _pmids(elements: Iterable[Element]) -> tuple[str, ...]:
    ids = tuple(map(text_of, elements))
    if not all(re.fullmatch("[0-9]{1,9}", each) for each in ids):
        raise Setback("listed something that is not a PMID")
    return ids
