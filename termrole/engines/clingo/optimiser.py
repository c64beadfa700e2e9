"""Have clingo find the best answer set of a program, and then the next best."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import clingo

from termrole.logic.normal_form import value_of
from termrole.logic.syntax import Atom


@dataclass(frozen=True)
class Optimum:
    """The best answer set that was found. It is `proved` best if the search came to its end."""

    atoms: list[Atom] = field(default_factory=list)  # those that the program shows
    proved: bool = False


class Optimiser:
    """Grounds a trusted program once, and solves it as often as it is asked to."""

    def __init__(self, program: str) -> None:
        self._control = clingo.Control(["--warn=none", "--opt-mode=opt"])
        self._control.add(program)
        self._control.ground([("base", [])])

    def best(self, seconds: float, externals: Mapping[Atom, bool]) -> Optimum:
        """Search for so long at most, with these `#external` atoms true or false."""
        shown: list[clingo.Symbol] = []

        def keep(model: clingo.Model) -> None:
            shown[:] = model.symbols(shown=True)

        for atom, truth in externals.items():
            self._control.assign_external(clingo.parse_term(str(atom)), truth)
        with self._control.solve(on_model=keep, async_=True) as handle:
            if not (finished := handle.wait(seconds)):
                handle.cancel()
        return Optimum([Atom(s.name, tuple(map(value_of, s.arguments))) for s in shown], finished)

    def forbid(self, atoms: Iterable[Atom]) -> None:
        """From now on, no answer set has all of these atoms."""
        with self._control.backend() as backend:
            backend.add_rule([], [backend.add_atom(clingo.parse_term(str(atom))) for atom in atoms])
