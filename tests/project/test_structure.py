"""The shape of the project: imports point down, and every rule says what it is for."""

import subprocess
import sys

import termrole
from termrole.logic.rulebook import rulebook
from termrole.logic.syntax import Predicate
from termrole.store.catalog import VIEWS
from termrole_loader.schema import INPUTS

RUN_FACTS = ["option", "asked_about", "answered", "question_term", "limited", "only_hit"]
RUN_FACTS += [
    "only_file",
    "only_period",
    "asked_term",
    "asked_profile",
    "least_count",
    "listed_word",
]
RUN_FACTS += ["phrase_key", "phrase_length", "phrase_word", "label_word", "label_length"]
RUN_FACTS += ["asked_document", "only_asked", "touched"]


def test_every_rule_has_a_sentence_or_says_that_it_is_silent():
    assert [str(r.place) for r in rulebook().rules if not r.sentence and not r.silent] == []


def test_the_rules_and_the_readers_agree_on_the_facts():
    stated = {Predicate(name, len(kinds)) for name, kinds in INPUTS.items()}
    announced = rulebook().announced - rulebook().defined
    assert stated - announced == {Predicate("text_card", 3)}  # joined into text before any rule
    open_to_users = {p for p, declared in rulebook().declarations.items() if declared.open}
    assert {p.name for p in announced - stated - open_to_users} == {*VIEWS, *RUN_FACTS}


def test_the_public_names_resolve():
    assert all(getattr(termrole, name).__name__ == name for name in termrole.__all__)


def test_help_does_not_import_the_engines():
    code = (
        "import sys, termrole.cli.main; print({'duckdb', 'clingo', 'pyarrow'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
