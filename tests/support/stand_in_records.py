"""The stand-in's PubMed: records, and a small search that shares nothing with termrole."""

import gzip
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

TOKEN = re.compile(
    r'\s*(?:([()])|((?i:AND|OR|NOT))(?=[\s(])|(?:"([^"]*)"|([^\s()\[]+))(?:\[([^\]]*)\])?)'
)
TEXTS = {"ti": [0], "tiab": [0, 1], "tw": [0, 1, 2], "all": [0, 1, 2]}
DATES = {
    "crdt": "*/History/PubMedPubDate[@PubStatus='entrez']",
    "mhda": "*/History/PubMedPubDate[@PubStatus='medline']",
    "lr": "*/DateRevised",
    "dp": "*/Article/Journal/JournalIssue/PubDate",
}
NAMES = {
    "mh": "*/MeshHeadingList/MeshHeading/DescriptorName",
    "pt": "*/Article/PublicationTypeList/PublicationType",
    "la": "*/Article/Language",
    "aid": "*/ArticleIdList/ArticleId",
}


def made_up(pmid, title="A made-up title", headings=(), created="2020/01/01", **more):
    """A made-up record. `more` may give the days `revised` and `indexed`, a `doi` and a `type`."""

    def day(text):
        return "<Year>{}</Year><Month>{}</Month><Day>{}</Day>".format(*text.split("/"))

    indexed = more.get("indexed", created)
    mesh = "".join(
        f"<MeshHeading><DescriptorName>{h}</DescriptorName></MeshHeading>" for h in headings
    )
    doi = f'<ArticleId IdType="doi">{more["doi"]}</ArticleId>' if "doi" in more else ""
    return f"""<PubmedArticle><MedlineCitation><PMID Version="1">{pmid}</PMID>
<DateRevised>{day(more.get("revised", indexed))}</DateRevised>
<Article><ArticleTitle>{title}</ArticleTitle><PublicationTypeList>
<PublicationType>{more.get("type", "Journal Article")}</PublicationType></PublicationTypeList>
</Article><MeshHeadingList>{mesh}</MeshHeadingList></MedlineCitation><PubmedData><History>
<PubMedPubDate PubStatus="entrez">{day(created)}</PubMedPubDate>
<PubMedPubDate PubStatus="medline">{day(indexed)}</PubMedPubDate></History>
<ArticleIdList>{doi}</ArticleIdList></PubmedData></PubmedArticle>
"""


def plain(text):
    return " ".join(re.findall(r"[\w*]+", text.lower()))


@dataclass
class Entry:
    xml: bytes
    texts: tuple
    names: dict
    dates: dict


@dataclass
class Records:
    """`under` has the headings below each heading, in lower case."""

    entries: dict = field(default_factory=dict)
    under: dict = field(default_factory=dict)
    _leaves: dict = field(default_factory=dict)

    def add(self, *records):
        for record in records:
            self._add(etree.fromstring(record))

    def add_file(self, path):
        with (gzip.open if Path(path).suffix == ".gz" else open)(path, "rb") as file:
            for _, element in etree.iterparse(file, tag=("PubmedArticle", "PubmedBookArticle")):
                self._add(element)
                element.clear()

    def add_trees(self, descriptors):
        """Learn from MeSH's XML which headings are under which."""
        below, places = defaultdict(set), defaultdict(list)
        for record in etree.fromstring(descriptors):
            name = record.findtext("DescriptorName/String").lower()
            for number in record.iterfind("TreeNumberList/TreeNumber"):
                places[name].append(number.text)
                for end in range(3, len(number.text) + 1, 4):
                    below[number.text[:end]].add(name)
        self.under = {name: set().union(*map(below.get, own)) for name, own in places.items()}

    def _add(self, element):
        def text(path):
            return " ".join("".join(each.itertext()) for each in element.iterfind(path))

        def day(found):
            parts = re.findall(r"\d+", " ".join(found.itertext())) if found is not None else []
            return tuple(map(int, [*parts, 1, 1][:3])) if parts else ()

        names = {
            tag: {e.text.lower() for e in element.iterfind(p) if e.text} for tag, p in NAMES.items()
        }
        texts = (
            text("*/Article/ArticleTitle"),
            text("*/Article/Abstract/AbstractText"),
            " ".join(names["mh"]),
        )
        dates = {tag: day(element.find(path)) for tag, path in DATES.items()}
        xml = etree.tostring(element, encoding="utf-8", with_tail=False)
        self.entries[int(element.findtext("*/PMID"))] = Entry(
            xml, tuple(map(plain, texts)), names, dates
        )
        self._leaves.clear()

    def search(self, term):
        """The PMIDs, and the terms that were dropped for finding nothing, as PubMed drops them."""
        tokens, dropped = iter(TOKEN.findall(term)), []

        def chain():
            result, operator = None, "AND"
            for bracket, joining, quoted, word, tag in tokens:
                if bracket == ")":
                    break
                if joining:
                    operator = joining.upper()
                    continue
                own = chain() if bracket else self._leaf((quoted or word).lower(), tag.lower())
                if own is not None and not own and word and not tag:
                    dropped.append(word)
                elif own is not None:
                    join = {"AND": set.__and__, "OR": set.__or__, "NOT": set.__sub__}[operator]
                    result = own if result is None else join(result, own)
                operator = "AND"
            return result

        return chain() or set(), dropped

    def _leaf(self, text, tag):
        if (text, tag) not in self._leaves:
            test = self._test(text, *(tag or "all").partition(":")[::2])
            self._leaves[text, tag] = {pmid for pmid, e in self.entries.items() if test(pmid, e)}
        return self._leaves[text, tag]

    def _test(self, text, tag, option):
        low, high = text.split(":")[0], text.split(":")[-1]
        if tag in ("uid", "pmid"):
            span = range(int(low), int(high) + 1)
            return lambda pmid, entry: pmid in span
        if tag in DATES:
            first, last = (tuple(map(int, each.split("/"))) for each in (low, high))
            return lambda pmid, entry: first <= entry.dates[tag] <= (*last, 99)
        if tag == "majr" or tag in NAMES:
            tag = tag.replace("majr", "mh")
            name = text.partition("/")[0] if tag == "mh" else text
            names = {name, *(self.under.get(name, ()) if tag == "mh" and not option else ())}
            return lambda pmid, entry: not names.isdisjoint(entry.names[tag])
        if (text, tag) == ("all", "sb"):
            return lambda pmid, entry: True
        phrase = re.compile(rf"\b{plain(text)}\b".replace("*", r"\w*"))
        return lambda pmid, entry: any(phrase.search(entry.texts[n]) for n in TEXTS.get(tag, ()))
