"""Typer checks every value with pydantic, whose import takes longer than most searches.

Plainly good values are let by. Typer still judges all others, and words every refusal.
"""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import typer

KNOWN_TYPER = "0.29."  # this reaches inside Typer, so any other version is left to itself
PATH_CHECKS = ("exists", "writable", "resolve_path", "allow_dash", "path_type")


def let_plain_values_by(parameters: Iterable[Any]) -> None:
    """Have some of a command's parameters try `_Coercion` first."""
    for parameter in parameters if typer.__version__.startswith(KNOWN_TYPER) else ():
        parameter.get_runtime_param = _Coercion


class _Coercion:
    def coerce(self, value: Any, param: Any, ctx: Any) -> Any:
        wanted = param.type_descriptor
        if value is None:
            return () if param.multiple or param.nargs == -1 else None
        if not wanted.parameter_info.parser and not wanted.is_ranged:
            if wanted.annotation is Path and _is_plain_path(value, wanted.parameter_info):
                return Path(value)
            if type(value) is wanted.annotation and type(value) in (str, float):
                return value
            if not wanted.is_list and isinstance(value, str) and value in (wanted.choices or ()):
                return value
        return type(param).get_runtime_param(param).coerce(value, param=param, ctx=ctx)


def _is_plain_path(value: str | Path, checks: Any) -> bool:
    unchecked = not any(getattr(checks, check) for check in PATH_CHECKS)
    return unchecked and checks.file_okay and checks.dir_okay and os.access(value, os.R_OK)
