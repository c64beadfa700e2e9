"""Keywords as files write them: headings, their subheadings and their stars."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from termrole_loader.citation import Citation, term_and_role
from termrole_loader.text.strings import fold
from termrole_loader.values import NONE, Value

#: MeSH's subheadings, past and present. In a vendor's file, nothing else after a slash is a role.
SUBHEADINGS = frozenset(
    """abnormalities; administration & dosage; adverse effects; agonists; analogs & derivatives;
    analysis; anatomy & histology; antagonists & inhibitors; biosynthesis; blood; blood supply;
    cerebrospinal fluid; chemical synthesis; chemically induced; chemistry; classification;
    complications; congenital; contraindications; cytology; deficiency; diagnosis;
    diagnostic imaging; diagnostic use; diet therapy; drug effects; drug therapy; economics;
    education; embryology; enzymology; epidemiology; ethics; ethnology; etiology; genetics;
    growth & development; history; immunology; injuries; innervation; instrumentation;
    isolation & purification; legislation & jurisprudence; manpower; metabolism; methods;
    microbiology; mortality; nursing; organization & administration; parasitology; pathogenicity;
    pathology; pharmacokinetics; pharmacology; physiology; physiopathology; poisoning;
    prevention & control; psychology; radiation effects; radiography; radionuclide imaging;
    radiotherapy; rehabilitation; secondary; secretion; standards; statistics & numerical data;
    supply & distribution; surgery; therapeutic use; therapy; toxicity; transmission;
    transplantation; trends; ultrasonography; ultrastructure; urine; utilization; veterinary;
    virology""".replace("\n   ", "").split("; ")
)
ROLELESS_HEADINGS = ("Humans", "Animals", "Male", "Female", "Adult", "Young Adult", "Middle Aged")
URI = re.compile(r"<?((?:https?|urn):[^\s<>]+)>?(?: (.+))?")  # and perhaps its label
BRACKETED = re.compile(r"(.+?) ?(?:/ ?\w\w(?:, \w\w)* )?[\[(]([^\[\]()]+)[\])]")


@dataclass
class Keyword:
    """One heading of a document, with its subheadings as roles."""

    line: int
    term: str
    roles: list[Value]
    major: bool = False
    hint: str = ""
    link: Value = NONE

    def state(self, citation: Citation) -> None:
        """Add this heading to a citation."""
        if "/" in self.hint and not URI.fullmatch(self.hint):
            citation.record.state("slashed", self.hint)
        citation.heading(self.term, self.roles, self.major, self.line, self.hint, self.link)


def plain_keywords(values: Iterable[tuple[int, str]]) -> Iterator[Keyword]:
    """`*Term/role@A`: a major topic, with a role, in link A. Or a concept's URI."""
    for line, text in values:
        if uri := URI.fullmatch(text):
            yield Keyword(line, uri[2] or uri[1], [], hint=uri[1])
            continue
        text, link = (text[:-2], text[-1]) if re.search(r".@[A-Z]$", text) else (text, "")
        term, role = term_and_role(text)
        whole = text.strip("*") if isinstance(role, str) else ""  # which may be the term
        yield Keyword(line, term, [role], text.startswith("*") or "/*" in text, whole, link or NONE)


def _subheading(text: str) -> str | None:
    name = fold(text.strip(" *")).replace(" and ", " & ")
    return name if name in SUBHEADINGS else None


def _takes_roles(term: str) -> bool:
    return term[:1].isupper() and term not in ROLELESS_HEADINGS


def _parted(text: str) -> tuple[str, list[str]]:
    """Embase writes `bleomycin (drug therapy)`, but `Power (Psychology)` is one term."""
    if (bracketed := BRACKETED.fullmatch(text)) and (text[-1] == "]" or bracketed[2].islower()):
        return bracketed[1], bracketed[2].split(",")
    term, *parts = text.split("/")
    return term, parts


def _shows_mesh(text: str) -> bool:
    """Only MeSH is written `Liver/surgery`, `Liver [surgery]` or `*surgery`."""
    _, parts = _parted(text)
    if not parts:
        return text.startswith("*") and text.islower() and bool(_subheading(text))
    marked = "*" in text or not text.endswith(")")
    return marked and all(part.islower() and _subheading(part) for part in parts)


def vendors_keywords(values: Sequence[tuple[int, str]], mesh: bool = False) -> list[Keyword]:
    """`Heading/*one/two` or `Heading [*one, two]`.

    In a record that is known or seen to use MeSH, subheadings may also be on the lines after their
    heading. In any other, "ethics" is a keyword like the rest.
    """
    found: list[Keyword] = []
    mesh = mesh or any(_shows_mesh(text) for _, text in values)
    for line, text in values:
        term, parts = _parted(text)
        roles: list[Value] = [name for part in parts if (name := _subheading(part))]
        bare = text.lstrip("*")[:1].islower() and (roles or not parts) and _subheading(term)
        if mesh and bare and found and _takes_roles(found[-1].term):
            found[-1].roles += [bare, *roles]
            found[-1].major |= "*" in text
        elif URI.fullmatch(text):
            found += plain_keywords([(line, text)])
        elif roles and len(roles) == len(parts) and term.strip(" *"):
            found.append(Keyword(line, term.strip(" *"), roles, "*" in text))
        elif label := text.strip(" */"):
            found.append(Keyword(line, label, [], text.startswith("*") or text.endswith("*")))
    return found
