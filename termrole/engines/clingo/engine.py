"""Run a program on clingo: the reference answer, and the only one outside the compiled fragment.

Grounding cannot be interrupted, so under a time limit it runs in a process of its own.
"""

import json
import subprocess
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from termrole.engines.clingo import worker
from termrole.errors import InputError, TermroleError
from termrole.logic.limits import MEMORY_BYTES, Deadline
from termrole.logic.statement_view import Statement
from termrole.logic.syntax import Predicate, term_text
from termrole_loader.values import Constant, Row

GROUNDING = (
    "clingo's grounding",
    "Look for a rule whose variables take very many values together, or new values without end",
)
SOLVING = ("clingo's solving", "Give it fewer choices, or constraints that rule more of them out")


@dataclass(frozen=True)
class AnswerSet:
    """The relations of the answer set that clingo found, if it found one."""

    relations: dict[Predicate, list[Row]]
    remark: str  # what to tell the user if it is not the only one, or there is none
    exists: bool


def solve(
    statements: Iterable[Statement | str],
    facts: Mapping[Predicate, Iterable[Row]],
    deadline: Deadline,
) -> AnswerSet:
    """The shown atoms of the first answer set or, if the program optimises, the best."""
    lines = [
        f"{predicate.name}({','.join(map(term_text, row))})."
        for predicate, rows in facts.items()
        for row in rows
    ]
    lines.sort()  # so that the same facts always give the same answer set
    lines += map(str, statements)
    program, seconds = "\n".join(lines), deadline.remaining()
    result = worker.solve(program) if seconds is None else _apart(program, deadline)
    if result["error"]:
        raise InputError(f"clingo refused the program: {result['error']}")
    relations: dict[Predicate, list[Row]] = {}
    for name, arguments in result["atoms"]:
        row = tuple(Constant(a[0]) if isinstance(a, list) else a for a in arguments)
        relations.setdefault(Predicate(name, len(row)), []).append(row)
    remarks = ("there is no answer set", "", "this is one of several answer sets")
    return AnswerSet(relations, remarks[result["models"]], bool(result["models"]))


def _apart(program: str, deadline: Deadline) -> worker.Result:
    seconds = deadline.remaining() or deadline.seconds
    command = [sys.executable, "-P", str(Path(worker.__file__))]
    try:
        done = subprocess.run(
            [*command, str(MEMORY_BYTES), str(int(seconds) + 2)],
            input=program.encode(),
            capture_output=True,
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired as expired:
        with deadline.during(*_stage(expired.stderr or b"")):
            raise deadline.missed() from None
    if b"MemoryError" in done.stderr or b"bad_alloc" in done.stderr:
        with deadline.during(*_stage(done.stderr)):
            raise deadline.out_of_memory()
    if done.returncode:
        last = done.stderr.decode(errors="replace").replace(worker.GROUNDED, "").strip()
        last = last.rpartition("\n")[2]
        raise TermroleError(f"clingo stopped with status {done.returncode}. {last}")
    result: worker.Result = json.loads(done.stdout)
    return result


def _stage(said: bytes) -> tuple[str, str]:
    """What the worker was doing, by what it had written to stderr, and the advice for that."""
    return SOLVING if worker.GROUNDED.encode() in said else GROUNDING
