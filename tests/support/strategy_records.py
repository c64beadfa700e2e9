"""A few made-up records for strategies, small enough to check by eye."""

from helpers import article, mesh, pubmed
from termrole import Library


def abstract(text, language="eng", kind="Journal Article"):
    return (
        f"<Abstract><AbstractText>{text}</AbstractText></Abstract><Language>{language}</Language>"
        f"<PublicationTypeList><PublicationType>{kind}</PublicationType></PublicationTypeList>"
    )


FILES = {
    "desc.xml": mesh(
        ("D1", "Lung Diseases", ["C1"], []),
        ("D2", "Asthma", ["C1.1"], ["Bronchial Asthma"]),
        ("D3", "Status Asthmaticus", ["C1.1.1"], []),
        ("D4", "Bronchitis", ["C1.2"], []),
        ("D5", "Humans", ["B1"], []),
        ("D6", "Rats", ["B2"], []),
        ("D7", "Clinical Trial", ["V1"], []),
        ("D9", "Head and Neck Neoplasms", ["C2"], []),
        ("D8", "Controlled Clinical Trial", ["V1.1"], []),
    ),
    "qual.xml": mesh(
        ("Q1", "therapy", ["Y1"], ["th"]),
        ("Q2", "drug therapy", ["Y1.1"], ["dt"]),
        ("Q3", "prevention &amp; control", ["Y1.2"], []),
        kind="Qualifier",
    ),
    "records.xml": pubmed(
        article(
            1,
            "Inhaled steroids for asthma",
            [("D2", "*Asthma", ["drug therapy"]), ("D5", "Humans", [])],
            extra=abstract("Night wheeze fell.", kind="Controlled Clinical Trial"),
        ),
        article(
            2,
            "A steroid, inhaled at once, in severe attacks",
            [("D3", "Status Asthmaticus", []), ("D5", "Humans", [])],
            extra=abstract("Wheezing stopped.", "ger"),
        ),
        article(3, "Inhaled steroids in rats", [("D4", "Bronchitis", []), ("D6", "Rats", [])]),
        article(4, "Asthma at school", [("D2", "Asthma", []), ("D5", "Humans", [])]),
        article(
            400780, "Tumours", [("D9", "Head and Neck Neoplasms", ["prevention &amp; control"])]
        ),
    ),
}


def small_library(tmp_path_factory):
    folder = tmp_path_factory.mktemp("strategies")
    for name, content in FILES.items():
        (folder / name).write_text(content)
    library = Library(folder / "records.termrole")
    library.load(*(folder / name for name in FILES))
    return library
