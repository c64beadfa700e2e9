"""What there is to say of a question, beside its answer."""

from collections.abc import Iterator
from dataclasses import replace

from termrole.features.search.interface import MAPPING
from termrole.languages.question import Question
from termrole.languages.tree import Strategy, Words
from termrole.logic.statements import Note
from termrole.reasoner.inquiry import Inquiry
from termrole.reasoner.interface import LOOKUPS
from termrole_loader.text.wildcards import WILDCARD, patterns


def warnings_on(
    question: Question, inquiry: Inquiry, strict: bool, routine: bool = False
) -> list[str]:
    """For a strategy, these end with what was searched for each untagged term."""
    if not question.has_lines:
        return inquiry.warnings(strict, routine)
    strategy, parts = question.tree, question.translation.parts
    phrases = [leaf for leaf in parts if isinstance(leaf, Words)]
    notes = (*inquiry.notes, *_unknown_types(inquiry, strategy, phrases))
    warnings = replace(inquiry, notes=notes).warnings(strict)
    untagged = [leaf for leaf in phrases if "mapped" in leaf.ways]
    rows = inquiry.rows(MAPPING) if untagged else []
    for leaf in untagged:
        terms = sorted({str(term) for part, _, term in rows if part == parts[leaf]})
        if terms or leaf.written:
            how = ["word by word" if len(leaf.phrase.split()) > 1 else "in all fields"]
            how += (f'also as "{form}"' for form in leaf.forms)
            how += [f"and as the heading {' or '.join(terms)}"] if terms else []
            message = f'"{leaf.phrase}" has no tag: searched {", ".join(how)}'
            warnings.append(str(replace(strategy.fault(leaf.start, message), text="")))
    return warnings


def _unknown_types(inquiry: Inquiry, strategy: Strategy, phrases: list[Words]) -> Iterator[Note]:
    """Publication types that neither the records nor the thesaurus have."""
    leaves = [leaf for leaf in phrases if leaf.zones == ("publication_type",)]
    known = [patterns(str(name)) for _, name in inquiry.rows(LOOKUPS["Type"])] if leaves else []
    for leaf in leaves:
        name, labels = leaf.phrase, inquiry.labels
        if patterns(name) in known or WILDCARD.search(name):
            continue
        if not any(labels.known("Term", spelling) for spelling in (name, name.replace(" ", "-"))):
            message = f'unknown publication type "{name}"{labels.suggestion("Type", name.lower())}'
            yield Note(strategy.fault(leaf.start, message), True)
