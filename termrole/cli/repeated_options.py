"""An option that takes one value must not be given two, since only the last would count."""

from collections.abc import Iterator, Sequence
from typing import Any

from typer.core import TyperGroup, TyperOption

from termrole.errors import InputError


class StrictGroup(TyperGroup):
    """The root command, which checks the options of every command below it."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        firsts: dict[str, str] = {}
        for option, value in _values(self, args):
            name = option.opts[0]
            if not option.multiple and firsts.setdefault(name, value) != value:
                raise InputError(
                    f'{name} takes one value here, but was given "{firsts[name]}" and "{value}"; '
                    "run the command once for each"
                )
        return super().parse_args(ctx, args)


def _values(command: Any, arguments: Sequence[str]) -> Iterator[tuple[TyperOption, str]]:
    """Each option with the value given for it. Bad usage is left for the parser to report."""
    options = {
        flag: option
        for option in command.params
        if isinstance(option, TyperOption) and not option.is_flag
        for flag in option.opts
    }
    rest = iter(arguments)
    for argument in rest:
        flag, _, attached = argument.partition("=")
        if argument == "--":
            return
        if argument in options:
            if (value := next(rest, None)) is not None:
                yield options[argument], value
        elif argument[:2] in options:
            yield options[argument[:2]], argument[2:]
        elif flag in options:
            yield options[flag], attached
        elif argument in getattr(command, "commands", ()):
            yield from _values(command.commands[argument], list(rest))
