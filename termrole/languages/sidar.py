"""SIDAR's questions as rules. What each sort of item means is in rules/profiles/sidar.lp."""

from collections.abc import Iterator

from lark import Token, Tree

from termrole.errors import Fault, InputError
from termrole.languages.rule_text import RuleWriter
from termrole.logic.statements import Text
from termrole.logic.syntax import term_text
from termrole_loader.cards.families import family
from termrole_loader.cards.sidar import NEGATED_KEYWORD, NEGATED_ROLE

ITEM_WIDTH = 7


def translate(question: Text) -> Text:
    writer, conditions = RuleWriter(question), []
    for number, (line, part) in enumerate(_parts(question), 1):
        items = list(part.find_data("item"))
        if part.data == "item":
            conditions.append((line, *_condition(part)))
        elif not items:
            raise InputError(question.fault("a group needs at least one keyword", line, 1))
        else:
            group = f"group{number}"
            writer.write(line, 1, f"%: {group}(D) {{D}} {{has one|has none}} of the alternatives.")
            for column, condition in map(_condition, items):
                writer.write(line, column, f"{group}(D) :- {condition}.")
            conditions.append((line, 1, f"{group}(D)"))
    if not conditions:
        raise InputError(Fault("the question is empty; try WATER 5%ACIDS 1BASES 1/", question.name))
    writer.write(conditions[0][0], 1, "hit(D) :-")
    for index, (line, column, condition) in enumerate(conditions, 1):
        writer.write(line, column, f"    {condition}{'.' if index == len(conditions) else ','}")
    return writer.text()


def _parts(question: Text) -> Iterator[tuple[int, Tree[Token]]]:
    for line, text in enumerate(question.lines, 1):
        try:
            tree = family("sidar_question", "queries").tree(text + " " * ITEM_WIDTH)
        except InputError as error:
            raise InputError(
                question.fault(error.faults[0].message, line, error.faults[0].column)
            ) from None
        yield from ((line, part) for part in tree.children if isinstance(part, Tree))


def _condition(item: Tree[Token]) -> tuple[int, str]:
    code, mark = item.scan_values(lambda value: isinstance(value, Token))
    term, role = term_text(code.strip().upper()), mark.upper()
    if role == " ":
        condition = f"indexed(D, _, {term}, _)"
    elif role in NEGATED_KEYWORD:
        condition = f"negated(D, {term}, {NEGATED_KEYWORD.index(role) + 1})"
    elif role in NEGATED_ROLE:
        condition = f"in_other_role(D, {term}, {NEGATED_ROLE.index(role) + 1})"
    else:
        condition = f"in_role(D, {term}, {role})"
    return code.column or 1, condition
