"""The completed thesaurus as SKOS, in Turtle."""

import re
from collections.abc import Iterator
from urllib.parse import quote

from pyoxigraph import BlankNode, Literal, NamedNode, RdfFormat, Triple, serialize

from termrole.features.thesaurus.entries import earlier_losses
from termrole.features.thesaurus.interface import (
    ANNOTATION,
    EXPORTED,
    EXPORTED_LABEL,
    EXPORTED_RELATION,
    MINTED,
    RESTATED,
    ROLE_HEADING,
    SEE_ALSO,
    TERM_CODE,
    TRADE_NAME_MARK,
    TREE_POSITION,
    UNEXPORTED,
)
from termrole.reasoner.knowledge import Knowledge
from termrole_loader.text.strings import counted
from termrole_loader.thesauri.skos import (
    BLANK,
    DCTERMS,
    RDFS,
    RELATIONS,
    RESOURCE,
    SKOS,
    TYPE,
    TYPED,
)
from termrole_loader.values import NONE

OWN = "http://termrole.invalid/thesaurus/"
PROPERTIES = {relation: uri for uri, relation in RELATIONS.items()} | {"see_also": RDFS + "seeAlso"}
PARTS = (EXPORTED, EXPORTED_LABEL, EXPORTED_RELATION, RESTATED, ANNOTATION, MINTED)
UNSAFE = re.compile("[\x7f-\x9f\u202a-\u202e\u2066-\u2069]")  # a terminal would act on these
#: What SKOS cannot hold: the noun by which it is counted, and the warning.
LOST = {
    TREE_POSITION: ("tree number", "left out {}: a term will post on all its parents' parents"),
    TERM_CODE: ("card", "the sections and codes of {} survive only in their URIs"),
    TRADE_NAME_MARK: ("trade name", "left out the marks of {}"),
    UNEXPORTED: ("relation", "left out {} to or from a synonym"),
    ROLE_HEADING: ("role", "left out {}"),
    SEE_ALSO: ("SEE ALSO reference", "wrote {} as rdfs:seeAlso, which loads as a plain note"),
}


def as_skos(knowledge: Knowledge) -> tuple[str, list[str]]:
    """The text, and what it could not hold."""
    losses = earlier_losses(knowledge)
    for predicate, (noun, sentence) in LOST.items():
        if number := knowledge.count(predicate):
            losses.append(sentence.format(counted(number, noun)))
    triples = []
    for subject, predicate_uri, language, value in sorted(set(_statements(knowledge))):
        try:
            target = _node(value) if language == RESOURCE else _literal(value, language)
            triples.append(Triple(_node(subject), NamedNode(predicate_uri), target))
        except ValueError as error:
            losses.append(f"left out {predicate_uri} of {subject}: {error}")
    text = serialize(
        triples, format=RdfFormat.TURTLE, prefixes={"skos": SKOS, "rdfs": RDFS, "dct": DCTERMS}
    )
    return UNSAFE.sub(lambda found: f"\\u{ord(found[0]):04X}", (text or b"").decode()), losses


def _literal(value: str, language: str) -> Literal:
    if language.startswith(TYPED):
        return Literal(value, datatype=NamedNode(language.removeprefix(TYPED)))
    return Literal(value, language=language or None)


def _node(concept: str) -> NamedNode | BlankNode:
    if concept.startswith(BLANK):
        return BlankNode(concept.removeprefix(BLANK))
    return NamedNode(concept)


def _statements(knowledge: Knowledge) -> Iterator[tuple[str, ...]]:
    found = knowledge.relations(*PARTS)
    uris = {
        str(concept): OWN + quote(str(code) if scope == NONE else f"{scope}:{code}", safe="")
        for concept, scope, code in found.pop(MINTED)
    }
    names, labels, relations, stated, notes = (
        [tuple(map(str, row)) for row in rows] for rows in found.values()
    )
    concepts = {name: uris.get(concept, concept) for concept, name in sorted(names, reverse=True)}
    for concept in concepts.values():
        yield concept, TYPE, RESOURCE, SKOS + "Concept"
    for name, kind, language, label in labels:
        yield concepts.get(name, name), (RDFS if kind == "label" else SKOS) + kind, language, label
    for name, relation, other in relations:
        yield concepts.get(name, name), PROPERTIES[relation], RESOURCE, concepts.get(other, other)
    for concept, relation, other in stated:
        yield concept, PROPERTIES[relation], RESOURCE, other
    for subject, *said in notes:
        yield uris.get(subject, subject), *said
