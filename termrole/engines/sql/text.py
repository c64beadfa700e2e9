"""Plan nodes as SQL. Each node is a named subquery whose columns are c0, c1, ..."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from termrole.engines.sql.values import Expression, Parameters, compare, form, sql_type, wrapped
from termrole.logic import plan
from termrole.logic.kinds import node_kinds, tuple_kinds
from termrole.logic.plan import Kinds, Node
from termrole.logic.syntax import Predicate, Variable
from termrole_loader.values import Kind

Scope = dict[Variable, Expression]


@dataclass(frozen=True)
class Table:
    """A relation in SQL: a table's name or a subquery, and the kind of each column."""

    name: str
    kinds: Kinds


def column_list(arity: int) -> str:
    """SQL has no rows without columns, so a relation of no arguments has one that is always 0."""
    return ", ".join(f"c{index}" for index in range(max(arity, 1)))


def select_list(expressions: Iterable[str]) -> str:
    """The expressions named c0, c1 and so on, or a dummy column if there are none."""
    return ", ".join(f"{sql} AS c{index}" for index, sql in enumerate(expressions)) or "0 AS c0"


def no_rows(kinds: Kinds) -> str:
    """A query with columns of these kinds that returns no rows."""
    return f"SELECT {select_list(f'CAST(NULL AS {sql_type(k)})' for k in kinds)} WHERE false"


def _all(conditions: Iterable[str]) -> str:
    return " AND ".join(conditions) or "true"


class Query:
    """The SQL for one branch. `table_of` names the table that a scan reads."""

    def __init__(
        self,
        root: Node,
        relations: Mapping[Predicate, Kinds],
        table_of: Callable[[plan.Scan], str],
        parameters: Parameters,
    ) -> None:
        self._root, self._relations, self._table_of = root, relations, table_of
        self._parameters = parameters
        self._kinds = node_kinds(root, relations)
        self._names = {node: f"n{index}" for index, node in enumerate(self._kinds)}
        self._stored: dict[Node, str] = {}

    def sql(self, kinds: Kinds) -> str:
        """The root's rows, with columns held as the given kinds."""
        columns = map(Expression.held_as, self._scope(self._root, "s").values(), kinds)
        return self._select(select_list(columns), self._root)

    def set_aside(self, node: Node, store: Callable[[str], str | None]) -> None:
        """Read a node from the table that `store` makes of its SQL; None stands for no rows."""
        table = store(self._select("*", node))
        empty = no_rows(tuple(self._kinds[node].values()))
        self._stored[node] = f"SELECT * FROM {table}" if table else empty

    def _select(self, columns: str, source: Node) -> str:
        steps = (f"{self._names[n]} AS ({self._node(n)})" for n in plan.walk(source))
        return f"(WITH {', '.join(steps)} SELECT {columns} FROM {self._names[source]} s)"

    def _scope(self, node: Node, alias: str) -> Scope:
        kinds = self._kinds[node]
        return {c: Expression(f"{alias}.c{i}", kinds[c]) for i, c in enumerate(node.columns)}

    def _node(self, node: Node) -> str:
        if node in self._stored:
            return self._stored[node]
        match node:
            case plan.Unit():
                return f"SELECT {select_list([])}"
            case plan.Scan():
                return self._scan(node)
            case plan.Join() | plan.SemiJoin():
                return self._join(node)
            case plan.Group():
                return self._group(node)
        scope, source = self._scope(node.source, "s"), f"{self._names[node.source]} s"
        match node:
            case plan.Filter():
                return f"SELECT * FROM {source} WHERE {self._parameters.test(node.test, scope)}"
            case plan.Extend():
                added = self._parameters.term(node.term, scope)
                columns = select_list(column.sql for column in (*scope.values(), added))
                defined = f"c{len(scope)} IS NOT NULL"
                return f"SELECT * FROM (SELECT {columns} FROM {source}) WHERE {defined}"
            case plan.Project():
                terms = (self._parameters.term(term, scope).sql for term in node.terms)
                return f"SELECT DISTINCT {select_list(terms)} FROM {source}"

    def _scan(self, node: plan.Scan) -> str:
        scope: Scope = {}
        conditions = []
        for index, term in enumerate(node.pattern):
            cell = Expression(f"s.c{index}", self._relations[node.predicate][index])
            if isinstance(term, Variable) and term not in scope:
                scope[term] = cell
            else:
                conditions.append(compare(cell, "=", self._parameters.term(term, scope)))
        columns = select_list(scope[column].sql for column in node.columns)
        return f"SELECT {columns} FROM {self._table_of(node)} s WHERE {_all(conditions)}"

    def _join(self, node: plan.Join | plan.SemiJoin) -> str:
        left, right = self._scope(node.left, "l"), self._scope(node.right, "r")
        agree = _all(
            compare(left[column], "=", right[column]) for column in left if column in right
        )
        first, second = f"{self._names[node.left]} l", f"{self._names[node.right]} r"
        if isinstance(node, plan.SemiJoin):
            word = "ANTI" if node.negated else "SEMI"
            return f"SELECT l.* FROM {first} {word} JOIN {second} ON {agree}"
        columns = []
        for column, kind in self._kinds[node].items():
            sides = [side[column] for side in (left, right) if column in side]
            columns.append(max(sides, key=lambda side: form(side.kind) == form(kind)).held_as(kind))
        return f"SELECT {select_list(columns)} FROM {first} JOIN {second} ON {agree}"

    def _group(self, node: plan.Group) -> str:
        keys = list(self._scope(node.keys, "k").values())
        kinds = (*(key.kind for key in keys), *tuple_kinds(node, self._kinds))
        members = [self._member(member, kinds) for member in node.members]
        tuples = " UNION ".join([*members, no_rows((*kinds, Kind.NUMBER))])
        weight = Expression(f"t.c{len(keys)}", kinds[len(keys)])
        number, anything = weight.held_as(Kind.NUMBER), weight.held_as(Kind.ANY)
        result = {
            "count": f"CAST(count(t.c{len(kinds)}) AS INTEGER)",
            "sum": wrapped(f"coalesce(sum({number}), 0)"),
            "sum+": wrapped(f"coalesce(sum(greatest({number}, 0)), 0)"),
            "min": f"coalesce(min({anything}), '5')",
            "max": f"coalesce(max({anything}), '0')",
        }[node.function]
        agree = _all(f"k.c{index} = t.c{index}" for index in range(len(keys)))
        return (
            f"SELECT {select_list([*(key.sql for key in keys), result])}"
            f" FROM {self._names[node.keys]} k LEFT JOIN ({tuples}) t ON {agree}"
            f" GROUP BY {', '.join(key.sql for key in keys) or 'k.c0'}"
        )

    def _member(self, member: plan.Project, kinds: Sequence[Kind]) -> str:
        """A member's rows, padded with NULL to the longest tuple, and then a mark to count."""
        columns = list(self._scope(member, "m").values())
        columns += [Expression("NULL", Kind.EMPTY)] * (len(kinds) - len(columns))
        held = [*map(Expression.held_as, columns, kinds), "1"]
        return f"SELECT {select_list(held)} FROM {self._names[member]} m"


def united(one: Table, other: Table) -> Table:
    """The rows of two tables whose columns are of the same kinds."""
    parts = (f"SELECT {column_list(len(one.kinds))} FROM {table.name}" for table in (one, other))
    return Table(f"({' UNION ALL '.join(parts)})", one.kinds)
