"""Posting and matching from a text of facts, against two other reasoners."""

from collections.abc import Iterator
from pathlib import Path

import clingo
import nmo_python

import corpus
from contest import medians, report, settle
from termrole import evaluate

RULES = """
above(T, B) :- po(T, B).
above(T, B) :- po(T, M), above(M, B).
posted(D, T) :- indexed(D, T).
posted(D, B) :- indexed(D, T), above(T, B).
has(P, G, D) :- listed(P, G, T), posted(D, T).
met(P, D) :- groups(P, 2), has(P, 1, D), has(P, 2, D).
met(P, D) :- groups(P, 3), has(P, 1, D), has(P, 2, D), has(P, 3, D).
vetoed(P, D) :- veto(P, T), posted(D, T).
match(P, D) :- met(P, D), not vetoed(P, D).
"""
NEMO = str.maketrans({letter: f"?{letter}" for letter in "BDGMPT"})


def _facts(popular: bool) -> Iterator[str]:
    yield from (f'po("{term}", "{parent}").' for term, parent in corpus.PARENTS.items())
    for document, terms, _ in corpus.documents(10_000):
        yield from (f'indexed({document}, "{term}").' for term in terms)
    for number, profile in enumerate(corpus.profiles(1_000, popular)):
        yield f"groups({number}, {len(profile.groups)})."
        yield from (f'veto({number}, "{term}").' for term in profile.veto)
        for place, group in enumerate(profile.groups, 1):
            yield from (f'listed({number}, {place}, "{term}").' for term in group)


def _on_clingo(text: str) -> list[tuple[int, ...]]:
    control = clingo.Control()
    control.add("base", [], text)
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        atoms = next(iter(models)).symbols(shown=True)
    return [tuple(argument.number for argument in atom.arguments) for atom in atoms]


def _on_nemo(text: str) -> list[tuple[int, ...]]:
    engine = nmo_python.NemoEngine(nmo_python.load_string(text))
    engine.reason()
    return list(map(tuple, engine.result("match")))


def _imports(folder: Path, facts: list[str]) -> str:
    """Nemo reads CSV much faster than it reads facts, so it is given that."""
    tables: dict[str, list[str]] = {}
    for fact in facts:
        name, _, row = fact.removesuffix(").").partition("(")
        tables.setdefault(name, []).append(row.replace(", ", ","))
    lines = []
    for name, rows in tables.items():
        (path := folder / f"{name}.csv").write_text("\n".join(rows))
        kinds = ", ".join("string" if '"' in cell else "int" for cell in rows[0].split(","))
        lines.append(f'@import {name} :- csv{{resource="{path}", format=({kinds})}}.')
    return "\n".join(lines)


def from_facts(folder: Path, runs: int) -> None:
    for kind, popular in corpus.KINDS.items():
        _contest(folder, runs, kind, list(_facts(popular)))


def _contest(folder: Path, runs: int, kind: str, facts: list[str]) -> None:
    text = "\n".join([*facts, RULES, "#show match/2."])
    nemo = f"{_imports(folder, facts)}{RULES.translate(NEMO).replace('not ', '~')}@output match."
    settle()
    contenders = {
        "termrole": lambda: evaluate(text, engine="bitmap").relations["match"],
        "clingo": lambda: _on_clingo(text),
        "Nemo": lambda: _on_nemo(nemo),
    }
    times = medians(contenders, runs, sorted)
    work = f"Post and match from facts, 10,000 documents and 1,000 profiles, {kind}"
    report(work, times["termrole"], "clingo", times["clingo"], 1 / 20)
    report("the same", times["termrole"], "Nemo", times["Nemo"], 1 / 10)
