"""Seeded random Goodrich decks, with their postings worked out by brute force from the paper."""

import random

from helpers import index_card, thesaurus_deck

TERMS = [f"Term {letter}" for letter in "ABCDEFGHIJ"]
SYNONYMS = ["Synonym X", "Synonym Y", "Synonym Z"]
DOCUMENTS = [f"{number:04}" for number in range(1, 13)]


class Collection:
    def __init__(self, seed):
        pick = self.random = random.Random(seed)
        self.up = {tuple(pick.sample(TERMS, 2)) for _ in range(8)}  # may hold cycles
        self.see = {s: pick.choice(TERMS + SYNONYMS[:index]) for index, s in enumerate(SYNONYMS)}
        relations = [
            pick.choice([(a, "po", b), (b, "gt", a), (a, "ghost", b)]) for a, b in sorted(self.up)
        ]
        relations += [pick.choice([(a, "see", b), (b, "sf", a)]) for a, b in self.see.items()]
        for relation in ("rt", "rt", "see_also"):
            a, b = pick.sample(TERMS, 2)
            relations.append((a, relation, b))
        self.thesaurus = thesaurus_deck(relations, TERMS)
        self.cards = [
            (
                document,
                pick.choice([*TERMS, *SYNONYMS, "Stray"]),
                pick.choice([1, 9]),
                pick.choice("AB"),
            )
            for document in DOCUMENTS
            for _ in range(pick.randint(1, 4))
        ]
        self.index = "".join(index_card(d, t.upper(), r, link) for d, t, r, link in self.cards)

    def preferred(self, term):
        while term in self.see:
            term = self.see[term]
        return term

    def postings(self, document):
        """{(link, term, role)}"""
        found = {(k, self.preferred(t), r) for d, t, r, k in self.cards if d == document}
        while more := {(k, b, r) for k, t, r in found for a, b in self.up if a == t} - found:
            found |= more
        return found

    def questions(self):
        """Each question, with its hits."""
        written = self.random.sample([*TERMS, *SYNONYMS, "Stray"], 3)
        a, b, c = map(self.preferred, written)
        x, y, z = (f'"{term.lower()}"' for term in written)

        def about(postings, term):
            return any(t == term for _, t, _ in postings)

        checks = {
            f"about(D, {x}), not about(D, {y})": lambda p: about(p, a) and not about(p, b),
            f"posted(D, L, {x}, 9), posted(D, L, {z}, _)": lambda p: any(
                (link, a, 9) in p for link, term, _ in p if term == c
            ),
            f"w({x}; {y}; {z}). hit(D) :- document(D), #count{{T : w(T), about(D, T)}} >= 2.": (
                lambda p: sum(about(p, term) for term in {a, b, c}) >= 2
            ),
        }
        for question, check in checks.items():
            yield question, [d for d in DOCUMENTS if check(self.postings(d))]
