"""Keywords as files write them: headings, their subheadings and their stars."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from termrole_loader.citation import ON_HEADING, ON_SUBHEADING, Citation, stars_of, term_and_role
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
#: CINAHL has most of those, and these of its own.
CINAHL_SUBHEADINGS = frozenset(
    """administration; equipment & supplies; ethical issues; evaluation; familial & genetic;
    organizations; prognosis; psychosocial factors; risk factors; symptoms; in utero;
    in infancy & childhood; in adolescence; in adulthood; in middle age; in old age;
    in pregnancy""".replace("\n   ", "").split("; ")
)
ROLELESS_HEADINGS = ("Humans", "Animals", "Male", "Female", "Adult", "Young Adult", "Middle Aged")
URI = re.compile(r"<?((?:https?|urn):[^\s<>]+)>?(?: (.+))?")  # and perhaps its label
DASHES = " -- "  # before a subheading in CINAHL; a library's `Seals--Testing` has no blanks
BRACKETED = re.compile(r"(.+?) ?(?:/ ?\w\w(?:, \w\w)* )?[\[(]([^\[\]()]+)[\])]")


@dataclass
class Keyword:
    """One heading of a document, with its subheadings as roles."""

    line: int
    term: str
    roles: list[Value]
    stars: list[Value] = field(default_factory=list)  # as `Citation.heading` takes them
    hint: str = ""
    link: Value = NONE

    def state(self, citation: Citation) -> None:
        """Add this heading to a citation."""
        if "/" in self.hint and not URI.fullmatch(self.hint):
            citation.record.state("slashed", self.hint)
        citation.heading(self.term, self.roles, self.stars, self.line, self.hint, self.link)


def plain_keywords(values: Iterable[tuple[int, str]]) -> Iterator[Keyword]:
    """`Term/role@A` has a role and is in link A. A star goes before the term or before the role.

    A keyword may also be a concept's URI.
    """
    for line, text in values:
        if uri := URI.fullmatch(text):
            yield Keyword(line, uri[2] or uri[1], [], hint=uri[1])
            continue
        text, link = (text[:-2], text[-1]) if re.search(r".@[A-Z]$", text) else (text, "")
        term, role = term_and_role(text)
        whole = text.strip("*") if isinstance(role, str) else ""  # which may be the term
        before, _, after = text.rpartition("/")
        on_role = role != NONE and after.lstrip().startswith("*")
        on_term = text.startswith("*") or "/*" in (before if on_role else text)
        stars = [*([ON_HEADING] if on_term else []), *([role] if on_role else [])]
        yield Keyword(line, term, [role], stars, whole, link or NONE)


def plain_keyword(link: Value, term: str, role: Value, stars: Collection[Value]) -> str:
    """What `plain_keywords` reads back. `stars` are the places of its stars, as in posting.lp."""
    written = f"*{term}" if any(place != ON_SUBHEADING for place in stars) else term
    if role != NONE:
        written += f"/*{role}" if ON_SUBHEADING in stars else f"/{role}"
    elif "/" in term:
        written += "/"
    return written if link == NONE else f"{written}@{link}"


def _role_name(text: str) -> str:
    return fold(text.strip(" *")).replace(" and ", " & ")


def _subheading(text: str) -> str | None:
    return name if (name := _role_name(text)) in SUBHEADINGS else None


def _named(parts: Sequence[str], dashed: bool) -> list[tuple[str, str]]:
    """The parts that are subheadings, each after its name. CINAHL may add a place to one."""
    named = [(_role_name(part), part) for part in parts]
    if dashed and any(name in SUBHEADINGS or name in CINAHL_SUBHEADINGS for name, _ in named):
        return named
    return [(name, part) for name, part in named if name in SUBHEADINGS]


def _takes_roles(term: str) -> bool:
    return term[:1].isupper() and term not in ROLELESS_HEADINGS


def _parted(text: str) -> tuple[str, list[str]]:
    """Embase writes `bleomycin (drug therapy)`, but `Power (Psychology)` is one term."""
    if (bracketed := BRACKETED.fullmatch(text)) and (text[-1] == "]" or bracketed[2].islower()):
        return bracketed[1], bracketed[2].split(",")
    term, *parts = text.split(DASHES if DASHES in text else "/")
    return term, parts


def _shows_mesh(text: str) -> bool:
    """Only MeSH is written `Liver/surgery`, `Liver [surgery]` or `*surgery`."""
    _, parts = _parted(text)
    if not parts:
        return text.startswith("*") and text.islower() and bool(_subheading(text))
    marked = "*" in text or not text.endswith(")")
    return marked and all(part.islower() and _subheading(part) for part in parts)


def vendors_keywords(values: Sequence[tuple[int, str]], mesh: bool = False) -> list[Keyword]:
    """`Heading/*one/two`, `Heading [*one, two]` or `Heading -- One`.

    In a record that is known or seen to use MeSH, subheadings may also be on the lines after their
    heading. In any other, "ethics" is a keyword like the rest.
    """
    found: list[Keyword] = []
    mesh = mesh or any(_shows_mesh(text) for _, text in values)
    for line, text in values:
        term, parts = _parted(text)
        named = _named(parts, DASHES in text)
        roles: list[Value] = [name for name, _ in named]
        bare = text.lstrip("*")[:1].islower() and (roles or not parts) and _subheading(term)
        if mesh and bare and found and _takes_roles(found[-1].term):
            found[-1].roles += [bare, *roles]
            found[-1].stars += stars_of("", [(bare, term), *named])
        elif URI.fullmatch(text):
            found += plain_keywords([(line, text)])
        elif roles and len(roles) == len(parts) and term.strip(" *"):
            found.append(Keyword(line, term.strip(" *"), roles, stars_of(term, named)))
        elif label := text.strip(" */"):
            found.append(Keyword(line, label, [], stars_of(text[0] + text[-1], ())))
    return found
