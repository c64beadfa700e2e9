"""The list of commands. Each is imported and built when it is first wanted."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any

import typer
from typer.main import get_group

#: Where in this package each command's function, or each group's Typer, is.
HOMES = {
    "demo": "demo.demo",
    "load": "collection.load",
    "undo": "collection.undo",
    "status": "collection.status",
    "search": "search.search",
    "why": "search.why",
    "repair": "repair.repair",
    "translate": "translate.translate",
    "query": "tables.query",
    "eval": "tables.evaluate",
    "alert": "alerts.alert",
    "report": "reports.report",
    "plan": "runbooks.plan",
    "serve": "workbench.serve",
    "fetch": "fetch.app",
    "duplicates": "duplicates.app",
    "profile": "alerts.profile",
    "feedback": "alerts.feedback",
    "thesaurus": "thesaurus.app",
    "rules": "collection.rules",
}


class Commands(Mapping[str, Any]):
    """The commands by name, as a group holds them."""

    def __getitem__(self, name: str) -> Any:
        return _built(name)

    def __iter__(self) -> Iterator[str]:
        return iter(HOMES)

    def __len__(self) -> int:
        return len(HOMES)


@cache
def _built(name: str) -> Any:
    module, _, attribute = HOMES[name].partition(".")
    command = getattr(import_module(f"termrole.cli.{module}"), attribute)
    holder = typer.Typer(rich_markup_mode=None)
    if isinstance(command, typer.Typer):
        holder.add_typer(command, name=name)
    else:
        holder.command(name)(command)
    return get_group(holder).commands[name]
