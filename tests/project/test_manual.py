"""The manual's examples run, and it mentions every command, option and public predicate."""

import doctest
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
import typer.main

from helpers import ROOT
from termrole.cli.main import app, main
from termrole.logic.rulebook import rulebook

PAGES = [ROOT / "README.md", ROOT / "rules" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MANUAL = "".join(page.read_text(encoding="utf-8") for page in PAGES)
BLOCK = re.compile(r"^```(\w+)(?: (\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)
SHOWN = doctest.OutputChecker()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, demo, capsys, monkeypatch):
    """A block with a file name is written to that file. `...` in output stands for anything."""
    shutil.copy(demo.path, "library.termrole")
    names = {}
    for language, name, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if name:
            Path(name).write_text(text, encoding="utf-8")
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert not doctest.DocTestRunner().run(example, clear_globs=False).failed
            names = example.globs
        elif language == "console":
            for command, expected in re.findall(
                r"^\$ termrole (.*)\n((?:(?!\$ ).*\n)*)", text, re.M
            ):
                with monkeypatch.context() as patch, pytest.raises(SystemExit):
                    patch.setattr("sys.stderr", sys.stdout)
                    main(shlex.split(command))
                output = capsys.readouterr().out
                assert SHOWN.check_output(expected, output, doctest.ELLIPSIS), (
                    f"{command}\n{output}"
                )


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"


def commands(group, path):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{path} {name}")
        else:
            yield f"{path} {name}", command


def test_every_command_has_help_and_a_place_in_the_manual():
    for name, command in commands(typer.main.get_command(app), "termrole"):
        assert command.help
        assert f"`{name}" in MANUAL
        for parameter in command.params:
            assert parameter.help, (name, parameter.name)
            assert not parameter.opts[0].startswith("--") or parameter.opts[0] in MANUAL


def test_every_public_predicate_is_in_the_manual():
    for predicate, declaration in rulebook().declarations.items():
        arguments = ", ".join([r"\w+"] * predicate.arity)
        assert not declaration.public or re.search(rf"`{predicate.name}\({arguments}\)`", MANUAL)
