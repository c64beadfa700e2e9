"""Profile cards for tests, and the notices that the papers say they should give."""

import random

from random_decks import DOCUMENTS, SYNONYMS, TERMS, Collection


def aid_header(profile, level="", action=2, change=" ", name="", address=""):
    return f"{action}1  {profile} {change}{name:<26}  {address:<2}     {level:>2}\n"


def aid_term(profile, term, weight="", role="", code=9999, action=2):
    return f"{action}2  {profile}  1  {code:07} {role:>2} {weight:>2} {term}\n"


def kodak_card(profile, descriptor, value, sub=None):
    flag = " " if sub is None else "-"
    return f"{profile}{'A Group':<21} 0059KPRL{flag}{descriptor:<23.23}{sub or '':<12.12}{value}\n"


def sidar_keywords(serial, *items):
    return f"2{serial:>6}   {''.join(f'{code:<6}{role}' for code, role in items)}\n"


def sidar_entry(serial, journal="", place="", reference="", card=1):
    return f"{card}{serial:>6}{journal:<4}{place:<8}{reference:<8}A GROUP      A TITLE\n"


def sidar_profile(user, codes, supervisor=""):
    return f"3{user:<3}{supervisor:<3} {''.join(f'{code:<6}' for code in codes)}\n"


def random_aid(seed):
    """Decks, and {(recipient, document): (profile, link, score)}."""
    collection, pick = Collection(seed), random.Random(seed)
    codes = {card[24:]: int(card[10:17]) for card in collection.thesaurus.splitlines()}
    deck, expected = "", {}
    for person in ("0000001", "0000002", "0000003"):
        circulated = pick.sample(DOCUMENTS, 2)
        deck += "".join(f"C {document:<8} {person}\n" for document in circulated)
        for number in "12":
            level = pick.randint(-2, 9)
            cards = [
                (t, pick.choice(["", "", 1, 9]), pick.randint(-5, 9)) for t in pick.sample(TERMS, 4)
            ]
            deck += aid_header(person + number, level)
            deck += "".join(aid_term(person + number, t, w, r, codes[t]) for t, r, w in cards)
            for document in set(DOCUMENTS) - set(circulated):
                postings, hits = collection.postings(document), []
                for link in "AB":
                    weights = [
                        weight
                        for term, role, weight in cards
                        if any((k, t) == (link, term) and role in ("", r) for k, t, r in postings)
                    ]
                    hits += [(-sum(weights), link)] * (bool(weights) and sum(weights) >= level)
                if hits:
                    best = (f"{person}-{number}", min(hits)[1], -min(hits)[0])
                    expected.setdefault((person, document), best)
    return [collection.thesaurus, collection.index, deck], expected


PUNCHES = {
    99: ["9I", "99", "99+"],
    -99: ["9R", "99-"],
    11: ["1A"],
    90: ["9{", "9?"],
    1: ["0A"],
    10: ["1{"],
}


def kodak_verdict(values, way):
    """The sum, and whether these matched control values select a document."""
    total = sum({99: 101, -99: -500}.get(value, value) for value in values)
    if way == "arithmetic":
        return total, total >= 101 and total % 10 != 0 and (total // 10) % 9 != 0
    groups = [{99}, {11, 90}, {1, 10, 90}]
    return total, -99 not in values and any(group <= set(values) for group in groups)


def random_kodak(seed, way):
    collection, pick = Collection(seed), random.Random(seed)
    rows = {
        d: {(pick.choice(TERMS + SYNONYMS), pick.choice(["", "USES", "COST"])) for _ in range(6)}
        for d in DOCUMENTS
    }
    table = "id,keywords\n" + "".join(
        f"{d},{';'.join(f'{t}/{s}' for t, s in sorted(rows[d]))}\n" for d in rows
    )
    deck, expected = "", {}
    for profile in ("00100", "00101", "00207", "00300"):
        cards = [
            (t, pick.choice([None, None, "USES"]), pick.choice([*PUNCHES, 11, 90]))
            for t in pick.sample(TERMS, 7)
        ]
        deck += "".join(
            kodak_card(profile, t.upper(), pick.choice(PUNCHES[v]), s) for t, s, v in cards
        )
        for document, postings in rows.items():
            values = [
                value
                for term, sub, value in cards
                if any(collection.preferred(t) == term and sub in (None, s) for t, s in postings)
            ]
            total, selected = kodak_verdict(values, way)
            if selected:
                expected.setdefault((profile[:3], document), (profile, None, total))
    return [collection.thesaurus, table, deck], expected


CODES = ["WATER", "ACIDS", "BASES", "SALTS", "OXIDES", "GASES", "ORES", "KILNS"]


def sidar_documents(pick):
    return {
        d: [(code, pick.choice("125 /SV")) for code in pick.sample(CODES, 2)] for d in DOCUMENTS
    }


def random_sidar(seed):
    pick = random.Random(seed)
    documents, expected = sidar_documents(pick), {}
    deck = "".join(sidar_entry(d) + sidar_keywords(d, *items) for d, items in documents.items())
    for user in ("AB", "CD", "EF"):
        codes, supervisor = pick.sample(CODES, 2), pick.choice(["", "EF", "XYZ"])
        deck += sidar_profile(user, codes[:1], supervisor) + sidar_profile(user, codes[1:])
        for document, items in documents.items():
            if shared := {code for code, _ in items} & set(codes):
                for recipient in filter(None, (user, supervisor)):
                    expected.setdefault((recipient, document), (user, None, len(shared)))
    for document in set(documents) - {document for _, document in expected}:
        expected["TID", document] = ("TID", None, 0)
    return [deck], expected
