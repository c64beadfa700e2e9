"""Made-up decks of the sizes that the papers describe."""

import random

from helpers import index_card, thesaurus_card
from profile_decks import (
    aid_header,
    aid_term,
    kodak_card,
    sidar_entry,
    sidar_keywords,
    sidar_profile,
)

TERMS = [f"Descriptor Number {n}" for n in range(3000)]
THESAURUS = "".join(
    thesaurus_card(n, 1, n, term) + thesaurus_card(n, 3, n // 5, TERMS[n // 5]) * (n > 5)
    for n, term in enumerate(TERMS[:1500])
)
#: A keyword that document 1 has, and either of two more.
SIDAR_QUESTION = "K000001%K000011K000021/"


def sidar(users=60, keywords=8, vocabulary=1000):
    """200 documents of 8 keywords. One user in five has a supervisor."""
    pick, codes = random.Random(1), [f"K{n:05}" for n in range(vocabulary)]
    cards = [sidar_entry(1), sidar_keywords(1, *((code, 1) for code in codes[:8]))]
    for serial in range(2, 201):
        items = ((code, pick.randint(1, 9)) for code in pick.sample(codes, 8))
        cards += [sidar_entry(serial), sidar_keywords(serial, *items)]
    for user in range(users):
        supervisor = "" if user % 5 else f"S{user % 3}"
        cards.append(sidar_profile(f"{user:03}", pick.sample(codes, keywords), supervisor))
    return ["".join(cards)]


def _keywords(pick, vocabulary, skew):
    """Eight of them. The nth commonest is used in proportion to n to the power of -skew."""
    found, weights = set(), [(n + 1) ** -skew for n in range(vocabulary)]
    while len(found) < 8:
        found.add(f"K{pick.choices(range(vocabulary), weights)[0]:05}")
    return sorted(found)


def sidar_week(week, skew=0, vocabulary=1000, documents=200):
    """One week's documents."""
    pick = random.Random(week)
    return "".join(
        sidar_entry(serial)
        + sidar_keywords(serial, *((code, 1) for code in _keywords(pick, vocabulary, skew)))
        for serial in range(week * documents, (week + 1) * documents)
    )


def sidar_profiles(skew=0, vocabulary=1000):
    """60 users, each with a supervisor."""
    pick = random.Random(0)
    return "".join(
        sidar_profile(f"U{user:02}", _keywords(pick, vocabulary, skew), f"B{user % 9}")
        for user in range(60)
    )


#: Synonyms for 400 of SIDAR's keywords, which make the profiles too large for the 1401's core.
SIDAR_THESAURUS = "".join(
    thesaurus_card(n + 1, 1, n + 1, f"K{n:05}")
    + thesaurus_card(n + 1, 2, n + 501, f"K{n + 500:05}")
    for n in range(400)
)


def goodrich():
    """6,000 index cards in two links, 30 profiles of 12 terms, and a thesaurus of 1,500."""
    pick = random.Random(1)
    index = (
        index_card(document, term, pick.randint(1, 9), pick.choice("AB"))
        for document in range(600)
        for term in pick.sample(TERMS[:1000], 10)
    )
    profiles = []
    for profile in (f"{number:07}1" for number in range(30)):
        profiles.append(aid_header(profile, 6))
        for n in pick.sample(range(1, 1000), 12):
            role = pick.choice(["", "", 3])
            profiles.append(aid_term(profile, TERMS[n], pick.randint(1, 9), role, n))
    return [THESAURUS, "".join(index), "".join(profiles)]


def kodak():
    """500 documents of 13 descriptors, and 100 subprofiles of 20."""
    pick, values = random.Random(1), ["1A"] * 9 + ["9{"] * 9 + ["9I", "9R"]
    rows = (
        f"{n},{';'.join(t + pick.choice(['', '/USES', '/COST']) for t in pick.sample(TERMS, 13))}\n"
        for n in range(500)
    )
    cards = (
        kodak_card(f"{client:03}{number:02}", term, value, pick.choice([None, None, "USES"]))
        for client in range(20)
        for number in range(5)
        for term, value in zip(pick.sample(TERMS, 20), values, strict=True)
    )
    return ["id,keywords\n" + "".join(rows), "".join(cards)]
