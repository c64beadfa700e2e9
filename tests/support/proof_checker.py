"""Check explanations with clingo alone, against the text of the rules and the files' own facts."""

import re
from functools import cache

import clingo

from helpers import ROOT
from random_programs import clingo_answer
from termrole.logic.syntax import Atom
from termrole_loader.formats import FORMATS, format_of
from termrole_loader.schema import FOLDED
from termrole_loader.text.source import Source

TOPICS = (
    "rules/search/near_misses",
    "rules/documents/",
    "rules/thesaurus/names",
    "rules/thesaurus/relations",
    "rules/thesaurus/trees",
)
RULES = {str(path.relative_to(ROOT)): path.read_text() for path in (ROOT / "rules").rglob("*.lp")}
RULES = {name: text for name, text in RULES.items() if name.startswith(TOPICS)}


def facts_of(*paths):
    """The files' facts as text, with the lines that state each, bypassing the store."""
    lines = {}
    for source in map(Source, paths):
        for record in FORMATS[format_of(source)].read(source):
            for name, line, row in record.facts:
                lines.setdefault(str(Atom(name, row)), set()).add(f"{source.path.name}:{line}")
                for text in (row[i] for i in FOLDED.get(name, ()) if isinstance(row[i], str)):
                    lines.setdefault(str(Atom("folded", (text, text.lower()))), set())
    return lines


@cache
def rules_at(text):
    found = {}
    clingo.ast.parse_string(
        text, lambda tree: found.setdefault(tree.location.begin.line, []).append(tree)
    )
    return found


def is_total(step):
    return re.match(r"#(count|sum|min|max)", step.atom)


class Checker:
    """Checks each step of a full proof with clingo alone, against the text of the rules."""

    def __init__(self, question, facts):
        self.files, self.facts = RULES | {"question": question}, facts
        program = "\n".join([*self.files.values(), *(f"{fact}." for fact in facts)])
        self.model = clingo_answer(program)
        self.atoms = [f"{Atom(n, row)}." for (n, _), rows in self.model.items() for row in rows]

    def holds(self, condition):
        name = re.match(r"(?:not )?(\w*)", condition)[1]
        relevant = "".join(atom for atom in self.atoms if atom.startswith(name))
        return ("ok", 0) in clingo_answer(f"{relevant} ok :- {condition}.")

    def check(self, step, above=()):
        if is_total(step):
            self.check_total(step)
        elif step.atom and not step.atom.startswith("(") and ".." not in step.atom:
            assert self.holds(step.atom) == (step.holds is not False), step
        if step.holds is not False and step.rule and not step.sentence.endswith("as shown above"):
            assert step.atom not in above, "the proof is circular"
            self.check_application(step)
        elif step.source and not step.rule:
            assert step.source in self.facts[step.atom]
        for child in step.children:
            self.check(child, (*above, step.atom) if step.holds else ())

    def check_total(self, step):
        function, _, value = step.atom.partition(" = ")
        elements = "; ".join(child.atom[1:-1] for child in step.children)
        assert ("ok", 0) in clingo_answer(f"ok :- {function} {{ {elements} }} = {value}."), step

    def check_application(self, step):
        """The cited rule gives the step from its children, and from nothing else."""
        name, line = step.rule.split(":")
        premises = [s.atom for s in self.premises(step) if re.fullmatch(r"\w+(\(.*\))?", s.atom)]
        rules = [t for t in rules_at(self.files[name])[int(line)] if t.ast_type.name == "Rule"]
        program = [f"{premise}." for premise in premises if premise[0].islower()]
        program += [
            f"derived({t.head}) :- {'; '.join(map(str, t.body)) or '#true'}." for t in rules
        ]
        program.append(f"ok :- derived({step.atom}).")
        if not any(is_total(child) for child in step.children):
            assert ("ok", 0) in clingo_answer("\n".join(program)), step
        whole = "\n".join([*self.atoms, *program])
        assert ("ok", 0) in clingo_answer(whole), step

    def premises(self, step):
        return [child for child in step.children if not child.atom.startswith("not ")]
