"""The shape of the project. import-linter holds the layers; see pyproject.toml."""

import ast
import re
import subprocess
import sys
from collections import defaultdict
from importlib import import_module

import termrole
from helpers import ROOT
from termrole.logic.program import parse
from termrole.logic.rulebook import rulebook, solver_program
from termrole.logic.statements import Text
from termrole.logic.strata import uses
from termrole.logic.syntax import Predicate
from termrole_loader.schema import INPUTS

SOURCES = sorted((ROOT / "termrole").rglob("*.py"))
INTERFACES = [path for path in SOURCES if path.name == "interface.py"]
#: The predicates to which several rule files add, by design.
SHARED_HEADS = {
    "written",
    "flaw",
    "posted",
    "term_for",
    "scored",
    "matched",
    "interest",
    "route",
    "notice",
    "outcome",
    "satisfies",
    "sought_words",
    "action_sought",
}


def predicates_in(value):
    if isinstance(value, Predicate):
        yield value
    elif isinstance(value, dict | tuple):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            yield from predicates_in(item)


def declared_by_interfaces():
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in INTERFACES)
    values = (value for name in names for value in vars(import_module(name)).values())
    return {predicate for value in values for predicate in predicates_in(value)}


def test_every_rule_has_a_sentence_or_says_that_it_is_silent():
    assert [str(r.place) for r in rulebook().rules if not r.sentence and not r.silent] == []


def test_two_rule_files_do_not_define_one_predicate_by_accident():
    files = defaultdict(set)
    for rule in (rule for rule in rulebook().rules if rule.place):
        files[rule.head.predicate].add(rule.place.text.name)
    assert {predicate.name for predicate in files if len(files[predicate]) > 1} == SHARED_HEADS


def test_no_rule_file_defines_what_another_expects_as_facts():
    expected = {
        Predicate(name, int(arity)): path.name
        for path in (ROOT / "rules").rglob("*.lp")
        if not path.name.endswith(".solver.lp")
        for name, arity in re.findall(r"#defined (\w+)/(\d+)", path.read_text(encoding="utf-8"))
    }
    heads = {(rule.head.predicate, rule.place.text.name) for rule in rulebook().rules if rule.place}
    clashes = {p.name for p, file in heads if p in expected and not file.endswith(expected[p])}
    assert clashes <= {*SHARED_HEADS, "answered"}


def test_whatever_the_rules_need_is_stated_by_a_reader_or_given_by_an_interface():
    book, stated = rulebook(), {Predicate(name, len(kinds)) for name, kinds in INPUTS.items()}
    assert stated - book.announced == {Predicate("text_card", 3)}  # joined before any rule
    open_to_users = {p for p, declared in book.declarations.items() if declared.open}
    assert set(uses(book.rules)) <= book.defined | book.announced
    needed = {predicate for predicate in book.announced - book.defined if not predicate.is_interval}
    assert needed - stated - open_to_users - declared_by_interfaces() == set()


def test_whatever_an_interface_names_is_in_the_rules():
    known = rulebook().defined | rulebook().announced | {Predicate("text_card", 3)}
    for name in ("repair/choice", "profiles/kodak_difference"):
        known |= parse(Text(name, solver_program(name))).defined
    assert declared_by_interfaces() - known == set()


def test_only_interfaces_name_the_private_predicates_of_the_rules():
    """A name in a string counts if it is called, or given to `Predicate` or `Atom`."""
    book = rulebook()
    public = {p.name for p, declared in book.declarations.items() if declared.public}
    private = {p.name for p in book.defined | book.announced} - public
    for path in set(SOURCES) - set(INTERFACES):
        named = set()
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
                node.value.value = None  # a docstring may give examples
            if isinstance(node, ast.Constant) and isinstance(node.value, str):
                named.update(re.findall(r"\b(\w+)\([A-Z_]", node.value))
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Predicate", "Atom"):
                named.add(getattr(node.args[0], "value", None))
        assert not named & private, path


def test_the_public_names_resolve():
    assert all(getattr(termrole, name).__name__ == name for name in termrole.__all__)


def test_help_does_not_import_the_engines():
    code = (
        "import sys, termrole.cli.main; print({'duckdb', 'clingo', 'pyarrow'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
