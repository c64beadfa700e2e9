"""Four made-up documents, and a profile of each kind, small enough to check by eye."""

from helpers import data_card, index_card, text_card, thesaurus_deck
from termrole import Library

# The codes follow the alphabet: Aging is 10000, Fuels 20000, and so on.
RELATIONS = [("Gaskets", "po", "Seals"), ("Rings", "po", "Seals")]
POSTINGS = {
    "1": [("Gaskets", 9, "A"), ("Aging", 8, "A")],
    "2": [("Rings", 9, "A"), ("Aging", 1, "B"), ("Patents", 9, "A")],
    "3": [("Seals", 9, "A"), ("Fuels", 1, "A")],
    "4": [("Hoses", 9, "A"), ("Fuels", 1, "A")],
}
TITLES = {"1": "Cold gaskets", "2": "Warm rings", "3": "Cold seals", "4": "Fuel hoses"}
EVERYTHING = frozenset(POSTINGS)
PROFILES = """
[[profile]]
recipient = "lab"
name = "groups"
groups = [["Gaskets"], ["Aging/8"]]
veto = ["Patents", "Hoses"]

[[profile]]
recipient = "lab"
name = "weights"
weights = { Seals = 5, Aging = 4, Patents = -3 }
hit_level = 9

[[profile]]
recipient = "lab"
name = "saved"
query = 'about(D, "Gaskets")'
veto = ["Patents"]
"""
KODAK = "".join(
    f"{'06500Lab':<35}{mark}{term:<23}{role:<12}{value}\n"
    for mark, term, role, value in [
        (" ", "Gaskets", "", "1A"),
        ("-", "Aging", "8", "9{"),
        (" ", "Patents", "", "9R"),
    ]
)
AID = f"""{"21  10000011  Lab":<49} 9
22  10000011  1  0070000     5 Seals
22  10000011  1  0010000 08  4 Aging
"""


def small_shelf(folder):
    files = {
        "thesaurus": thesaurus_deck(RELATIONS, ["Aging", "Fuels", "Hoses", "Patents"]),
        "index": "".join(index_card(d, *p) for d, postings in POSTINGS.items() for p in postings),
        "bibliography": "".join(
            data_card(d, "Smith", f"016{d}") + text_card(d, 1, title) for d, title in TITLES.items()
        ),
        "profiles": PROFILES,
        "kodak": KODAK,
        "aid": AID,
        "sidar": "3LABMGR HOSES\n4Q1     HOSES\n",
    }
    for name, content in files.items():
        (folder / name).write_text(content)
    library = Library(folder / "library.termrole")
    library.load(*(folder / name for name in files))
    return library
