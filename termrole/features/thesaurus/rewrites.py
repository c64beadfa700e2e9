"""A profile with new terms in place of those that an edition renames or retires."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from termrole.errors import InputError, TermroleError
from termrole.features.search.documents import in_id_order
from termrole.features.search.interface import ANSWERED
from termrole.features.search.profile_runs import answers, selection
from termrole.features.search.profiles import all_profiles, draft_of
from termrole.features.search.unloaded_profiles import as_if_loaded
from termrole.features.thesaurus.interface import CARD_CODE, LAPSED, REWRITTEN
from termrole.languages.question import Question
from termrole.languages.tree import Heading, Splice, nodes, spliced
from termrole.logic.program import read
from termrole.logic.rulebook import rulebook
from termrole.logic.statements import code_only
from termrole.logic.syntax import term_text
from termrole.reasoner.knowledge import Knowledge
from termrole.reasoner.reasoner import Reasoner
from termrole.reasoner.sorts import occurrences
from termrole_loader.formats import profile_records
from termrole_loader.profiles.drafts import Draft, Entry
from termrole_loader.text.strings import fold, unpunctuated

STRING = re.compile(r'"(?:[^"\\]|\\.)*"')
#: A place, marked with NUL, at which alternatives would not mean "none of these".
DENIED = re.compile(r"\bnot\s+\w+\s*\([^)]*\0|!=[\s(]*\0|\0\s*!=")
LONGEST_LABEL = {"kodak": 23, "sidar": 6}  # that a card holds


@dataclass(frozen=True)
class Rewrite:
    """A profile's new text, and how its hits under the new edition differ from today's."""

    profile: str
    replaced: dict[str, tuple[str, ...]]  # each label, with the terms that take its place
    text: str
    gained: tuple[str, ...]
    lost: tuple[str, ...]


@dataclass
class _Rewriter:
    """Rewrites one profile, and notes what it has `replaced`, and which labels have `lapsed`."""

    terms: Mapping[str, list[str]]  # by the key of an old label; none, if it has lapsed
    codes: Mapping[str, str]
    replaced: dict[str, tuple[str, ...]] = field(default_factory=dict)
    lapsed: set[str] = field(default_factory=set)

    def instead(self, label: str) -> list[str]:
        terms = self.terms.get(fold(label), self.terms.get(unpunctuated(fold(label))))
        if terms == []:
            self.lapsed.add(label)
        if not terms or list(map(fold, terms)) == [fold(label)]:
            return []
        self.replaced[label] = tuple(terms)
        return terms

    def draft(self, draft: Draft) -> Draft:
        entries: dict[object, Entry] = {}
        for old in draft.entries:
            for new in [self._entry(draft, old, t) for t in self.instead(old.label)] or [old]:
                entries.setdefault(new[:3], new)
        query = draft.query
        if query and draft.syntax != "sidar":
            question = Question.of(query, draft.syntax)
            splices = self._headings(question) if question.has_lines else self._strings(question)
            query = spliced(question.source.content, splices)
        return replace(draft, entries=tuple(entries.values()), query=query)

    def _entry(self, draft: Draft, old: Entry, term: str) -> Entry:
        if draft.kind == "aid" and term not in self.codes:
            raise InputError(f'"{term}" has no code for a card')
        if draft.kind == "sidar" and len(term) > LONGEST_LABEL["sidar"]:
            raise InputError(f'"{term}" is too long for a card')
        part = self.codes[term] if draft.kind == "aid" else old.part
        return old._replace(part=part, label=term[: LONGEST_LABEL.get(draft.kind)])

    def _headings(self, question: Question) -> list[Splice]:
        from termrole.languages.vendors.editor import Editor  # Lark is slow to import

        editor, splices = Editor(question.tree), set()
        for leaf in (leaf for line in question.tree.lines for leaf in nodes(line.node)):
            if (
                isinstance(leaf, Heading)
                and not leaf.is_filter
                and (terms := self.instead(leaf.term))
            ):
                each = [editor.writer.node(replace(leaf, term=term)) for term in terms]
                new = editor.writer.operators["or"].join(each)
                splices.add(Splice(leaf.start, leaf.end, f"({new})" if len(each) > 1 else new))
        return [*splices, *editor.stale(list(splices))]

    def _strings(self, question: Question) -> set[Splice]:
        """Only those that stand for terms: the same string may be a word or an author too."""
        text, statements, splices = question.source, read(question.rules), set()
        for use in occurrences(statements, rulebook().declarations):
            label = use.argument.term
            if use.sorts == ("Term",) and isinstance(label, str) and (terms := self.instead(label)):
                place = statements[use.statement].at(use.argument.position).fault("")
                start = (
                    sum(len(line) + 1 for line in text.lines[: place.line - 1]) + place.column - 1
                )
                if not (old := STRING.match(text.content, start)):
                    raise InputError(f'"{label}" is not written as a plain string')
                code = code_only(text.content)
                if len(terms) > 1 and DENIED.search(f"{code[:start]}\0{code[old.end() :]}"):
                    raise InputError(
                        f'"{label}" becomes several terms, and the question negates it'
                    )
                new = "; ".join(map(term_text, terms))
                splices.add(Splice(*old.span(), f"({new})" if len(terms) > 1 else new))
        return splices


def rewrites(
    reasoner: Reasoner, editions: Knowledge, before: Mapping[str, set[str]], warnings: list[str]
) -> Iterator[Rewrite]:
    """Each is run on the new edition, from its text. `before` has the profiles' hits of today."""
    profiles = all_profiles(reasoner.knowledge)
    terms: defaultdict[str, list[str]] = defaultdict(list)
    for key, term in sorted(editions.rows(REWRITTEN)) if profiles else ():
        terms[str(key)].append(str(term))
    terms |= {str(key): [] for (key,) in editions.rows(LAPSED)} if profiles else {}
    spellings = {unpunctuated(key): own for key, own in terms.items()} | terms
    codes = {str(name): str(code) for name, code in editions.rows(CARD_CODE)}
    for profile in profiles if terms else ():
        rewriter = _Rewriter(spellings, codes)
        try:
            draft = rewriter.draft(draft_of(reasoner.knowledge, profile))
            hits = _run(reasoner, draft) if rewriter.replaced else None
        except TermroleError as error:
            warnings.append(f"profile {profile.id} must be rewritten by hand: {error}")
            continue
        warnings += (
            f'profile {profile.id} names "{label}", which is retired or removed with no successor'
            for label in sorted(rewriter.lapsed)
        )
        if hits is not None:
            old = before.get(profile.id, set())
            change = in_id_order(hits - old), in_id_order(old - hits)
            yield Rewrite(profile.id, rewriter.replaced, draft.text(), *change)


def _run(reasoner: Reasoner, draft: Draft) -> set[str]:
    if not draft.recipient:
        facts = answers(reasoner, draft.id, Question.of(draft.query, draft.syntax))
        return {str(fact.row[1]) for fact in facts if fact.predicate == ANSWERED}
    edit = as_if_loaded(reasoner.knowledge, profile_records(draft.text())[0])
    return set(selection(reasoner, edit, draft.id, "logic").ids)
