"""Write a schedule's programs and files into a folder, for SimH to run."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from termrole.engines.tape.engine import Outcome, Schedule
from termrole.engines.tape.fields import Domain
from termrole.engines.tape.ibm1401.media import SYMBOLS
from termrole.engines.tape.ibm1401.simh import Recorder, number_range
from termrole.engines.tape.run_book import numbered
from termrole.engines.tape.simulator import Simulator
from termrole.errors import InputError
from termrole.logic.limits import Deadline
from termrole.logic.syntax import term_text

MARK = "; The operator's commands, written by termrole. In this folder, run: i1401 run.ini"
HOW_TO_READ = (
    "echo A program halts before each file that it reads. Only the last halt of a pass matters.",
    "echo After an abnormal halt, discard the files of that pass and of all later ones.",
)


def emit(schedule: Schedule, folder: Path) -> None:
    """The job is simulated, since the command file must know of any further loads and rounds."""
    machine, codes = schedule.shop.machine, schedule.shop.codes
    with tempfile.TemporaryDirectory(prefix="termrole-tape-") as name:
        (draft := Path(name) / "job").mkdir()  # so that a refusal leaves the folder as it was
        outcome = Outcome(schedule, Path(name), Deadline())
        simulator = Simulator(outcome.rack, number_range(machine, codes))
        recorder = Recorder(simulator, machine, codes, outcome.rack, draft)
        recorder.numbers = numbered(schedule.passes)
        outcome.carry_out(recorder)
        script = [MARK, *HOW_TO_READ, *recorder.script, "", "quit", ""]
        (draft / "run.ini").write_text("\n".join(script), "ascii")
        (draft / "results.txt").write_text("\n".join([*_key(schedule, recorder), ""]), "utf-8")
        _make_ready(folder)
        for path in draft.iterdir():
            shutil.move(path, folder / path.name)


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
    shop, names, lists = schedule.shop, schedule.shop.fields.names, dict[Domain, int]()
    yield "The results. A record starts with a letter for its kind, and its fields follow."
    for _, atom in schedule.job.goals.values():
        relation = atom.predicate
        for file, name in shop.parts.get(relation, ()):
            records = f"kind {SYMBOLS[file.kind(name)]}, {file.width} characters each"
            yield f"\n{names.relation(relation)} is in {recorder.medium(file)}: {records}"
            for position, domain in enumerate(shop.fields.of(relation)):
                number = lists.setdefault(domain, len(lists) + 1)
                field = names.field(relation, position)
                yield f"  {field}: {domain.width} characters, from list {number}"
    for domain, number in lists.items():
        yield f"\nList {number}"
        if domain.numeric:
            yield f"  {shop.codes.code(domain, 0)} is 0, and other numbers follow from that"
        for value in domain.values:
            if not (domain.numeric and isinstance(value, int)):
                yield f"  {shop.codes.code(domain, value)}  {term_text(value)}"
