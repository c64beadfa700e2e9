"""What PubMed makes of a phrase: its wildcards, its proximity, and its words without a tag."""

import re
from collections.abc import Iterator
from dataclasses import replace

from lark import Token

from termrole.languages.interface import STOP_WORD
from termrole.languages.pubmed.filters import is_mark, one_filter
from termrole.languages.tree import Errs, Near, Node, Strategy, Words, either
from termrole.languages.vendors import operands
from termrole.languages.vendors.counts import YEAR
from termrole.languages.vendors.tables import WRITTEN_DOI
from termrole.logic.rulebook import rulebook
from termrole_loader.text.strings import fold
from termrole_loader.text.strings import words as words_of
from termrole_loader.text.wildcards import patterns

SHORTEST_STEM = 4
MOST_IN_ANY_ORDER = 4  # words of a proximity
PMIDS = re.compile(r"(?i)(?:PMID:? *)?(\d{5,9}(?:[ ,;]+\d{5,9})*)")
IDENTIFIERS = {
    "doi": WRITTEN_DOI,
    "pmc": re.compile(r"(?i)(PMC\d+)"),
}


def searchable(strategy: Strategy, words: Words) -> Words:
    """The phrase as PubMed reads it: only * is a wildcard, and only after four characters."""
    text = phrase = words.phrase
    if re.search(r"[^\W\d][?#$]|[?#][^\W\d]", text):
        strategy.note(words.start, f'in "{text}", PubMed reads ?, # and $ as spaces; use *')
    phrase = re.sub(r"\*(?=\d)", "* ", re.sub("[?#]", " ", phrase))
    if "*" in phrase and words_of(phrase):
        stem = fold(phrase.partition("*")[0])
        plain = re.sub(
            r"(?<![^\W_])(?<!\*)\*+" if len(stem) >= SHORTEST_STEM else r"\*", " ", phrase
        )
        if plain != phrase:
            need = f"{SHORTEST_STEM} characters, ending in a letter or digit, before a wildcard"
            strategy.note(
                words.start, f'PubMed needs {need}, so "{text}" is searched as "{plain.strip()}"'
            )
        phrase = plain
    operands.check_phrase(strategy, phrase, words.start, 0)
    return words if phrase == text else replace(words, phrase=phrase.strip(), written=None)


def proximity(strategy: Strategy, words: Words, between: int, tag: Token) -> Node:
    """The words in any order, with at most so many others between each and the next."""
    each = [replace(words, phrase=word, written=None) for word in patterns(words.phrase) or [""]]
    if len(each) > operands.LONGEST_CHAIN:
        raise strategy.error(words.start, "this proximity has too many words")
    operator = (tag.start_pos or 0) + tag.rindex("~"), (tag.end_pos or 0) - 1

    def near(others: tuple[Words | Near, ...], word: Words) -> Near:
        start, end, zones = words.start, words.end, words.zones
        return Near(
            start=start,
            end=end,
            left=others,
            right=(word,),
            between=between,
            zones=zones,
            operator=operator,
            errs=words.errs,
        )

    def orders(own: list[Words]) -> tuple[Words | Near, ...]:
        """A word at either end of a stretch of the others. With two words, it is all one."""
        if len(own) == 1:
            return tuple(own)
        last = own[-1:] if len(own) == 2 or len(each) > MOST_IN_ANY_ORDER else own[1:]
        return tuple(near(orders([w for w in own if w is not word]), word) for word in last)

    result = either(orders(each), words.start, words.end)
    if len(each) > MOST_IN_ANY_ORDER:
        message = (
            f"in a proximity of over {MOST_IN_ANY_ORDER} words, each must adjoin those before it"
        )
        strategy.approximate(result, Errs.FEWER, message)
    return result


def is_ignored(text: str) -> bool:
    """Whether some words without a tag are all stop words, or mere punctuation."""
    return _stop_words().issuperset(words_of(text)) and "*" not in text


def _stop_words() -> frozenset[object]:
    return frozenset(rule.head.arguments[0] for rule in rulebook().definitions.get(STOP_WORD, ()))


def untagged(strategy: Strategy, words: Words, quoted: bool) -> Node:
    """Plain words are left for the rules to map. Any other piece is searched by itself."""
    start, end, text = words.start, words.end, words.phrase
    words = replace(words, zones=operands.ALL_FIELDS)
    if not quoted and (ids := PMIDS.fullmatch(text)):
        strategy.note(start, f"{text} has no tag: searched as a PMID")
        return operands.records(ids[1], start, end)
    if (quoted and not _special(strategy, words)) or is_ignored(text):
        return searchable(strategy, words)
    parts = list(_pieces(strategy, words))
    for part in parts if len(parts) > 1 else ():
        part.shown = getattr(part, "phrase", "")
    return either(parts, start, end, "and")


def _pieces(strategy: Strategy, whole: Words) -> Iterator[Node]:
    run: list[str] = []
    pieces = whole.phrase.split()
    for piece in [*pieces, ""]:
        one = replace(whole, phrase=piece, written=whole.written if len(pieces) == 1 else None)
        special = _special(strategy, one) if piece else None
        if piece and not special:
            run.append(piece)
            continue
        if not is_ignored(text := " ".join(run)):
            mapped = replace(whole, phrase=re.sub("[?#]", " ", text), ways=("mapped",))
            searchable(strategy, replace(whole, phrase=text))  # for what it has to say
            yield replace(mapped, written=None, errs=Errs.EITHER)
        run = []
        yield from filter(None, [special])


def _special(strategy: Strategy, piece: Words) -> Node | None:
    """A piece that is not mapped: a filter, an identifier, a year, or a word with a wildcard."""
    start, end, text = piece.start, piece.end, piece.phrase
    if is_mark(text):
        return one_filter(strategy, text, start, end)[1]
    for zone, form in IDENTIFIERS.items():
        if found := form.fullmatch(text):
            return replace(piece, phrase=found[1], zones=(zone,), ways=("whole",), written=None)
    if operands.ISSN.fullmatch(text) and not all(map(YEAR.fullmatch, text.split("-"))):
        ways = ("whole", "journal", "by_issn")
        return replace(piece, zones=("issn", "source"), ways=ways, written=None)
    if YEAR.fullmatch(text):
        strategy.note(start, f"{text} has no tag: searched as a word and as a year of publication")
        year = replace(
            operands.dates(strategy, "published", text, start, end), ways=("electronic",)
        )
        return either([piece, year], start, end)
    return searchable(strategy, piece) if "*" in text and " " not in text else None
