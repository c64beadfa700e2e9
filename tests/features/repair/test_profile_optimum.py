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
