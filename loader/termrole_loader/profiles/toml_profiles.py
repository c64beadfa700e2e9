"""Profiles, and recipients' addresses, as TOML."""

import re
from collections.abc import Iterator
from typing import Any

from termrole_loader.citation import term_and_role
from termrole_loader.profiles import parts
from termrole_loader.profiles.typeset_toml import parsed
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import tidy
from termrole_loader.values import Constant

TABLE = re.compile(r"^[ \t]*\[\[\s*(profile|recipient)\s*\]\]", re.MULTILINE)
MAX_WEIGHT = 1_000_000
KEYS = {
    "profile": (
        "recipient",
        "email",
        "name",
        "groups",
        "weights",
        "hit_level",
        "veto",
        "query",
        "syntax",
    ),
    "recipient": ("id", "email"),
}


class _Mistake(Exception):
    """Its arguments are the key at fault, and the message."""


def recognises(head: str) -> bool:
    """Whether the start of a file has a TOML table of profiles or recipients."""
    return re.search(r"^\s*\[\[?\s*(profile|recipient)s?\s*\]", head, re.MULTILINE) is not None


def read(source: Source) -> Iterator[Record]:
    """The records of a file's [[profile]] and [[recipient]] tables."""
    text, document = parsed(source)
    lines = text.split("\n")
    seen: set[str] = set()
    for kind, tables in document.items():
        if kind not in KEYS or not isinstance(tables, list):
            raise source.refusal(f'expected [[profile]] or [[recipient]] tables, found "{kind}"')
        starts = [n for n, line in enumerate(lines, 1) if (m := TABLE.match(line)) and m[1] == kind]
        for table, start in zip(tables, starts + [1] * len(tables), strict=False):
            try:
                records = list(_table(kind, table, start))
                if kind == "profile" and records[0].key in seen:
                    raise _Mistake("name", "this recipient has another profile of the same name")
            except _Mistake as mistake:
                key, message = mistake.args
                later = enumerate(lines[start:], start + 1)
                found = (number for number, line in later if line.strip().startswith(key))
                source.fault(message, next(found, start) if key in str(table) else start)
            else:
                seen.update(record.key for record in records)
                yield from records


def _table(kind: str, table: Any, line: int) -> Iterator[Record]:
    if not isinstance(table, dict):
        raise _Mistake(kind, f"write each {kind} as a [[{kind}]] table")
    for key in table.keys() - KEYS[kind]:
        raise _Mistake(key, f'unknown key "{key}"; the keys are {", ".join(KEYS[kind])}')
    recipient = _text(table, "recipient" if kind == "profile" else "id")
    if kind == "profile":
        yield _profile(table, recipient, line)
    if "email" in table or kind == "recipient" or parts.ADDRESS.fullmatch(recipient):
        address = _text(table, "email", recipient)
        if not parts.ADDRESS.fullmatch(address):
            raise _Mistake(
                "email", f'email is one address, such as lab@example.org; found "{address}"'
            )
        record = Record(f"email {recipient}", line)
        record.state("email", recipient, address)
        yield record


def _profile(table: dict[str, Any], recipient: str, line: int) -> Record:
    kinds = [kind for kind in ("groups", "weights", "query") if kind in table]
    if len(kinds) != 1:
        raise _Mistake("query", "a profile has one of groups, weights or query")
    for key, kind in (("hit_level", "weights"), ("syntax", "query")):
        if key in table and kind not in table:
            raise _Mistake(key, f"{key} goes with {kind}")
    name = _text(table, "name", recipient)
    profile = f"{recipient}/{name}"
    record = parts.head(profile, recipient, kinds[0].replace("query", "question"), line, name)

    def listed(part: int | Constant, term: str, weight: int = 0) -> None:
        record.state("listed_term", profile, part, *term_and_role(tidy(term)), weight)

    if "query" in table:
        _text(table, "query")
        record.state("saved_question", profile, _text(table, "syntax", "logic"), table["query"])
    elif "groups" in table:
        groups, example = table["groups"], '[["Seals", "Packings"], ["Swelling"]]'
        if not isinstance(groups, list) or not groups or not all(groups):
            raise _miswritten("groups", example)
        for number, group in enumerate(groups, 1):
            terms = _terms(group, "groups", example)
            record.state("term_group", profile, number, "; ".join(terms))
            for term in terms:
                listed(number, term)
    else:
        weights, example = table["weights"], '{Seals = 5, "Nitrile Rubber" = 3}'
        if not isinstance(weights, dict) or not weights:
            raise _miswritten("weights", example)
        for term in _terms(list(weights), "weights", example):
            listed(Constant("weighted"), term, _number(weights[term], "weights"))
        record.state("level_card", profile, _number(table.get("hit_level"), "hit_level"))
    for term in _terms(table.get("veto", []), "veto", '["Patents"]'):
        listed(Constant("veto"), term)
    return record


def _text(table: dict[str, Any], key: str, default: str = "") -> str:
    value = table.get(key, default)
    if not isinstance(value, str) or not value.strip():
        raise _Mistake(key, f"{key} is needed, as text in quotes")
    return tidy(value)


def _miswritten(key: str, example: str) -> _Mistake:
    return _Mistake(key, f"write it as {key} = {example}")


def _terms(value: Any, key: str, example: str) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(t, str) and t.strip() for t in value):
        raise _miswritten(key, example)
    return value


def _number(value: Any, key: str) -> int:
    if type(value) is not int or abs(value) > MAX_WEIGHT:
        raise _Mistake(key, f"{key} takes whole numbers, of up to {MAX_WEIGHT:,} either way")
    return value
