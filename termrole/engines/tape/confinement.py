"""Find the fields in which only some values can matter to a job's goals, such as new documents."""

from collections.abc import Collection, Mapping, Sequence

from termrole.logic.syntax import Atom, Predicate, Rule, Simple, atoms, term_variables
from termrole_loader.values import Value

Values = frozenset[Value] | None  # None stands for any
Columns = Mapping[Predicate, tuple[Values, ...]]  # the values that each field can have
Field = tuple[Predicate, int]


def confined_fields(
    rules: Sequence[Rule], goals: Collection[Predicate], columns: Columns, chosen: frozenset[Value]
) -> set[Field]:
    """A row that has none of the `chosen` values in one of these fields can be left out.

    A variable is confined if its rule can apply only to chosen values of it, or if it stands in a
    confined field of the head. A field is confined if every condition has such a variable there.
    """
    fields = {(p, n): values for p, own in columns.items() for n, values in enumerate(own)}
    within = {field for field, values in fields.items() if values and values <= chosen}
    confined = {field for field in fields if field[0] not in goals}
    size = len(confined) + 1
    while size > (size := len(confined)):
        for rule in rules:
            terms = _terms_in(rule.head, confined)
            terms += (t for atom in (rule.head, *rule.plain_atoms) for t in _terms_in(atom, within))
            own = set(term_variables(terms))
            confined -= {
                (atom.predicate, position)
                for atom, _ in atoms(rule.body)
                for position, term in enumerate(atom.arguments)
                if term not in own
            }
    return confined - within


def _terms_in(atom: Atom, fields: Collection[Field]) -> list[Simple]:
    return [term for n, term in enumerate(atom.arguments) if (atom.predicate, n) in fields]
