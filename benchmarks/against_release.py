"""Time whole commands here and in another installation, turn about, and compare what they print.

    python benchmarks/against_release.py OTHER_TERMROLE LIBRARY STRATEGIES [NAME...]

LIBRARY holds MeSH 2024 and the baseline file pubmed20n0014. STRATEGIES has published strategies in
the subfolders `ovid` and `pubmed`. Each side works on its own copy, with the profiles below loaded.
"""

import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 3
PROFILES = """
[[profile]]
recipient = "groups"
groups = [["Asthma"], ["Child"], ["Theophylline"]]
veto = ["Rats"]

[[profile]]
recipient = "weights"
weights = { Pregnancy = 4, Hypertension = 5, Iodine = 2 }
hit_level = 9

[[profile]]
recipient = "saved"
syntax = "ovid"
query = "exp Thyroid Diseases/ and pregnan*.tw."
"""
LOGIC = 'about(D, "Hypertension", "drug therapy"), not about(D, "Rats"), year(D, Y), Y >= 1978'
SHORT = ["--syntax", "ovid", "exp Thyroid Hormones/ and (wom#n or thyroid gland).tw."]


def commands(strategies: Path) -> dict[str, list[str]]:
    found = {
        "search logic": ["search", LOGIC],
        "why logic": ["why", "414479", LOGIC],
        "repair logic": ["repair", LOGIC, "--want", "414479"],
        "search short": ["search", *SHORT],
        "why short, found": ["why", "414479", *SHORT],
        "why short, missed": ["why", "400542", *SHORT],
        "repair short": ["repair", *SHORT, "--want", "400542"],
        "unknown term": ["search", 'about(D, "hypertenshun")'],
        "alert": ["alert", "--dry-run", "--all"],
        "why profile": ["why", "414479", "--profile", "saved"],
        "status": ["status"],
    }
    for name in ("groups", "weights", "saved"):
        found[f"repair {name}"] = ["repair", "--profile", name, "--want", "414479", "400542"]
    for path in sorted(strategies.glob("*/*.txt"))[::32]:
        strategy = ["--syntax", path.parent.name, "--file", str(path)]
        found[f"search {path.stem}"] = ["search", *strategy]
        found[f"why {path.stem}"] = ["why", "414479", *strategy]
    return found


def main(other: str, library: str, strategies: str, *names: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        (profiles := Path(folder, "profiles.toml")).write_text(PROFILES)
        sides = []
        for number, program in enumerate([[other], [sys.executable, "-m", "termrole"]]):
            sides.append([*program, "-L", shutil.copy(library, f"{folder}/{number}.termrole")])
            subprocess.run([*sides[-1], "load", profiles], check=True, capture_output=True)
        for name, arguments in commands(Path(strategies)).items():
            if names and not name.startswith(names):
                continue
            seconds, outputs = ([], []), ["", ""]
            for side in (0, 1) * RUNS:
                began = time.perf_counter()
                done = subprocess.run([*sides[side], *arguments], capture_output=True, check=False)
                seconds[side].append(time.perf_counter() - began)
                outputs[side] = done.stdout
            old, new = map(statistics.median, seconds)
            same = "" if outputs[0] == outputs[1] else "prints differently"
            print(f"{name:<40}{old:6.2f} s{new:6.2f} s{new / old:6.2f}  {same}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
