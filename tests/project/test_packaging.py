import os
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT
from termrole import Library

PARTS = ["termrole", "loader", "rules", "grammar", "facts"]
GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid"]


@pytest.mark.parametrize("route", ["wheel", pytest.param("git", marks=pytest.mark.slow)])
def test_the_demo_runs_when_installed_outside_the_checkout(route, tmp_path):
    copy, site = tmp_path / "copy", tmp_path / "site"
    for name in PARTS:
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    if route == "wheel":
        subprocess.run(
            [sys.executable, "-m", "build", "--wheel", "--no-isolation", copy], check=True
        )
        (package,) = (copy / "dist").iterdir()
    else:
        for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "copy"]):
            subprocess.run([*GIT, *arguments], cwd=copy, check=True)
        package = f"git+{copy.as_uri()}"
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *options, package], check=True)
    shutil.rmtree(copy)
    installed = {path.name for path in site.iterdir() if path.suffix != ".dist-info"}
    assert installed == {"bin", "termrole", "termrole_loader"}
    env = os.environ | {"PYTHONPATH": str(site)}
    tour = subprocess.check_output([site / "bin" / "termrole", "demo"], env=env, encoding="utf-8")
    assert "1910 matches" in tour
    assert all(file.path.startswith(str(site)) for file in Library().status().files)
