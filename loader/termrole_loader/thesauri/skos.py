"""SKOS and SKOS-XL, as Turtle, N-Triples or RDF/XML."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from typing import NamedTuple

from termrole_loader.records import Record, concept_record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import fold, tidy
from termrole_loader.text.xml_stream import require_sound, root_tag
from termrole_loader.values import Constant

SKOS, XL = "http://www.w3.org/2004/02/skos/core#", "http://www.w3.org/2008/05/skos-xl#"
TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type"
RDFS, DCTERMS = "http://www.w3.org/2000/01/rdf-schema#", "http://purl.org/dc/terms/"
DEPRECATED, REPLACED_BY = "http://www.w3.org/2002/07/owl#deprecated", DCTERMS + "isReplacedBy"
RELATIONS = {
    SKOS + "broader": "po",
    SKOS + "narrower": "gt",
    SKOS + "related": "rt",
    REPLACED_BY: "see",
}
RELATIONS |= {SKOS + "broaderTransitive": "ghost"}
LABELS = ("prefLabel", "altLabel", "hiddenLabel")
PLAIN_LABELS = {SKOS + kind: kind for kind in LABELS} | {RDFS + "label": "label"}
XL_LABELS = {XL + kind: kind for kind in LABELS}
NOT_CONCEPTS = {
    SKOS + "ConceptScheme",
    SKOS + "Collection",
    SKOS + "OrderedCollection",
    XL + "Label",
}
OF_CONCEPTS = {*RELATIONS, SKOS + "prefLabel", XL + "prefLabel"}  # properties that only they have
RESOURCE = "@id"  # in place of a language, for a value that is no literal
TYPED, BLANK = "^^", "_:"  # before a datatype in place of a language, and before a blank node
STRING = "http://www.w3.org/2001/XMLSchema#string"
#: The first thing after any comments: a directive, or a subject and its property.
TURTLE = re.compile(
    r"(?:[\s\ufeff]|#[^\r\n]*)*+"
    r"(?:@?prefix\s+[\w.-]*:\s*<|@?base\s*<|(?:<\w+:[^\s>]*>|_:\S+)\s+(?:<\w+:|a\s+<))",
    re.IGNORECASE,
)


class Said(NamedTuple):
    """One RDF statement about a subject, with the line that it came from."""

    property: str
    value: str
    language: str
    line: int


Graph = defaultdict[str, list[Said]]


def recognises(head: str) -> bool:
    """Whether a file starts like RDF/XML, Turtle or N-Triples."""
    return root_tag(head).endswith(":RDF") or TURTLE.match(head) is not None


class _Feed:
    """Gives the parser one line at a time, so that each triple's line is known."""

    def __init__(self, source: Source) -> None:
        self.line, self._rest, self._lines = 0, b"", source.lines()

    def read(self, size: int) -> bytes:
        if not self._rest and (following := next(self._lines, None)):
            self.line = following[0]
            self._rest = re.sub(r"^<\?xml[^>]*>", "", following[1]).encode() + b"\n"
        part, self._rest = self._rest[:size], self._rest[size:]
        return part


def _graph(source: Source) -> Graph:
    from pyoxigraph import BlankNode, Literal, RdfFormat, parse

    is_xml = root_tag(source.head).endswith(":RDF")
    if is_xml:
        require_sound(source)
    graph: Graph = defaultdict(list)
    feed, syntax = _Feed(source), RdfFormat.RDF_XML if is_xml else RdfFormat.TURTLE
    blanks: dict[str, int] = {}

    def text(node: object) -> str:
        """The parser names blank nodes at random, so they are numbered here."""
        if isinstance(node, BlankNode):
            return f"{BLANK}b{source.mark}n{blanks.setdefault(node.value, len(blanks))}"
        return getattr(node, "value", "")

    try:
        for triple in parse(feed, syntax, base_iri="http://termrole.invalid/", lenient=True):  # type: ignore[arg-type]
            value = triple.object
            if not hasattr(value, "value") or getattr(value, "direction", None):
                message = "statements with a quoted triple or a text direction are not loaded"
                source.warn_once("RDF 1.2", message, feed.line)
                continue
            language = (value.language or "") if isinstance(value, Literal) else RESOURCE
            if isinstance(value, Literal) and not language and value.datatype.value != STRING:
                language = TYPED + value.datatype.value
            said = Said(triple.predicate.value, text(value), language, feed.line)
            graph[text(triple.subject)].append(said)
    except SyntaxError as error:
        raise source.refusal(f"the RDF is damaged or cut off: {error.msg}", feed.line) from None
    return graph


def read(source: Source) -> Iterator[Record]:
    """The records of a SKOS file. Concepts that share a label are told apart by their URIs."""
    graph = _graph(source)
    for subject, statements in list(graph.items()):
        for said in (said for said in statements if said.property == SKOS + "hasTopConcept"):
            graph[said.value].append(Said(SKOS + "topConceptOf", subject, RESOURCE, said.line))
    labels = {uri: _labels(graph, uri) for uri, said in list(graph.items()) if _is_concept(said)}
    if not labels:
        raise source.refusal("found no SKOS concepts in this RDF")
    spaces = Counter(re.sub(r"[^/#:]*$", "", uri) for uri in labels)
    scope = _scope(graph, spaces.most_common(1)[0][0])
    live = {uri for uri in labels if not _is_deprecated(graph[uri])}
    in_use = {fold(said.value) for uri in live for said in labels[uri]}
    names, kept = _names(labels, live), set[str]()
    # A blank node has no name from one edition to the next, so it goes with whatever leads to it.
    for uri, statements in graph.items():
        if uri in labels:
            record = _concept(statements, labels[uri], uri, names[uri], scope, in_use)
        elif statements and not uri.startswith(BLANK):  # a scheme, a collection, a SKOS-XL label
            record = concept_record(scope, uri, statements[0].line)
            _annotate(record, uri, statements)
        else:
            continue
        for node in _blank_nodes(graph, uri, labels.keys()):
            _annotate(record, node, graph[node])
            kept.add(node)
        yield record
    kept |= labels.keys()
    if strays := [uri for uri in graph if uri.startswith(BLANK) and graph[uri] and uri not in kept]:
        record = concept_record(scope, BLANK, graph[strays[0]][0].line)
        for node in strays:
            _annotate(record, node, graph[node])
        yield record


def _names(labels: dict[str, list[Said]], live: Set[str]) -> dict[str, str]:
    """A concept's first label. Where two have the same, the end of the URI or all of it follows."""
    first = {uri: next((s.value for s in found if s.value), uri) for uri, found in labels.items()}
    names = dict(first)
    for ending in (r"([^/#:]*)/*$", r"(.*)"):
        among_live, among_all = Counter(names[uri] for uri in live), Counter(names.values())
        for uri, name in names.items():
            if (among_live if uri in live else among_all)[name] > 1:
                names[uri] = f"{first[uri]} ({re.findall(ending, uri)[0]})"
    return names


def _blank_nodes(graph: Graph, start: str, concepts: Set[str]) -> Iterator[str]:
    """Those that a subject leads to, such as the parts of a note or a list."""
    seen, waiting = {start}, [start]
    while waiting:
        for _, node, language, _ in graph[waiting.pop()]:
            is_blank = language == RESOURCE and node.startswith(BLANK)
            if is_blank and node in graph and node not in seen and node not in concepts:
                seen.add(node)
                waiting.append(node)
                yield node


def _scope(graph: Graph, namespace: str) -> str:
    """A short name for the thesaurus: the end of its scheme's URI, or of its concepts' own."""
    schemes = Counter(
        said.value for each in graph.values() for said in each if said.property == SKOS + "inScheme"
    )
    parts = re.findall(r"[A-Za-z][\w.-]*", schemes.most_common(1)[0][0] if schemes else namespace)
    return parts[-1] if parts else "SKOS"


def _is_deprecated(statements: list[Said]) -> bool:
    return any(
        s.property == REPLACED_BY or (s.property == DEPRECATED and s.value in ("true", "1"))
        for s in statements
    )


def _is_concept(statements: list[Said]) -> bool:
    types = {said.value for said in statements if said.property == TYPE}
    if types & NOT_CONCEPTS:
        return False
    if SKOS + "Concept" in types or any(said.property in OF_CONCEPTS for said in statements):
        return True
    in_scheme = any(said.property == SKOS + "inScheme" for said in statements)
    return in_scheme and _is_deprecated(statements)


def _is_label(said: Said) -> bool:
    return said.property in PLAIN_LABELS and said.language != RESOURCE


def _tidied(said: Said) -> Said:
    return said._replace(value=tidy(said.value), language=said.language.partition(TYPED)[0])


def _labels(graph: Graph, uri: str) -> list[Said]:
    """Preferred ones first: English, then untagged, then the other languages in order."""
    found: list[Said] = []
    for said in graph[uri]:
        if said.property in XL_LABELS:
            forms = (s for s in graph.get(said.value, ()) if s.property == XL + "literalForm")
            found += (form._replace(property=XL_LABELS[said.property]) for form in forms)
        elif _is_label(said):
            found.append(said._replace(property=PLAIN_LABELS[said.property]))
    kinds = ("prefLabel", "label", "altLabel", "hiddenLabel")
    return sorted(
        map(_tidied, found),
        key=lambda s: (
            kinds.index(s.property),
            not s.language.startswith("en"),
            s.language,
            s.value,
        ),
    )


def _concept(
    statements: list[Said], labels: list[Said], uri: str, name: str, scope: str, in_use: Set[str]
) -> Record:
    """A deprecated concept gives up those of its other labels that are `in_use` by live ones."""
    record = concept_record(scope, uri, (labels or statements)[0].line)
    record.name("heading", uri, name, scope)
    if deprecated := _is_deprecated(statements):
        record.state("deprecated", uri)
    for said in labels:
        record.state("skos_label", uri, said.property, said.language, said.value, line=said.line)
        if said.value not in ("", name) and not (deprecated and fold(said.value) in in_use):
            record.state("entry_term", uri, said.value, line=said.line)
    untidy = {_tidied(s)[:3] for s in statements if _is_label(s) and _tidied(s) != s}
    for said in statements:
        if said.property in RELATIONS and said.language == RESOURCE:
            relation = Constant(RELATIONS[said.property])
            record.state("stated", uri, relation, said.value, line=said.line)
        elif not _is_label(said):
            _annotate(record, uri, [said])
        elif (label := _tidied(said))[:3] in untidy:
            kind = PLAIN_LABELS[said.property]
            record.state("tidied_label", uri, kind, label.language, label.value, line=said.line)
            _annotate(record, uri, [said])
    return record


def _annotate(record: Record, uri: str, statements: list[Said]) -> None:
    for said in statements:
        record.state("annotation", uri, said.property, said.language, said.value, line=said.line)
