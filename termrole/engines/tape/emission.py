"""Write a schedule's programs and files into a folder, for SimH to run."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from termrole.engines.tape.engine import Outcome, Schedule
from termrole.engines.tape.fields import Domain
from termrole.engines.tape.ibm1401.media import SYMBOLS
from termrole.engines.tape.ibm1401.simh import Recorder, assembled
from termrole.engines.tape.passes import Run, each_pass, plain_name
from termrole.engines.tape.run_book import numbered
from termrole.engines.tape.simulator import Simulator
from termrole.errors import InputError
from termrole.logic.limits import Deadline
from termrole.logic.syntax import term_text

MARK = "; The operator's commands, written by termrole. In this folder, run: i1401 run.ini"


def emit(schedule: Schedule, folder: Path) -> None:
    """The job is simulated, since the command file must know of any further loads and rounds."""
    machine, codes = schedule.shop.machine, schedule.shop.codes
    for work in each_pass(schedule.passes):
        if isinstance(work, Run):
            assembled(work, machine, codes)  # a refusal comes before anything is written
    _make_ready(folder)
    with tempfile.TemporaryDirectory(prefix="termrole-tape-") as name:
        outcome = Outcome(schedule, Path(name), Deadline())
        recorder = Recorder(Simulator(outcome.rack), machine, codes, outcome.rack, folder)
        recorder.numbers = numbered(schedule.passes)
        outcome.carry_out(recorder)
        key = "\n".join(_key(schedule, recorder))
    (folder / "run.ini").write_text("\n".join([MARK, *recorder.script, "", "quit", ""]), "ascii")
    (folder / "results.txt").write_text(key + "\n", encoding="utf-8")


def _make_ready(folder: Path) -> None:
    """Only a folder that is new or empty, or that was written in this way, is written to."""
    script = folder / "run.ini"
    ours = script.is_file() and script.read_text(errors="replace").startswith(MARK)
    if folder.exists() and not ours and (not folder.is_dir() or any(folder.iterdir())):
        raise InputError(f"{folder} is not an empty folder, so nothing was written to it")
    folder.mkdir(parents=True, exist_ok=True)
    for pattern in ("pass-*.lst", "pass-*.deck", "*.cards", "*.tape"):
        for path in folder.glob(pattern):
            path.unlink()


def _key(schedule: Schedule, recorder: Recorder) -> Iterator[str]:
    """Where the results will be, and what their codes stand for."""
    shop, lists = schedule.shop, dict[Domain, int]()
    yield "The results. A record starts with a letter for its kind, and its fields follow."
    for _, atom in schedule.job.goals.values():
        relation = atom.predicate
        for file, name in shop.parts.get(relation, ()):
            records = f"kind {SYMBOLS[file.kind(name)]}, {file.width} characters each"
            yield f"\n{plain_name(relation)} is in {recorder.medium(file)}: {records}"
            for position, domain in enumerate(shop.fields.of(relation)):
                number = lists.setdefault(domain, len(lists) + 1)
                field = shop.fields.name(relation, position)
                yield f"  {field}: {domain.width} characters, from list {number}"
    for domain, number in lists.items():
        yield f"\nList {number}"
        if domain.numeric:
            yield f"  {shop.codes.code(domain, 0)} is 0, and other numbers follow from that"
        for value in domain.values:
            if not (domain.numeric and isinstance(value, int)):
                yield f"  {shop.codes.code(domain, value)}  {term_text(value)}"
