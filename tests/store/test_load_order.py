"""The order of loading changes no answer. All records are made up."""

import random
from itertools import permutations

import pytest

from citations import PAPER, groups, table
from helpers import article, mesh, pubmed
from termrole import Library


def deletion(*pmids):
    return f"<DeleteCitation>{''.join(f'<PMID>{p}</PMID>' for p in pmids)}</DeleteCitation>"


def titles(library):
    return {d.id: d.title for d in library.documents(library.search("document(D)"))}


def made_up_history(pick):
    """Yearly update files, and the titles that applying them in order leaves."""
    files, held = {}, {}
    for year in range(2020, 2025):
        revised, *_ = chosen = pick.sample(range(1, 7), 4)
        parts = [article(pmid, f"{pmid} of {year}", revised=year) for pmid in chosen[:2]]
        files[f"update{year}.xml"] = pubmed(*parts, deletion(*chosen[2:]))
        held |= {str(pmid): f"{pmid} of {year}" for pmid in chosen[:2]}
        held = {pmid: title for pmid, title in held.items() if int(pmid) not in chosen[2:]}
        for word in ("text", "other text") if year % 2 else ():
            files[f"{word}{year}.nbib"] = (
                f"PMID- {revised}\nLR  - {year}0102\nTI  - {word}\nSO  - J\n"
            )
    return files, held


EXPORTS = {
    "a.csv": table(A={}, B={"pages": "300-308"}),
    "b.csv": table(C={"source": "J Madeup Care"}, D={"pages": ""}),
    "c.csv": table(E={"pages": "300-8"}),
}


@pytest.mark.parametrize("seed", range(1, 8))
def test_random_orders_batches_and_undos(seed, library, write):
    pick = random.Random(seed)
    files, held = made_up_history(pick)
    waiting = [write(name, content) for name, content in (files | EXPORTS).items()]
    loads = []
    while waiting:
        pick.shuffle(waiting)
        loads.append([waiting.pop() for _ in range(min(len(waiting), pick.randint(1, 4)))])
        library.load(*loads[-1])
        while loads and pick.random() < 0.25:
            library.undo()
            waiting += loads.pop()
    assert titles(library) == held | dict.fromkeys("ABD", PAPER["title"])
    assert groups(library) == ["AC", "BE"]


@pytest.mark.parametrize("order", list(permutations(range(2))))
def test_of_two_copies_of_one_revision_the_xml_is_kept(library, load, order):
    load(mesh(("D3", "New Name", ["C08"], [])))
    copies = [
        pubmed(article(7, headings=[("D3", "Old Name", [])])),
        "PMID- 7\nLR  - 20200102\nTI  - T\nMH  - Old Name\nMH  - Other\nOT  - a\nOT  - b\n",
    ]
    load(*(copies[number] for number in order))
    assert library.search("New Name[mh]", syntax="pubmed").ids == ("7",)


@pytest.mark.slow
def test_of_two_texts_the_same_is_kept_in_either_order_and_an_edit_replaces_it(tmp_path, write):
    texts = [write(title, f"PMID- 7\nTI  - {title}\nSO  - J\n") for title in ("One", "Two")]
    texts += [
        write("full", "PMID- 8\nTI  - Full\nMH  - Seals\n"),
        write("bare", "PMID- 8\nTI  - B"),
    ]
    forward, backward = (Library(tmp_path / f"{name}.termrole") for name in ("forward", "backward"))
    forward.load(*texts)
    backward.load(*reversed(texts))
    assert titles(forward) == titles(backward)
    assert titles(forward)["8"] == "Full"
    forward.load(write("full", "PMID- 8\nTI  - Edited\n"))
    assert titles(forward)["8"] == "Edited"


@pytest.mark.sampled
@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_nlms_file_numbers_date_a_file_of_deletions(library, write, order):
    contents = [
        pubmed(article(7, "First"), article(8, "First")),
        pubmed(deletion(7), article(8, "Second")),
        pubmed(article(7, "Again"), deletion(8)),
    ]
    library.load(*(write(f"pubmed24n120{n}.xml", contents[n]) for n in order))
    assert titles(library) == {"7": "Again"}


def test_a_deletion_with_no_date_deletes_only_what_is_no_newer_than_the_library(library, load):
    load(pubmed(article(7, "First", revised=2021)), pubmed(deletion(7)), pubmed(article(7, "Old")))
    assert titles(library) == {}
    load(pubmed(article(7, "Again", revised=2024)))
    assert titles(library) == {"7": "Again"}
    report = load(pubmed(article(8, "Other", revised=2022), deletion(7)))
    assert "not deleted, as the library has a later issue of them: 7" in report.warnings[0]
