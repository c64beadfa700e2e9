"""Plan and run the papers' jobs, and try random programs on SimH, for docs/tape.md.

Usage: python benchmarks/papers.py [FLOW_CHART.svg]
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

from termrole import InputError, Library, evaluate
from termrole.features.runbooks.layouts import flow_chart

sys.path.append(str(Path(__file__).resolve().parents[1] / "tests" / "support"))

import paper_jobs
from paper_jobs import sidar_profiles, sidar_week
from random_programs import clingo_answer, random_program

PROGRAMS = 500
ALERT = None  # among a job's decks, stands for an earlier week's alert
JOBS = {
    "SIDAR": (paper_jobs.sidar, "ibm-1401"),
    "SIDAR, 30 keywords": (lambda: paper_jobs.sidar(vocabulary=30), "ibm-1401"),
    "SIDAR, 300 profiles": (lambda: paper_jobs.sidar(users=300), "ibm-1401"),
    "SIDAR, Zipf 0.7": (lambda: [sidar_week(1, 0.7), sidar_profiles(0.7)], "ibm-1401"),
    "SIDAR, Zipf 1": (lambda: [sidar_week(1, 1, 500), sidar_profiles(1, 500)], "ibm-1401"),
    "SIDAR, first week": (lambda: [sidar_week(1), sidar_profiles()], "ibm-1401"),
    "SIDAR, second week": (
        lambda: [sidar_week(1), sidar_profiles(), ALERT, sidar_week(2)],
        "ibm-1401",
    ),
    "SIDAR, second week and thesaurus": (
        lambda: [sidar_week(1), sidar_profiles(), ALERT, sidar_week(2), paper_jobs.SIDAR_THESAURUS],
        "ibm-1401",
    ),
    "Goodrich": (paper_jobs.goodrich, "ge-235"),
    "Kodak": (paper_jobs.kodak, "ibm-1460"),
    "Kodak with a thesaurus": (lambda: [paper_jobs.THESAURUS, *paper_jobs.kodak()], "ibm-1460"),
}


def show(name: str, plan) -> None:
    print(f"{name}: {plan.run}")
    for sheet in plan.passes:
        (output,), rules = sheet.outputs, dict.fromkeys(r.split()[0] for r in sheet.rules)
        counts = f"{output.true_records:,} records, {output.true_cards} cards"
        print(f"  {', '.join(rules) or sheet.steps[0]}: {counts}, {sheet.core_map}")


def main(chart: str | None = None) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, (decks, machine) in JOBS.items():
            library = Library(Path(folder) / name)
            for number, deck in enumerate(decks()):
                if deck is ALERT:
                    library.alerts.run(outbox=Path(folder) / f"{name} outbox")
                    continue
                (file := Path(folder) / f"{name}{number}").write_text(deck, encoding="utf-8")
                library.load(file)
            notices = len(library.alerts.run(dry_run=True).notices)
            show(f"{name}, {notices:,} notices", library.plan("alert", machine, run=True))
            if name == "SIDAR":
                question = paper_jobs.SIDAR_QUESTION
                show(question, library.plan("search", machine, question, syntax="sidar", run=True))
            if name == "Goodrich" and chart:
                Path(chart).write_text(flow_chart(library.plan("post", machine)), encoding="utf-8")
    outcomes: Counter[tuple[str, str]] = Counter()
    for text in map(random_program, range(PROGRAMS)):
        expected = {name: rows for (name, _), rows in clingo_answer(text).items()}
        for machine in ("ibm-1401", "ibm-1460"):
            try:
                found = evaluate(text, engine="simh", machine=machine).relations
                agrees = {name: set(rows) for name, rows in found.items() if rows} == expected
                outcomes[machine, "agree" if agrees else "DISAGREE"] += 1
            except InputError as refusal:
                outcomes[machine, str(refusal).partition(" cannot")[0]] += 1
    for (machine, outcome), count in sorted(outcomes.items()):
        print(machine, count, outcome)


if __name__ == "__main__":
    main(*sys.argv[1:])
