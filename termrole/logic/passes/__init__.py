"""The compiler's passes. Each rewrites a program into one that gives the same answers sooner."""

from collections.abc import Callable

from termrole.logic.passes.compilation import Compilation
from termrole.logic.passes.constants import push_constants
from termrole.logic.passes.dead_rules import drop_empty, prune
from termrole.logic.passes.demand import push_demand
from termrole.logic.passes.focus import push_focus
from termrole.logic.passes.projections import push_projections

Pass = Callable[[Compilation], Compilation]

#: The one order in which passes run. A caller chooses among them, but never orders them.
PASSES: tuple[Pass, ...] = (
    *(prune, drop_empty),
    *(push_constants, drop_empty, prune),
    push_projections,
    *(push_focus, prune),
    *(push_demand, prune),
)
ALWAYS: frozenset[Pass] = frozenset({prune, drop_empty})
USUAL: frozenset[Pass] = frozenset({push_constants, push_demand})
