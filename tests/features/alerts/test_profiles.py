"""What each kind of profile selects."""

import random
from itertools import combinations

import pytest

from helpers import index_card, sentences, thesaurus_deck
from profile_decks import (
    CODES,
    aid_header,
    aid_term,
    kodak_card,
    kodak_verdict,
    random_aid,
    random_kodak,
    random_sidar,
    sidar_documents,
    sidar_entry,
    sidar_keywords,
    sidar_profile,
)
from termrole import InputError

ENGINES = ["bitmap", "sql", "clingo"]
P = "00000011"


def notices(library, **options):
    found = library.alerts.run(dry_run=True, time_limit=None, **options).notices
    assert len({(n.recipient, n.document) for n in found}) == len(found)
    return {(n.recipient, n.document): (n.profile, n.link, n.score) for n in found}


def selected(library, profile, **options):
    return list(library.alerts.search(profile, **options))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", ["aid", "logic", "arithmetic", "sidar"])
def test_random_decks_against_brute_force(library, load, kind, seed):
    decks, expected = {"aid": random_aid, "sidar": random_sidar}.get(
        kind, lambda s: random_kodak(s, kind)
    )(seed)
    load(*decks)
    assert expected
    for engine in ENGINES:
        way = "arithmetic" if kind == "arithmetic" else "logic"
        assert notices(library, engine=engine, kodak=way) == expected


def test_the_six_cases_where_kodaks_logic_and_arithmetic_part(library, load):
    table = [
        ({"9I": 6, "9R": 1}, 106, "arithmetic"),
        ({"9I": 9}, 909, "logic"),
        ({"1A": 9, "9{": 1}, 189, "logic"),
        ({"1A": 11}, 121, "arithmetic"),
        ({"0A": 1, "1{": 9, "9{": 1}, 181, "logic"),
        ({"0A": 1, "1{": 10}, 101, "arithmetic"),
    ]
    deck, rows = "", "id,keywords\n"
    for row, (counts, _, _) in enumerate(table):
        cards = [
            (f"T{row} {punch[0]}{ord(punch[1])} {n}", punch)
            for punch in counts
            for n in range(counts[punch])
        ]
        deck += "".join(kodak_card(f"00{row}00", *card) for card in cards)
        rows += f"{row},{';'.join(term for term, _ in cards)}\n"
    load(deck, rows)
    for way in ("logic", "arithmetic"):
        scores = {
            int(document): found[2] for (_, document), found in notices(library, kodak=way).items()
        }
        assert scores == {row: total for row, (_, total, hit) in enumerate(table) if hit == way}


@pytest.mark.parametrize(
    "values",
    [
        [99] * 7 + [-99],
        [99] * 10,
        [11] * 12 + [90],
        [1] + [10] * 10 + [90],
        [11, 11, 90, 90, -99],
        [11, 90, 1, 10],
    ],
)
def test_the_check_finds_the_smallest_document_on_which_they_differ(library, load, values):
    load(
        "".join(
            kodak_card("00100", f"T{n}", f"{abs(v):02}{'-' if v < 0 else '+'}")
            for n, v in enumerate(values)
        )
    )
    sizes = [
        size
        for size in range(len(values) + 1)
        for chosen in set(combinations(values, size))
        if kodak_verdict(chosen, "logic") != kodak_verdict(chosen, "arithmetic")
    ]
    found = [line for line in library.alerts.check() if "only the" in line]
    assert [line.count(";") + 1 for line in found] == sizes[:1]


def test_kodak_compares_23_and_12_characters_without_generic_posting(library, load):
    long = "Nitrogen Containing Polymers"
    load(
        thesaurus_deck([(long, "po", "Polymers")]),
        f"id,keywords\n1,{long}/Physical Properties\n2,{long}/Uses\n",
        kodak_card("00100", long.upper(), "9I", "PHYSICAL PROPERTIES")
        + kodak_card("00200", "POLYMERS", "9I"),
    )
    assert notices(library).keys() == {("001", "1")}


def test_the_check_names_unknown_terms_and_incomplete_profiles(library, load):
    load(thesaurus_deck([], ["Seals"]))
    deck = kodak_card("00100", "SEALS", "1A") + kodak_card("00100", "SEELS", "9I")
    report = load(deck, aid_term(P, "Seals", 3), aid_header("00000021", 9) + "S00000021 0042 9\n")
    for warnings in ("\n".join(report.warnings), "\n".join(library.alerts.check())):
        assert 'file2:2: profile 00100: "SEELS" is not in the thesaurus' in warnings
        assert "control value 11 needs 90" in warnings
        assert "profile 0000001-1: there are cards for this profile, but no header" in warnings
        assert "the short number 42 is not in the look-up table" in warnings
        assert "short of its hit level of 9" in warnings


def test_aid_cards_add_change_and_delete(library, load):
    load(index_card("1", "Seals") + index_card("2", "Seals") + index_card("2", "Patents"))
    load(
        aid_header(P, 5, name="Old Name")
        + aid_term(P, "Seals", "+5", code=1)
        + aid_term(P, "Patents", -9, code=2)
    )
    assert selected(library, "0000001-1") == ["1"]
    load(aid_term(P, "", code=2, action=1))
    assert selected(library, "0000001") == ["1", "2"]
    load(
        aid_header(P, 6, 3, 1)
        + aid_header(P, "", 3, 2, name="New Name")
        + aid_header(P, "", 3, 3, address="B2")
    )
    assert selected(library, "0000001") == []
    assert [(p.owner, p.address) for p in library.alerts.profiles()] == [("New Name", "B2")]
    assert library.alerts.who_knows_what() == {"Seals": ["New Name (0000001)"]}
    load(aid_header(P, 1) + aid_term(P, "Patents", 1, code=2))  # an entirely new profile
    assert selected(library, "0000001") == ["2"]
    load(aid_header(P, action=1))
    assert (library.alerts.profiles(), library.alerts.check()) == ([], [])


def test_short_cards_expand_to_term_cards(library, load):
    table = "L 0178 1 0000001 Coagulators\nL 0205 1 0000002 Conveyors\n"
    load(
        index_card("1", "Coagulators")
        + index_card("2", "Coagulators")
        + index_card("2", "Conveyors")
    )
    load(aid_header(P, 9) + f"S{P} 0178 9 0205-9\n", table)
    assert selected(library, "0000001") == ["1"]
    load(aid_term(P, "", code=2, action=1))
    assert selected(library, "0000001") == ["1", "2"]


@pytest.mark.parametrize(
    ("deck", "message"),
    [
        (
            aid_header(P, 1) + aid_term(P, "Seals", 12),
            ':2:29: a weight runs from -9 to +9, found "12"',
        ),
        (aid_header(P, 1) + aid_term(P, "Seals"), ":2:29: a weight runs"),
        (aid_header(P), ":1:50: the hit level is missing"),
        (aid_header(P, 1, action=3), ":1:14: say what to change"),
        (kodak_card("00100", "SEALS", "5E"), ":1:72: a control value is"),
        (kodak_card("00100", "SEALS", "9R+"), ":1:72: a control value is"),
        (sidar_entry("1") + sidar_keywords("1", ("WATER", "A")), ":2:17: a role is 1-9"),
        ('[[profile]]\nrecipient = "a"\ngroup = []', ':3: unknown key "group"'),
        ('[[profile]]\nrecipient = "a"\ngroups = ["Seals"]', ":3: write it as groups = [["),
        ('[[profile]]\nrecipient = "a"\nweights = {Seals = 1}', "hit_level takes whole numbers"),
        ('[[profile]]\ngroups = [["Seals"]]', ":1: recipient is needed"),
        (
            '[[profile]]\nrecipient = "a"\nquery = "abuot(D, 1)"',
            "profile a/a:1:1: unknown predicate",
        ),
        (
            '[[recipient]]\nid = "a"\nemail = "a@example.org\\nBcc: b@example.org"',
            ":3: email is one address",
        ),
        ("[[profile]]\nrecipient = a", ":2: not valid TOML"),
    ],
)
def test_a_bad_profile_says_where_and_what(load, deck, message):
    with pytest.raises(InputError) as error:
        load(deck)
    assert message in str(error.value)


def satisfies(items, code, mark):
    roles = [role for found, role in items if found == code]
    if mark in "/SV":
        return mark in roles
    plain = [role for role in roles if role not in "/SV"]
    if mark in "JN":
        return any(role != {"J": "1", "N": "5"}[mark] for role in plain)
    return any(mark == " " or role in (mark, " ") for role in plain)


def test_sidar_retrieval_against_brute_force(library, load):
    pick = random.Random(1)
    documents = {f"{n}{d}": items for n in range(8) for d, items in sidar_documents(pick).items()}
    load("".join(sidar_keywords(d, *items) for d, items in documents.items()))
    hits = 0
    for size in [1, 2, 5] * 6:
        groups = [
            [(pick.choice(CODES), pick.choice("15 /VJN")) for _ in range(n)] for n in (size, 6)
        ]
        brackets = pick.choice(["%{}/", "({})"])
        parts = ["".join(f"{code:<6}{mark}" for code, mark in group) for group in groups]
        question = (parts[0] if size == 1 else brackets.format(parts[0])) + brackets.format(
            parts[1]
        )
        expected = {
            d
            for d, items in documents.items()
            if all(any(satisfies(items, *i) for i in g) for g in groups)
        }
        assert set(library.search(question, syntax="sidar")) == expected, question
        hits += len(expected)
    assert hits > 20


def test_sidar_questions_have_errors_proofs_and_cards(demo):
    with pytest.raises(InputError, match="question:1:16: "):
        demo.search("WATER 5%ACIDS 1", syntax="sidar")
    assert demo.search("water", syntax="sidar").ids == ("701234",)
    assert "701235 has none of the alternatives" in sentences(
        demo.why("701235", "%ACIDS 1/", syntax="sidar")
    )
    assert selected(demo, "Q1") == ["701235"]


def test_sidars_notify_run(library, load, tmp_path):
    master = f"6JINV {'A JOURNAL':<30}  84 11 12 BOS\n"
    entries = sidar_entry(1, "JINV", " 8411 35") + sidar_entry(2, "JINV", " 8412  7")
    entries += sidar_entry(3, "USA", "3654321", "58024688") + sidar_entry(4, card=5)
    keywords = "".join(sidar_keywords(serial, ("WATER", 5)) for serial in (1, 3, 4))
    load(master + entries + keywords + sidar_profile("AB", ["WATER"]))
    cards = library.alerts.run().cards.split("=" * 78)
    assert "THE JOURNAL WILL BE SENT" in cards[0]
    assert "REQUEST COPY" not in cards[0]
    assert "THE ABSTRACT CAN BE SEEN" in cards[1]
    assert "REQUEST COPY" in cards[1]
    catalog, masters, routing, _, _ = (
        p.read_text() for p in sorted((tmp_path / "outbox" / "_library").iterdir())
    )
    headings = [card.split("\n")[0].split() for card in catalog.strip().split("\n\n")]
    assert (
        headings.count(["SUBJECT", "WATER", "4"])
        == headings.count(["AUTHOR", "A", "GROUP", "4"])
        == 3
    )
    assert [heading for heading in headings if heading[0] == "PATENT"] == [
        ["PATENT", "3654321", "3"]
    ]
    lists = [
        [line.split()[0] for line in part.splitlines()[1:]]
        for part in routing.strip().split("\n\n")
    ]
    assert lists == [["AB", "BOS"], ["BOS", "TID"]]
    assert masters == f"6JINV {'A JOURNAL':<30}  85  1 12 BOS\n"


TOML = """
[[profile]]
recipient = "a"
groups = [["seals", "Packings"], ["Swelling/8"]]
veto = ["Patents"]
[[profile]]
recipient = "b"
weights = {Seals = 3, Swelling = 2, Patents = -2}
hit_level = 4
[[profile]]
recipient = "c"
query = 'about(D, "Seals"), not about(D, "Swelling")'
"""


def test_toml_profiles_apply_generic_posting(library, load):
    rows = "id,keywords\n1,Gaskets;Swelling/8\n2,Gaskets;Swelling/9\n"
    rows += "3,Packings;Swelling/8;Patents\n4,Gaskets\n"
    load(
        TOML,
        thesaurus_deck([("Gaskets", "po", "Seals")], ["Packings", "Swelling", "Patents"]),
        rows,
    )
    for engine in ENGINES:
        assert notices(library, engine=engine).keys() == {
            ("a", "1"),
            ("b", "1"),
            ("b", "2"),
            ("c", "4"),
        }
    last = library.alerts.run(dry_run=True).notices[-1]
    assert (last.terms, last.reason) == (("Seals",), "Seals (as Gaskets)")


@pytest.mark.parametrize(
    ("document", "profile", "matched", "sentence"),
    [
        ("2147", "1000001", False, "7 is less than 12"),
        ("1910", "1000002", False, "ruled out: 1000002 is on the circulation list of 1910"),
        ("3031", "06500", False, "the profile lists Toluene with control value -99"),
        ("0014", "06500", False, "0014 has no descriptor of control value 90"),
        ("3279", "seals", False, "ruled out: the profile vetoes Patents"),
        ("2515", "seals", False, "ruled out: 2515 has no term of group 2: Swelling"),
        ("0763", "tires", False, "1963 is at most 1990"),
        ("0272", "1000001", True, "+5 for Nitrile Rubber"),
        (
            "701235",
            "LAB",
            True,
            "701235 has the negated keyword WATER, role 5, and only codes are compared",
        ),
    ],
)
def test_why_explains_a_notice_or_its_absence(demo, document, profile, matched, sentence):
    explanation = demo.alerts.why(document, profile)
    assert explanation.matched == matched
    assert sentence in sentences(explanation)


def test_a_kodak_deck_is_not_taken_for_bibliography_cards(load):
    card = f"12301{'A GROUP':<21} B82      {'POLYSTYRENE':<35}9I\n"
    assert load(card).files[0].format == "kodak-profiles"


def test_mistyped_roles_and_codes_are_reported(load):
    toml = "[[profile]]\nrecipient = 'a'\ngroups = [['Seals/leeks']]"
    report = load("id,keywords\n1,Seals/leaks\n", toml, sidar_profile("AB", ["STRACH"]))
    assert ['"STRACH"' in report.warnings[0], 'role "leeks"' in report.warnings[1]] == [True, True]
