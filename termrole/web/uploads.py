"""Load what the browser sends, one load at a time and in the background."""

import re
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import mkdtemp
from uuid import uuid4

from werkzeug.datastructures import FileStorage

from termrole.errors import InputError, TermroleError
from termrole.features.collection.results import LoadReport
from termrole.library import Library

KEPT_JOBS = 50


@dataclass
class Upload:
    """The progress of one load, and then its report or its error."""

    task: str = "waiting"
    share: float = 0.0
    report: LoadReport | None = None
    error: TermroleError | None = None

    def advance(self, task: str, share: float) -> None:
        """Note the task under way, and the share of it that is done."""
        self.task, self.share = task, share


class Uploads:
    """Files are loaded from one folder, so that an edited one replaces its earlier self."""

    def __init__(self, library: Library) -> None:
        self._library, self._turn = library, threading.Lock()
        self.folder = library.path.resolve().with_name(f"{library.path.name}.uploads")
        self.jobs: dict[str, Upload] = {}

    def start(self, files: Iterable[FileStorage], skip_bad: bool, replace: bool) -> str:
        """Save the files and load them in the background. Return the key of the job."""
        named = [(_safe_name(f.filename), f) for f in files if f.filename]
        if not named or len(dict(named)) < len(named):
            raise InputError("choose one or more files, each with a name of its own")
        paths = [self._waiting_room() / name for name, _ in named]
        for path, (_, file) in zip(paths, named, strict=True):
            file.save(path)
        self.jobs = dict(list(self.jobs.items())[-KEPT_JOBS:]) | {(key := uuid4().hex): Upload()}
        arguments = self.jobs[key], paths, skip_bad, replace
        threading.Thread(target=self._load, args=arguments, daemon=True).start()
        return key

    def load_text(self, name: str, text: str) -> LoadReport:
        """Load text as a file of this name, and wait for the report."""
        (path := self._waiting_room() / name).write_text(text, encoding="utf-8")
        self._load(job := Upload(), [path], False, False)
        if not job.report:
            raise job.error or TermroleError("nothing was loaded")
        return job.report

    def _waiting_room(self) -> Path:
        self.folder.mkdir(exist_ok=True)
        return Path(mkdtemp(prefix=".", dir=self.folder))

    def _load(self, job: Upload, paths: Sequence[Path], skip_bad: bool, replace: bool) -> None:
        with self._turn:
            moved = [path.replace(self.folder / path.name) for path in paths]
            try:
                job.report = self._library.load(
                    *moved, skip_bad=skip_bad, replace=replace, progress=job.advance
                )
            except (TermroleError, OSError) as error:
                job.error = error if isinstance(error, TermroleError) else TermroleError(error)
            finally:
                if not (job.report or job.error):
                    job.error = TermroleError("the load stopped; the server's log says why")
                for path, old in zip(moved, paths, strict=True):
                    with suppress(OSError):
                        path.unlink()
                        old.parent.rmdir()


def _safe_name(name: str) -> str:
    """Letters of any script are kept, but nothing that leads to another folder or to a device."""
    name = re.sub(r"[^\w .()+-]", "_", re.split(r"[/\\]", name)[-1])[-60:].strip(" .")
    return f"_{name}" if re.match(r"(?i)$|(con|prn|aux|nul|com\d|lpt\d)\b", name) else name
