"""A SIDAR question, read into a tree."""

from collections.abc import Iterator

from lark import Token, Tree

from termrole.errors import Fault, InputError
from termrole.languages.tree import Combination, Keyword, Line, Node, Strategy
from termrole.logic.statements import Text
from termrole_loader.cards.families import family
from termrole_loader.cards.sidar import NEGATED_KEYWORD, NEGATED_ROLE

CODE_WIDTH = 6
#: For each predicate, the marks that stand for its roles 1 to 9 in an item's last column.
MARKS = {"in_role": "123456789", "negated": NEGATED_KEYWORD, "in_other_role": NEGATED_ROLE}


def parse(source: Text) -> Strategy:
    """One line without a label, whose parts are all required."""
    strategy = Strategy(source, "sidar")
    if not (parts := list(_parts(strategy))):
        raise InputError(Fault("the question is empty; try WATER 5%ACIDS 1BASES 1/", source.name))
    start, end = parts[0].start, parts[-1].end
    strategy.lines.append(
        Line("", start, end, Combination(start=start, end=end, operator="and", parts=parts))
    )
    return strategy


def _parts(strategy: Strategy) -> Iterator[Node]:
    offset = 0
    for text in strategy.source.lines:
        try:
            tree = family("sidar_question", "queries").tree(text + " " * (CODE_WIDTH + 1))
        except InputError as error:
            fault = error.faults[0]
            place = strategy.place(offset)[0], fault.column
            raise InputError(strategy.source.fault(fault.message, *place)) from None
        for part in (child for child in tree.children if isinstance(child, Tree)):
            items: list[Node] = [_keyword(item, offset) for item in part.find_data("item")]
            if not items:
                raise strategy.error(offset, "a group needs at least one keyword")
            group = Combination(start=items[0].start, end=items[-1].end, operator="or", parts=items)
            yield items[0] if part.data == "item" else group
        offset += len(text) + 1


def _keyword(item: Tree[Token], offset: int) -> Keyword:
    code, mark = item.scan_values(lambda value: isinstance(value, Token))
    form = next((form for form, marks in MARKS.items() if mark.upper() in marks), "")
    role = MARKS[form].index(mark.upper()) + 1 if form else None
    start = offset + (code.start_pos or 0)
    return Keyword(
        start=start, end=start + CODE_WIDTH + 1, code=code.strip().upper(), form=form, role=role
    )
