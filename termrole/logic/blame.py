"""Say which rules a plan was stopped in, in the terms of whoever wrote them."""

from collections.abc import Iterable, Sequence

from termrole.logic.plan import Stratum
from termrole.logic.strata import uses
from termrole.logic.syntax import Rule

MOST_NAMED = 3
RUNAWAY = "Look for runaway recursion: a rule such as n(X+1) :- n(X) needs a bound"
NARROW_RULE = "Narrow its conditions, and see that they share variables"
NARROW_LINE = "Narrow the line, as with a longer stem, a rarer word or fewer fields"


def blame(strata: Sequence[Stratum]) -> tuple[str, str]:
    """The rules of the first stratum, and any advice. The rest of its plan comes after it."""
    feeding = (branch.rule for branch in strata[0].again)
    if recursive := [r for r in feeding if not r.builtin and not _is_translated(r)]:
        return _named(recursive), RUNAWAY
    running = [rule for rule in strata[0].rules if rule.place]
    if own := [rule for rule in running if not rule.builtin]:
        return _named(own), _advice(own)
    if callers := _callers(strata):
        called = f"{_named(running[:1])}, for " if running else ""
        return called + _named(callers), _advice(callers)
    return _named(running) or "termrole's own rules", ""


def _callers(strata: Sequence[Stratum]) -> list[Rule]:
    """The user's rules that wait for the first stratum, with only termrole's rules in between."""
    awaited, callers = set(strata[0].facts), []
    for stratum in strata[1:]:
        for rule in (rule for rule in stratum.rules if not awaited.isdisjoint(uses([rule]))):
            if rule.builtin:
                awaited.update(stratum.facts)
            else:
                callers.append(rule)
    return callers


def _is_translated(rule: Rule) -> bool:
    return bool(rule.place and rule.place.text.original)


def _advice(rules: Iterable[Rule]) -> str:
    return NARROW_LINE if all(map(_is_translated, rules)) else NARROW_RULE


def _named(rules: Iterable[Rule]) -> str:
    """Each by its place and first line, as the compiler has rewritten the rule itself."""
    names: dict[str, None] = {}
    for rule in rules:
        assert rule.place
        text = rule.place.fault("").text.strip()
        quoted = f"`{text if len(text) <= 60 else text[:57] + '...'}`"
        if rule.builtin:
            name = f"termrole's rule at {rule.place}"
        else:
            kind = "strategy's line" if _is_translated(rule) else "rule"
            name = f"the {kind} at {rule.place}, {quoted}"
        names[name] = None
    more = [f"{len(names) - MOST_NAMED} more"] if len(names) > MOST_NAMED else []
    return ", and ".join([*list(names)[:MOST_NAMED], *more])
