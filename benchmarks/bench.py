"""Time whole calls and commands against peers, and print a table of ratios."""

import argparse
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

import cold
import growing
import loading
import logic
import modern
import phrases
import published
import workbench
from contest import remark
from setting import Lacking, Setting

Part = Callable[[Setting], None]

#: The loads come first, as later parts use the libraries that they leave.
TARGETS: dict[str, Part] = {
    "load": loading.against_release,
    "memory": loading.million,
    "phrases": phrases.hundred_thousand,
    "million": phrases.million,
    "logic": logic.questions,
    "published": published.strategies,
    "alert": lambda s: import_module("alerting").alerting(s.folder, s.runs, s.executable),
    "workbench": workbench.readers,
    "cold": cold.searches,
}
#: These run only if they are named, and at one size.
OTHERS: dict[str, Part] = {
    "facts": lambda s: import_module("reasoning").from_facts(s.folder, s.runs),
    "build": lambda s: growing.building(s.folder, s.runs),
    "add": lambda s: growing.adding(s.folder, s.runs),
    "proof": lambda s: growing.proving(s.folder, s.runs),
}
PARTS = TARGETS | OTHERS


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("parts", nargs="*", help=f"by default {', '.join(TARGETS)}; also {', '.join(OTHERS)}")
    add("--runs", type=int, default=3, help="at least so many for each median")
    add("--folder", type=Path, help="keep the libraries and indexes here, for the next run")
    add("--scale", type=float, default=1, help="for a trial: this share of each collection")
    add("--every", type=int, default=1, metavar="N", help="take every Nth published strategy")
    add("--release", type=Path, nargs="?", help="the release's command; by default it is installed")
    add("--modern", type=Path, default=modern.packaged(), help=f"the file {modern.NAME}")
    add("--mesh", type=Path, nargs="*", default=[], help="MeSH's files")
    add("--pubmed", type=Path, nargs="?", help="the baseline file pubmed20n0014")
    add("--strategies", type=Path, nargs="?", help="a folder with the subfolders ovid and pubmed")
    return parser


def main() -> None:
    given = vars((parser := _parser()).parse_args())
    names = given.pop("parts") or TARGETS
    if unknown := set(names) - PARTS.keys():
        parser.error(f"there is no part {min(unknown)}")
    print("| Work | termrole | Peer | Its figure | Ratio | Target |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as temporary:
        (folder := (given["folder"] or Path(temporary)).resolve()).mkdir(exist_ok=True)
        setting = Setting(**given | {"folder": folder})
        for name in names:
            try:
                PARTS[name](setting)
            except Lacking as lack:
                remark(f"The part `{name}` is left out: it needs {lack}")


if __name__ == "__main__":
    main()
