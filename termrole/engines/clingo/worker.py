"""Solve one program with clingo. As a script: program on stdin, JSON on stdout."""

import json
import sys
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, TypedDict

if TYPE_CHECKING:
    import clingo

Argument = int | str | list[str]  # a list holds the text of any other term
GROUNDED = "grounded"  # the script's line on stderr, once it starts to solve


class Result(TypedDict):
    """What the worker sends back: an answer set's shown atoms, or clingo's error."""

    atoms: list[tuple[str, list[Argument]]]
    models: int  # 0, 1, or 2 for more than one
    error: str


def solve(program: str, grounded: Callable[[], object] = lambda: None) -> Result:
    """Ground and solve a program, for its first answer set or, if it optimises, its best."""
    import clingo  # which most searches never need

    messages: list[str] = []
    control = clingo.Control(["--warn=none"], logger=lambda code, text: messages.append(text))
    try:
        control.add(program)
        control.ground([("base", [])])
    except RuntimeError as error:
        return Result(atoms=[], models=0, error=" ".join(messages) or str(error))
    grounded()
    assert isinstance(control.configuration.solve, clingo.Configuration)
    control.configuration.solve.models = 0
    shown: list[clingo.Symbol] = []
    models = 0
    with control.solve(yield_=True) as handle:
        for model in handle:
            models = 1 if model.cost else models + 1  # with a cost, each is better than the last
            if models > 1:
                break
            shown = list(model.symbols(shown=True))
    return Result(atoms=[_atom(symbol) for symbol in shown], models=models, error="")


def _atom(symbol: "clingo.Symbol") -> tuple[str, list[Argument]]:
    if symbol.type.name != "Function":
        return "", [_argument(symbol)]
    return ("-" if symbol.negative else "") + symbol.name, list(map(_argument, symbol.arguments))


def _argument(symbol: "clingo.Symbol") -> Argument:
    if (kind := symbol.type.name) == "String":
        return symbol.string
    return symbol.number if kind == "Number" else [str(symbol)]


def main(memory: int, seconds: int) -> None:
    """Solve the program on stdin, within limits on bytes of memory and processor seconds."""
    with suppress(ImportError, ValueError, OSError):  # not every system has these limits
        import resource

        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))  # in case the caller dies
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    program = sys.stdin.buffer.read().decode()
    json.dump(solve(program, lambda: print(GROUNDED, file=sys.stderr, flush=True)), sys.stdout)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
