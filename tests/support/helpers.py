"""Cards and records for tests, written from the published layouts. All contents are made up."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
USES = {"main": 1, "sf": 2, "po": 3, "gt": 4, "rt": 5, "see": 6, "see_also": 7, "ghost": 8}


def thesaurus_card(cluster, use, code, term, section=1, deletion=2):
    return f"{cluster:07} {use} {code:07} {deletion}    {section}{term}\n"


def thesaurus_deck(relations, terms=()):
    """Main cards, and a card for each (term, relation, term). Codes follow the alphabet."""
    names = sorted({*terms, *(name for a, _, b in relations for name in (a, b))}, key=str.lower)
    code = {name: 10_000 * number for number, name in enumerate(names, 1)}
    cards = [thesaurus_card(code[name], 1, code[name], name) for name in names]
    cards += [thesaurus_card(code[a], USES[r], code[b], b) for a, r, b in relations]
    return "".join(sorted(cards))


def index_card(document, term, role=9, link="A", section=1):
    return f" {section}{term[:54]:<54}   {role:02}{link} {document}\n"


def data_card(document, authors="", date="", project="", deletion=2):
    return f"1{deletion}{authors:<54}{date:<4} {project:<6}  R {document}\n"


def text_card(document, sequence, text, deletion=2):
    return f"2{deletion}{text:<67}{sequence:02}{document}\n"


def article(pmid, title="A title", headings=(), revised=2020, version=1, extra=""):
    """Headings are (identifier, label, qualifiers); a leading * marks a major topic."""

    def name(tag, label, identifier=""):
        major = "Y" if label.startswith("*") else "N"
        return f'<{tag} UI="{identifier}" MajorTopicYN="{major}">{label.lstrip("*")}</{tag}>\n'

    mesh = "".join(
        f"<MeshHeading>{name('DescriptorName', label, identifier)}"
        f"{''.join(name('QualifierName', role) for role in roles)}</MeshHeading>\n"
        for identifier, label, roles in headings
    )
    return f"""<PubmedArticle><MedlineCitation>
<PMID Version="{version}">{pmid}</PMID>
<DateRevised><Year>{revised}</Year><Month>01</Month><Day>02</Day></DateRevised>
<Article><Journal><JournalIssue><PubDate><MedlineDate>1978 Dec-1979 Jan</MedlineDate></PubDate>
</JournalIssue></Journal><ArticleTitle>{title}</ArticleTitle>{extra}</Article>
<MeshHeadingList>{mesh}</MeshHeadingList></MedlineCitation></PubmedArticle>
"""


def pubmed(*parts):
    return f'<?xml version="1.0"?>\n<PubmedArticleSet>\n{"".join(parts)}</PubmedArticleSet>\n'


def mesh(*records, kind="Descriptor", edition=2024):
    """Records are (identifier, label, tree numbers, entry terms)."""
    body = "".join(
        f"<{kind}Record><{kind}UI>{identifier}</{kind}UI>\n"
        f"<{kind}Name><String>{label}</String></{kind}Name>\n<TreeNumberList>"
        + "".join(f"<TreeNumber>{number}</TreeNumber>\n" for number in numbers)
        + "</TreeNumberList><ConceptList><Concept><TermList>"
        + "".join(f"<Term><String>{term}</String></Term>\n" for term in (label, *entries))
        + f"</TermList></Concept></ConceptList></{kind}Record>\n"
        for identifier, label, numbers, entries in records
    )
    doctype = f'<!DOCTYPE {kind}RecordSet SYSTEM "desc{edition}.dtd">'
    return f"{doctype}\n<{kind}RecordSet>\n{body}</{kind}RecordSet>\n"


def steps(step):
    yield step
    for child in step.children:
        yield from steps(child)


def sentences(explanation):
    return [step.sentence for step in steps(explanation.tree)]


def derived(library, **options):
    """The completed thesaurus as a set of (term, relation, term)."""
    rows = (
        line.split("\t") for line in library.derive_thesaurus("tsv", **options).text.splitlines()
    )
    return {(term, relation, other) for relation, term, other in rows}
