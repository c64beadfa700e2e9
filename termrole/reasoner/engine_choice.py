"""The engine that a user asks for, and the one that a program can have."""

import os
from dataclasses import dataclass, replace

from termrole.errors import Fault, InputError

ENGINES = ("auto", "bitmap", "sql", "spark", "clingo", "tape", "simh")
ON_MACHINES = ("tape", "simh")


@dataclass(frozen=True)
class Engine:
    """The name of an engine, and the settings that go with it."""

    name: str = "auto"
    machine: str = ""  # the tape simulator's, or SimH's
    master: str = ""  # Spark's


AUTO = Engine()


def engine_on(name: str, machine: str | None, master: str | None = None) -> Engine:
    """The engine that a user's options ask for. Giving a machine implies the tape engine."""
    if name not in ENGINES:
        raise InputError(f'"{name}" is not an engine; the engines are {", ".join(ENGINES)}')
    if machine is None and name in ON_MACHINES:
        raise InputError(f"the {name} engine needs a machine, such as --machine ibm-1401")
    if machine is not None and name not in ("auto", *ON_MACHINES):
        raise InputError("only the tape and simh engines have a machine")
    if master is not None and name != "spark":
        raise InputError("only the spark engine has a master")
    if machine is not None:
        return Engine("tape" if name == "auto" else name, machine)
    return Engine(name, master=master or os.environ.get("TERMROLE_SPARK_MASTER") or "local[*]")


def choose_engine(wanted: Engine, outside_fragment: Fault | None) -> tuple[Engine, list[str]]:
    """The engine to use, and what to tell the user if it is not the one that they expect."""
    if wanted.name == "clingo" or not outside_fragment:
        return wanted, []
    return Engine("clingo"), [f"{replace(outside_fragment, text='')}, so this runs on clingo"]
