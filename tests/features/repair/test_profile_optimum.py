"""On small random profiles, the first offer is the best that brute force can find."""

import random
from itertools import combinations

import pytest

TERMS = list("ABCDEF")


def selected(groups, vetoes, documents):
    return {
        name
        for name, terms in documents.items()
        if all(terms & group for group in groups if group) and not terms & vetoes
    }


@pytest.mark.parametrize("seed", range(8))
def test_groups_and_vetoes(seed, load, library):
    pick = random.Random(seed)
    documents = {str(n): set(pick.sample(TERMS, 2)) for n in range(1, 21)}
    first, second, veto = (
        {term} for term in pick.sample(sorted(set().union(*documents.values())), 3)
    )
    load(
        "id,keywords\n" + "".join(f"{n},{'; '.join(sorted(t))}\n" for n, t in documents.items()),
        f'[[profile]]\nrecipient = "a"\ngroups = {[[*first], [*second]]}\nveto = {[*veto]}\n',
    )
    before = selected([first, second], veto, documents)
    want = pick.choice(sorted(documents.keys() - before))
    staying = 0 if documents[want] & first or not documents[want] & second else 1
    edits = [("add", n, term) for n in (0, 1) for term in documents[want]]
    edits += [("drop", 1 - staying, None), ("allow", None, None)]

    def after(chosen):
        groups = [
            set()
            if ("drop", n, None) in chosen
            else own | {t for e, m, t in chosen if (e, m) == ("add", n)}
            for n, own in enumerate([first, second])
        ]
        return selected(groups, set() if ("allow", None, None) in chosen else veto, documents)

    sets = (chosen for size in (1, 2, 3) for chosen in combinations(edits, size))
    best = min((len(c), len(after(c) - before) - 1) for c in sets if want in after(c))
    found = library.repair(profile="a", want=[want])
    assert found.proved
    assert (len(found.offers[0].edits), found.offers[0].added) == best


def test_many_groups_and_documents_do_not_multiply(load, library):
    """Each document lacks all five groups, and has six terms of its own and one that all share."""
    rows = [f"{n},Shared; {'; '.join(f'T{n}{k}' for k in range(6))}" for n in range(1, 7)]
    groups = [[f"G{n}"] for n in range(5)]
    load(
        "\n".join(["id,keywords", *rows, "7,G0; G1; G2; G3; G4", "8,G0"]),
        f'[[profile]]\nrecipient = "a"\ngroups = {groups}\n',
    )
    found = library.repair(profile="a", want=range(1, 7))
    assert found.proved
    assert (len(found.offers[0].edits), found.offers[0].added) == (5, 0)


@pytest.mark.parametrize("want", [["3031"], ["6160", "1910"], ["J-104"]])
def test_offers_differ_in_more_than_an_amount(demo, want):
    offers = demo.repair(profile="1000001-1", want=want).offers
    kinds = [frozenset(edit.rstrip("-0123456789") for edit in offer.edits) for offer in offers]
    assert len(set(kinds)) == len(kinds) == 3
