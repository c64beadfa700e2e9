"""Damage working strategies in one place, and measure how well `repair` wins the lost papers back.

Usage: python benchmarks/repair.py LIBRARY

The library holds MeSH and a PubMed baseline file.
"""

import random
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache

from termrole import Library

SEED = 1
CASES_PER_DAMAGE = 18
MOST_WANTED = 10
HEALTHY = range(20, 1000)  # hits of the undamaged strategy
TIME_LIMIT = 30
ATTEMPTS = 20_000
DAMAGES = ("un-explode a heading", "narrow a proximity", "drop a synonym")


@dataclass(frozen=True)
class Concept:
    heading: str
    synonyms: tuple[str, ...]
    neighbours: tuple[str, str]
    between: int = 4  # the most words between the neighbours
    exploded: bool = True


CONCEPTS = [
    Concept("Neoplasms", ("cancer*", "tumor*", "tumour*", "carcinoma*"), ("malignant", "cells")),
    Concept("Heart Diseases", ("cardiac", "myocardial", "coronary"), ("heart", "disease")),
    Concept("Kidney Diseases", ("nephritis", "nephropath*", "uremi*"), ("renal", "function")),
    Concept("Liver Diseases", ("hepatitis", "cirrho*", "hepatic"), ("liver", "disease")),
    Concept("Lung Diseases", ("pneumonia*", "asthma*", "pulmonary"), ("lung", "function")),
    Concept("Bacterial Infections", ("sepsis", "infection*", "infected"), ("bacterial", "growth")),
    Concept("Anti-Bacterial Agents", ("antibiotic*", "penicillin*"), ("resistant", "strains")),
    Concept("Hormones", ("hormon*", "insulin", "estrogen*"), ("plasma", "levels")),
    Concept("Hemodynamics", ("hemodynamic*", "haemodynamic*", "circulat*"), ("blood", "flow")),
    Concept("Brain", ("brain", "cerebral", "cortex"), ("nervous", "system")),
    Concept("Leukocytes", ("lymphocyt*", "leukocyt*", "neutrophil*"), ("blood", "cells")),
    Concept("Antibodies", ("antibod*", "immunoglobulin*", "antiser*"), ("immune", "response")),
    Concept("Rodentia", ("rats", "mice", "mouse", "hamster*"), ("animals", "treated")),
    Concept("Infant", ("infant*", "newborn*", "neonat*"), ("birth", "weight")),
    Concept("Drug Therapy", ("chemotherap*", "drug", "drugs"), ("patients", "treated")),
    Concept("Lipids", ("lipid*", "cholesterol", "triglycerid*"), ("fatty", "acids")),
    Concept("Enzymes", ("enzyme*", "enzymatic", "kinase*"), ("activity", "increased")),
    Concept("Surgical Procedures, Operative", ("surgery", "surgical"), ("patients", "operation")),
]


@dataclass(frozen=True)
class Case:
    syntax: str
    text: str  # the damaged strategy
    lost: frozenset[str]
    wanted: tuple[str, ...]


@dataclass(frozen=True)
class Outcome:
    mended: bool  # the best offer is one edit, and finds every wanted paper
    lost: int
    recovered: int
    others: int  # new hits that the undamaged strategy did not have
    seconds: float


def ovid_lines(concept: Concept, first: int) -> list[str]:
    one, other = concept.neighbours
    return [
        f"{'exp ' if concept.exploded else ''}{concept.heading}/",
        f"({' or '.join(concept.synonyms)}).tw.",
        f"({one} adj{concept.between + 1} {other}).tw.",
        f"or/{first}-{first + 2}",
    ]


def pubmed_lines(concept: Concept, first: int) -> list[str]:
    return [
        f'"{concept.heading}"[mh{"" if concept.exploded else ":noexp"}]',
        " OR ".join(f"{synonym}[tiab]" for synonym in concept.synonyms),
        f'"{" ".join(concept.neighbours)}"[tiab:~{concept.between}]',
        f"#{first} OR #{first + 1} OR #{first + 2}",
    ]


def strategy(concepts: list[Concept], syntax: str) -> str:
    lines_of, mark = (ovid_lines, "") if syntax == "ovid" else (pubmed_lines, "#")
    lines: list[str] = []
    ends = []
    for concept in concepts:
        lines += lines_of(concept, len(lines) + 1)
        ends.append(f"{mark}{len(lines)}")
    if len(ends) > 1:
        lines.append(" AND ".join(ends))
    return "\n".join(f"{mark}{number} {line}" for number, line in enumerate(lines, 1))


def damaged(concept: Concept, damage: str, pick: random.Random) -> Concept:
    if damage == "un-explode a heading":
        return replace(concept, exploded=False)
    if damage == "narrow a proximity":
        return replace(concept, between=pick.randint(0, 1))
    dropped = pick.choice(concept.synonyms)
    return replace(concept, synonyms=tuple(word for word in concept.synonyms if word != dropped))


@cache
def concept_hits(library: Library, concept: Concept, syntax: str) -> frozenset[str]:
    return frozenset(library.search(strategy([concept], syntax), syntax=syntax, strict=True))


def hits(library: Library, concepts: list[Concept], syntax: str) -> frozenset[str]:
    """Each concept is searched once, as most of the combinations tried are thrown away."""
    return frozenset.intersection(*(concept_hits(library, c, syntax) for c in concepts))


def cases(library: Library, damage: str) -> Iterator[Case]:
    """Different strategies that lose papers to this damage, in the two syntaxes by turns."""
    pick = random.Random(f"{SEED} {damage}")
    seen: set[frozenset[Concept]] = set()
    for _ in range(ATTEMPTS):
        syntax = ("ovid", "pubmed")[len(seen) % 2]
        concepts = pick.sample(CONCEPTS, pick.randint(2, 3))
        before = hits(library, concepts, syntax)
        if len(before) not in HEALTHY:
            continue
        place = pick.randrange(len(concepts))
        concepts[place] = damaged(concepts[place], damage, pick)
        lost = before - hits(library, concepts, syntax)
        if lost and frozenset(concepts) not in seen:
            seen.add(frozenset(concepts))
            wanted = pick.sample(sorted(lost), min(len(lost), MOST_WANTED))
            yield Case(syntax, strategy(concepts, syntax), lost, tuple(wanted))
            if len(seen) == CASES_PER_DAMAGE:
                return
    sys.exit(f"this library is too small to {damage} in {CASES_PER_DAMAGE} strategies")


def attempt(library: Library, case: Case) -> Outcome:
    start = time.perf_counter()
    repair = library.repair(
        case.text, want=list(case.wanted), syntax=case.syntax, time_limit=TIME_LIMIT
    )
    seconds = time.perf_counter() - start
    if not repair.offers:
        return Outcome(False, len(case.lost), 0, 0, seconds)
    best = repair.offers[0]
    before = set(library.search(case.text, syntax=case.syntax))
    after = set(library.search(best.text, syntax=case.syntax))
    if len(after) != best.hits:
        sys.exit(f"repair promised {best.hits} hits, and search finds {len(after)}:\n{best.text}")
    mended = len(best.edits) == 1 and after.issuperset(case.wanted)
    others = after - before - case.lost
    return Outcome(mended, len(case.lost), len(after & case.lost), len(others), seconds)


def main(path: str) -> None:
    library = Library(path)
    print("| Damage | Cases | Mended in one edit | Lost papers recovered ", end="")
    print("| Median other new hits | Median time |\n|---|---|---|---|---|---|")
    for damage in DAMAGES:
        outcomes = [attempt(library, case) for case in cases(library, damage)]
        lost = sum(outcome.lost for outcome in outcomes)
        cells = [
            damage,
            str(len(outcomes)),
            f"{statistics.mean(outcome.mended for outcome in outcomes):.0%}",
            f"{sum(outcome.recovered for outcome in outcomes) / lost:.0%} of {lost:,}",
            f"{statistics.median(outcome.others for outcome in outcomes):.0f}",
            f"{statistics.median(outcome.seconds for outcome in outcomes):.1f} s",
        ]
        print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
