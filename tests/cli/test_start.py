"""A search loads no more than it needs, and its short cuts change nothing."""

import subprocess
import sys

import pytest

from termrole.cli import commands, plain_values

SLOW_IMPORTS = {"clingo", "lark", "numpy", "pandas", "pyarrow", "pydantic", "rich"}
PROGRAM = """
import atexit, sys
from termrole.cli.main import main
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
main()
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "needed"),
    [
        (['about(D, "Seat Belts")'], set()),
        (["--syntax", "ovid", "(seat adj2 belt*).ti. or Seat Belts/"], {"lark", "numpy"}),
    ],
)
def test_a_search_imports_only_what_it_needs(demo, arguments, needed):
    command = [sys.executable, "-c", PROGRAM, "search", *arguments, "-L", demo.path]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "1910" in done.stdout
    assert SLOW_IMPORTS & set(done.stderr.split()) <= needed


@pytest.mark.parametrize("name", ["search", "query", "report", "load"])
@pytest.mark.parametrize("value", [None, "", ".", "absent", "json", "ovid", "2", "-1", "é\udcff"])
def test_plain_values_come_out_as_typer_gives_them(name, value):
    def outcomes(prepare):
        command = commands._built.__wrapped__(name)
        prepare(command.params)
        context = command.context_class(command)
        for parameter in command.params:
            given = [value] if value is not None and parameter.type_descriptor.is_list else value
            for each in (given, parameter.default):
                try:
                    yield repr(parameter.process_value(context, each))
                except Exception as error:
                    yield repr(error)

    assert list(outcomes(plain_values.let_plain_values_by)) == list(outcomes(list))
