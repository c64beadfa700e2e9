"""Records from a large XML file, one at a time. Nothing outside the file is fetched."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import cast

from lxml import etree

from termrole_loader.faults import InputError
from termrole_loader.text.source import MAX_RECORD_CHARACTERS, Source
from termrole_loader.text.strings import tidy

Element = etree._Element

DECLARATION = re.compile(r"\A(\s*)<\?xml[^>]*\?>")
LONGEST_JOIN = 1000  # characters from the end of one document to the root of the next
FIRST_TAG = re.compile(r"<!--.*?-->|<([A-Za-z][\w:.-]*)", re.DOTALL)


def root_tag(head: str) -> str:
    """The name of the root element, or "" if the text does not start as XML."""
    if not head.lstrip().startswith("<"):
        return ""
    return next((tag[1] for tag in FIRST_TAG.finditer(head) if tag[1]), "")


def elements(source: Source, *tags: str) -> Iterator[Element]:
    """Each complete element with one of the tags. It is freed when the next is asked for."""
    parser = etree.XMLPullParser(
        tag=tags,
        encoding="utf-8",
        resolve_entities="internal",  # type: ignore[arg-type]  # the stubs predate this value
        no_network=True,
        load_dtd=False,
        remove_comments=True,
        remove_pis=True,
    )
    unfinished, started = 0, False
    try:
        for chunk in _spliced(source, tags):
            if not started:  # the text is decoded already, whatever the declaration says
                chunk, started = DECLARATION.sub(r"\1", chunk), bool(chunk.strip())
            parser.feed(chunk.encode())
            unfinished += len(chunk)
            for element in _finished(parser):
                unfinished = 0
                yield element
            if unfinished > MAX_RECORD_CHARACTERS:
                limit = f"{MAX_RECORD_CHARACTERS:,}"
                raise source.refusal(f"a record may hold {limit} characters at most")
    except etree.XMLSyntaxError as error:
        yield from _finished(parser)
        source.fault(f"the XML cannot be read past here: {_cause(error)}", *error.position)
        return
    try:
        parser.close()
    except etree.XMLSyntaxError as error:
        if not source.cut_off:
            source.fault(f"the XML is cut off or damaged: {_cause(error)}", *error.position)


def _spliced(source: Source, tags: tuple[str, ...]) -> Iterator[str]:
    """The text, with documents of one kind that were joined end to end made into one."""
    root = root_tag(source.head)
    if not root.isalpha() or root in tags:
        yield from source.chunks()
        return
    prolog = r"[\s\ufeff]*(?:<\?xml[^>]*>\s*)?(?:<!DOCTYPE[^>\[]*>\s*)?"
    join, held = re.compile(rf"</{root}>{prolog}<{root}(?:\s[^<>]*)?(?<!/)>"), ""
    for chunk in source.chunks():
        if f"</{root}>" in (text := held + chunk):
            text = join.sub(lambda found: "\n" * found[0].count("\n"), text)
        if len(text) > 2 * LONGEST_JOIN:
            yield text[:-LONGEST_JOIN]
            text = text[-LONGEST_JOIN:]
        held = text
    yield held


def require_sound(source: Source) -> None:
    """Refuse XML that is ill formed, too deep, or has entities that run away or lie outside it."""
    if re.search(r"<!ENTITY[^>]*\b(SYSTEM|PUBLIC)\b", source.head):
        raise source.refusal("the XML has an entity outside the file, which is never fetched")
    deque(elements(source, "{*}Description", "{*}Concept"), maxlen=0)
    if source.faults:
        raise InputError(*source.faults)


def _finished(parser: etree.XMLPullParser) -> Iterator[Element]:
    for _, found in parser.read_events():
        element = cast(Element, found)
        yield element
        element.clear()
        parent = element.getparent()
        while parent is not None and element.getprevious() is not None:
            del parent[0]


def _cause(error: etree.XMLSyntaxError) -> str:
    if "Extra content" in error.msg:
        return "something else follows the document; put each export in a file of its own"
    return re.sub(r", (use XML_PARSE|see xmlCtxt|line \d+, column).*", "", error.msg, flags=re.S)


def text_of(element: Element | None) -> str:
    """All of an element's text, inline markup such as italics included."""
    if element is None:
        return ""
    if len(element):
        return tidy("".join(cast(Iterator[str], element.itertext())))
    return tidy(element.text or "")


#: The line of the file on which an element starts.
line_of: Callable[[Element], int] = attrgetter("sourceline")
