"""`search` as a command, Python's start included, against the release."""

import statistics
from functools import partial

import everyday
from contest import medians, report
from installation import RELEASE
from setting import BASELINE_RECORDS, Setting


def searches(setting: Setting) -> None:
    """The first search in each syntax is not counted: it fills the caches of the system."""
    libraries, syntaxes = setting.indexed_libraries(), everyday.SYNTAXES
    subjects = everyday.subjects(libraries[0], len(syntaxes) * (2 * setting.runs + 2))
    times = []
    for text, syntax in everyday.searches(subjects):
        arguments = ("search", text, "--syntax", syntax, "--format", "ids")
        contenders = {
            f"{side.name}, on {text!r},": partial(side.run, library, *arguments)
            for side, library in zip(setting.sides, libraries, strict=True)
        }
        times.append(tuple(medians(contenders, 1).values()))
    del times[: len(syntaxes)]
    ours, theirs = map(statistics.median, zip(*times, strict=True))
    report(f"`search` as a cold command, {BASELINE_RECORDS:,} records", ours, RELEASE, theirs, 0.7)
    for start, syntax in enumerate(syntaxes):
        ours, theirs = map(statistics.median, zip(*times[start :: len(syntaxes)], strict=True))
        report(f"the same, {syntax} only", ours, RELEASE, theirs)
