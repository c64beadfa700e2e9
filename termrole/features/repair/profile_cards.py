"""Kodak's, SIDAR's and AID's profiles as circuits, each with a deck that replaces it."""

import re

from termrole.features.repair.probes import MOST_CHOICES, VALUE, rarest
from termrole.features.repair.problem import Gate, Problem, Splice
from termrole.features.repair.profile_draft import Draft
from termrole.logic.syntax import term_text
from termrole_loader.profiles.kodak import ANY, punched
from termrole_loader.values import NONE, Value

DESCRIPTOR_WIDTH, CODE_WIDTH, CODES_A_CARD = 23, 6, 12
CONJUNCTIONS, VETO = ((99,), (11, 90), (1, 10, 90)), -99
MOST_WEIGHT, LEAST_LEVEL = 9, -9


def kodak(draft: Draft) -> Problem:
    """By Kodak's logic, not SD-3002's arithmetic."""
    profile, problem = draft.profile, draft.problem
    cards = draft.facts("descriptor_card", 4)

    def card(descriptor: Value, sub: Value, value: int) -> str:
        mark, role = (" ", "") if sub == ANY else ("-", "" if sub == NONE else sub)
        head = f"{profile.id}{profile.owner:<21} {profile.address:<8}{mark}"
        return f"{head}{descriptor!s:<23}{role!s:<12}{punched(value)}\n"

    def condition(descriptor: Value, sub: Value) -> tuple[str, str]:
        term = f"descriptor_term({term_text(descriptor)}, Term), indexed(D, _, Term, Role)"
        return "D", term if sub == ANY else f"{term}, subdescriptor_role({term_text(sub)}, Role)"

    keys = [(descriptor, each) for descriptor, sub, _ in cards for each in (sub, ANY)]
    rows = draft.book_prober.documents(condition(*key) for key in keys)
    found = dict(zip(keys, rows, strict=True))
    held: dict[int, frozenset[str]] = {99: frozenset()}
    for descriptor, sub, value in cards:
        if isinstance(value, int) and value != VETO:
            held[value] = held.get(value, frozenset()) | found[descriptor, sub]
    gates = {value: draft.leaf(documents) for value, documents in held.items()}
    vetoes = []
    for descriptor, sub, value in cards:
        assert isinstance(value, int)
        span, documents = draft.write(card(descriptor, sub, value)), found[descriptor, sub]
        if value == VETO:
            vetoes.append(problem.add(Gate("none", (draft.leaf(documents),))))
            if documents & draft.missed:
                draft.offer(f'drop the veto on "{descriptor}"', vetoes[-1], None, Splice(*span, ""))
        elif sub != ANY:
            description = f'allow any subdescriptor with "{descriptor}"'
            adds, splice = found[descriptor, ANY], Splice(*span, card(descriptor, ANY, value))
            draft.offer(description, gates[value], adds - held[value], splice)
    indexed, end = f"indexed(D, _, {VALUE}, _)", len(problem.text)
    holders, sizes = draft.candidates(indexed)
    holders = {term: has for term, has in holders.items() if len(str(term)) < DESCRIPTOR_WIDTH}
    new = {value: rarest(holders, draft.missed - held[value], sizes) for value in held}
    having = draft.having(indexed, (term for terms in new.values() for term in terms))
    for value, terms in new.items():
        for term in terms:
            description = f'add "{term}" with control value {value:02}+'
            splice = Splice(end, end, card(term, ANY, value))
            draft.offer(description, gates[value], having[term], splice, True)
    ways = [
        problem.add(Gate("all", tuple(gates[value] for value in values)))
        for values in CONJUNCTIONS
        if gates.keys() >= set(values)
    ]
    problem.add(Gate("all", (problem.add(Gate("any", tuple(ways))), *vetoes)))
    return problem


def sidar(draft: Draft) -> Problem:
    codes = [f"{code!s:<{CODE_WIDTH}}" for (code,) in draft.facts("interest_code", 2)]
    supervisors = [str(name) for (name,) in draft.facts("supervisor", 2)] or [""]
    heads = [f"3{draft.profile.id:<3}{supervisor:<3} " for supervisor in supervisors]
    for start in range(0, len(codes) or 1, CODES_A_CARD):
        draft.write((heads[0] + "".join(codes[start : start + CODES_A_CARD])).rstrip() + "\n")
    end = draft.write("".join(f"{head.rstrip()}\n" for head in heads[1:])).end
    gate = draft.leaf(hits := frozenset(draft.hits(draft.problem.text)))
    coded = f"spells({VALUE}, Term), reading(Written, Term), assigned(D, _, Written, _, _)"
    holders, sizes = draft.candidates(f"assigned(D, _, {VALUE}, _, _)")
    holders = {code: has for code, has in holders.items() if len(str(code)) <= CODE_WIDTH}
    new = rarest(holders, draft.missed - hits, sizes)
    negated = draft.having(
        coded.replace("assigned(D, _, Written, _", "negated_code(D, Written"), new
    )
    for code, documents in draft.having(coded, new).items():
        draft.spellings[capitals := str(code).upper()] = code
        splice = Splice(end, end, f"{heads[0]}{capitals}\n")
        draft.offer(f'add the code "{capitals}"', gate, documents | negated[code], splice, True)
    return draft.problem


def aid(draft: Draft) -> Problem:
    """A sum belongs to a link, not a document, so each edit is weighed as if it were the only one.

    Short cards are written out as term cards.
    """
    profile, name = draft.profile, term_text(draft.profile.id)
    number = profile.id.replace("-", "")
    ((level,),) = draft.facts("level_card", 2)
    assert isinstance(level, int)
    gate = draft.leaf(draft.book_prober.documents([("D", f"scored({name}, D, _, _)")])[0])
    lacking = draft.missed - draft.problem.gates[gate].documents
    total = f"link_sum({name}, D, Link, Sum)"
    changes: list[tuple[str, Splice, bool, list[str]]] = []

    def card(concept: Value, term: Value, role: Value, weight: int) -> str:
        section, _, code = str(concept).partition(":")
        role = "  " if role == NONE else f"{role:02}"
        return f"22  {number}  {section}  {code} {role} {weight:>2} {str(term)[:49]}\n"

    def gaps(sums: dict[Value, frozenset[str]], most: int) -> list[int]:
        short = (level - s for s, has in sums.items() if isinstance(s, int) and has & lacking)
        return sorted(gap for gap in short if 0 < gap <= most)

    cards = draft.facts("aid_card", 5)
    matches = [
        f"coded_term({term_text(concept)}, {term_text(term)}, Term), "
        f"posted(D, Link, Term, {'_' if role == NONE else term_text(role)}), {total}"
        for concept, term, role, _ in cards
    ]
    sums, *matched = draft.book_prober.holders(
        ("D", f"{body}, {VALUE} = Sum") for body in (total, *matches)
    )
    draft.write(f"21  {number}  {profile.owner:<26}  {profile.address:<2}     ")
    span = draft.write(f"{level:>2}")
    draft.write("\n")
    for new in (level - gap for gap in gaps(sums, level - LEAST_LEVEL)[:MOST_CHOICES]):
        description = f"lower the hit level from {level} to {new}"
        changes.append((description, Splice(*span, f"{new:>2}"), False, [f"{total}, Sum >= {new}"]))
    for (concept, term, role, weight), body, sums in zip(cards, matches, matched, strict=True):
        assert isinstance(weight, int)
        span = draft.write(card(concept, term, role, weight))
        for gap in gaps(sums, MOST_WEIGHT - weight):
            description = f'raise the weight of "{term}" from {weight} to {weight + gap}'
            splice = Splice(*span, card(concept, term, role, weight + gap))
            changes.append((description, splice, False, [f"{body}, Sum >= {level - gap}"]))
    holders, sizes = draft.candidates(f"about(D, {VALUE})")
    probe = (["Concept", "Term"], "repair_missed(D), about(D, Term), named(Concept, Term)")
    listed, end = (
        {concept for concept, _, role, _ in cards if role == NONE},
        len(draft.problem.text),
    )
    codes = {
        term: concept
        for concept, term in draft.book_prober.rows([probe])[0]
        if concept not in listed and re.fullmatch(r"\d:\d{7}", str(concept))
    }
    terms = rarest({term: holders[term] for term in codes}, lacking, sizes)
    posted = [f"posted(D, Link, {term_text(term)}, _)" for term in terms]
    beside = draft.book_prober.holders(("D", f"{p}, {total}, {VALUE} = Sum") for p in posted)
    for term, body, sums in zip(terms, posted, beside, strict=True):
        weight = min(MOST_WEIGHT, max([1, *gaps(sums, MOST_WEIGHT)] if sums else [1, level]))
        bodies = [f"{body}, {total}, Sum >= {level - weight}"]
        bodies += [f"{body}, not aid_link({name}, D, Link)"] * (weight >= level)
        splice = Splice(end, end, card(codes[term], term, NONE, weight))
        changes.append((f'add "{term}" with a weight of {weight}', splice, True, bodies))
    every = [body for *_, bodies in changes for body in bodies]
    found = dict(zip(every, draft.book_prober.documents(("D", b) for b in every), strict=True))
    for description, splice, new_term, bodies in changes:
        adds = frozenset[str]().union(*(found[body] for body in bodies))
        draft.offer(description, gate, adds, splice, new_term)
    return draft.problem
