"""A made-up MeSH and made-up records, random strategies over them, and the answers by brute force.

Each piece of a strategy is made as its text together with a test on one raw record, so nothing
here parses a strategy or shares code with termrole.
"""

import random
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from itertools import combinations

from helpers import mesh, pubmed

WORDS = [
    *("tumor", "tumour", "tumors", "renal", "failure", "failed", "child", "children"),
    *("woman", "women", "acute", "liver", "livers", "cell", "cells", "b12", "of", "the"),
]
NAME_WORDS = ["tumor", "renal", "failure", "child", "women", "acute", "liver", "cells", "bone"]
SUBHEADINGS = {
    **{"therapy": "th", "drug therapy": "dt", "surgery": "su", "metabolism": "me"},
    **{"blood": "bl", "adverse effects": "ae", "prevention & control": "pc"},
}
TYPES = ["Clinical Trial", "Randomized Controlled Trial", "Review", "Letter", "Case Reports"]
LANGUAGES = {"eng": "english", "fre": "french", "ger": "german"}
YEARS = range(1990, 1996)


@dataclass(frozen=True)
class Heading:
    name: str
    starred: bool
    subheadings: dict[str, bool]  # each with its own star


@dataclass(frozen=True)
class Record:
    pmid: str
    texts: dict[str, list[str]]
    headings: list[Heading]
    language: str
    printed: tuple[int, ...]  # the month and the day may be missing
    electronic: tuple[int, ...] | None
    entered: tuple[int, ...]

    def passages(self, fields):
        return [words_of(text) for field in fields for text in self.texts[field]]


@dataclass(frozen=True)
class Piece:
    text: str
    holds: Callable[[Record], bool]
    compound: bool = False


@dataclass(frozen=True)
class Pattern:
    """Words to look for. `stretches` gives the first and last position of each match."""

    text: str
    stretches: Callable[[list[str]], set[tuple[int, int]]]
    compound: bool = False


def words_of(text):
    return re.findall(r"[a-z0-9]+", text.lower())


def grouped(part):
    return f"({part.text})" if part.compound else part.text


def first_day(parts):
    return (*parts, 1, 1)[:3]


def last_day(parts):
    return (*parts, 99, 99)[:3]


# ---- The collection


def random_trees(pick, names, letter):
    """Tree numbers for the names. Some stand in two places, with other children in each."""
    numbers, places = {}, []
    for name in names:
        parents = pick.sample(places, min(len(places), pick.choice([0, 1, 1, 1, 2, 2])))
        numbers[name] = [f"{parent}.{len(places):03}" for parent in parents]
        numbers[name] = numbers[name] or [f"{letter}{len(places):02}"]
        places += numbers[name]
    return numbers


def beneath(trees, name, explode):
    """The name and, when exploding, whatever has a tree number that extends one of its own."""
    prefixes = tuple(f"{number}." for number in trees[name]) if explode else ()
    return {name} | {n for n in trees if any(number.startswith(prefixes) for number in trees[n])}


class Collection:
    def __init__(self, seed, size=60):
        self.pick = pick = random.Random(seed)
        forms = ["{} {}", "{} {}", "{}, {}", "{}-{}", "{} and {}"]
        pairs = pick.sample(list(combinations(NAME_WORDS, 2)), 24)
        labels = [pick.choice(forms).format(a.title(), b.title()) for a, b in pairs]
        names = [*labels[:14], "Bone", "Liver"]
        pick.shuffle(names)
        self.entry_terms = dict(zip(names, labels[14:], strict=False))
        self.headings = random_trees(pick, names, "C") | {"Humans": ["B01"]}
        self.subheadings = random_trees(pick, SUBHEADINGS, "Y")
        self.types = random_trees(pick, TYPES, "V")
        self.codes = {name: f"D{n:06}" for n, name in enumerate([*self.headings, *TYPES], 1)}
        self.records = [self.record(str(pmid)) for pmid in range(101, 101 + size)]

    def prose(self, least, most):
        words = self.pick.choices(WORDS, k=self.pick.randint(least, most))
        words = [self.pick.choice([word, word, word.title(), word.upper()]) for word in words]
        gaps = self.pick.choices([" ", "-", ", ", ". ", "/"], [12, 1, 1, 1, 1], k=len(words))
        return "".join(gap + word for gap, word in zip(["", *gaps], words, strict=False))

    def day(self):
        return self.pick.choice(YEARS), self.pick.choice([1, 6, 12]), self.pick.choice([1, 15, 28])

    def record(self, pmid):
        pick = self.pick
        names = pick.sample(sorted(self.headings.keys() - {"Humans"}), pick.randint(0, 5))
        headings = []
        for name in names + ["Humans"] * pick.randint(0, 1):
            roles = pick.sample(list(SUBHEADINGS), pick.randint(0, 3))
            headings.append(
                Heading(name, pick.random() < 0.25, {role: pick.random() < 0.2 for role in roles})
            )
        texts = {
            "title": [self.prose(3, 9)],
            "abstract": [self.prose(6, 25) for _ in range(pick.choice([0, 1, 1, 1, 2]))],
            "original": [self.prose(2, 5) for _ in range(pick.choice([0, 0, 1]))],
            "keyword": [self.prose(1, 3) for _ in range(pick.randint(0, 3))],
            "substance": [self.prose(1, 2) for _ in range(pick.randint(0, 2))],
            "type": pick.sample(TYPES, pick.randint(1, 2)),
            "heading": [heading.name for heading in headings],
            "subheading": [role for heading in headings for role in heading.subheadings],
        }
        printed = self.day()[: pick.randint(1, 3)]
        electronic = pick.choice([None, self.day()])
        language = pick.choice(["eng", *LANGUAGES])
        return Record(pmid, texts, headings, language, printed, electronic, self.day())

    def files(self):
        """The descriptors, the qualifiers and the records, as NLM's XML."""
        descriptors = [
            (self.codes[name], name, numbers, list(filter(None, [self.entry_terms.get(name)])))
            for name, numbers in (self.headings | self.types).items()
        ]
        roles = [(f"Q{n:06}", *role, []) for n, role in enumerate(self.subheadings.items(), 1)]
        qualifiers = mesh(*roles, kind="Qualifier")
        for name, short in SUBHEADINGS.items():
            term = f"<Term><String>{name}</String>"
            qualifiers = qualifiers.replace(
                term, f"{term}<Abbreviation>{short.upper()}</Abbreviation>"
            )
        files = mesh(*descriptors), qualifiers, pubmed(*map(self.xml, self.records))
        return [text.replace("&", "&amp;") for text in files]

    def xml(self, record):
        def each(form, texts):
            return "".join(map(form.format, texts))

        def dated(parts):
            tags = zip(("Year", "Month", "Day"), parts, strict=False)
            return "".join(f"<{tag}>{part:02}</{tag}>" for tag, part in tags)

        def starred(tag, name, star, code=""):
            return f'<{tag} UI="{code}" MajorTopicYN="{"NY"[star]}">{name}</{tag}>'

        texts, printed = record.texts, dated(record.printed)
        if record.printed[1:]:
            month = date(*first_day(record.printed)).strftime("%b")
            printed = re.sub(r"<Month>\d+", f"<Month>{month}", printed)
        headings = [
            starred("DescriptorName", heading.name, heading.starred, self.codes[heading.name])
            + "".join(starred("QualifierName", *role) for role in heading.subheadings.items())
            for heading in record.headings
        ]
        abstracts = [f"<AbstractText>{text}</AbstractText>" for text in texts["abstract"]]
        electronic = [dated(record.electronic)] if record.electronic else []
        substance = "<Chemical><NameOfSubstance>{}</NameOfSubstance></Chemical>"
        return f"""<PubmedArticle><MedlineCitation><PMID Version="1">{record.pmid}</PMID>
<DateCompleted>{dated(record.entered)}</DateCompleted>
<Article><Journal><JournalIssue><PubDate>{printed}</PubDate></JournalIssue></Journal>
<ArticleTitle>{texts["title"][0]}</ArticleTitle>{each("<Abstract>{}</Abstract>", abstracts[:1])}
<Language>{record.language}</Language><PublicationTypeList>
{each("<PublicationType>{}</PublicationType>", texts["type"])}</PublicationTypeList>
{each("<VernacularTitle>{}</VernacularTitle>", texts["original"])}
{each('<ArticleDate DateType="Electronic">{}</ArticleDate>', electronic)}</Article>
<ChemicalList>{each(substance, texts["substance"])}</ChemicalList>
<MeshHeadingList>{each("<MeshHeading>{}</MeshHeading>", headings)}</MeshHeadingList>
{each("<OtherAbstract>{}</OtherAbstract>", abstracts[1:])}
<KeywordList>{each("<Keyword>{}</Keyword>", texts["keyword"])}</KeywordList></MedlineCitation>
<PubmedData><History><PubMedPubDate PubStatus="entrez">{dated(record.entered)}</PubMedPubDate>
</History></PubmedData></PubmedArticle>
"""

    def answer(self, piece):
        return {record.pmid for record in self.records if piece.holds(record)}


# ---- What the parts of a strategy mean


def indexed(names, roles=None, major=False):
    return lambda record: any(
        heading.name in names
        and (roles is None or roles & heading.subheadings.keys())
        and (not major or heading.starred or any(heading.subheadings.values()))
        for heading in record.headings
    )


def lists(field, names):
    return lambda record: bool(names & set(record.texts[field]))


def mentions(stretches, fields):
    return lambda record: any(map(stretches, record.passages(fields)))


def published(start, end):
    def holds(record):
        days = [first_day(record.printed)]
        if record.electronic and record.electronic <= days[0]:
            days.append(record.electronic)
        return any(first_day(start) <= day <= last_day(end) for day in days)

    return holds


def in_a_row(expressions):
    size = len(expressions)
    return lambda words: {
        (start, start + size - 1)
        for start in range(len(words) - size + 1)
        if all(map(re.fullmatch, expressions, words[start:]))
    }


def near(one, other, between, either_order=True):
    def stretches(words):
        pairs = [(a, b) for a in one(words) for b in other(words)]
        pairs += [(b, a) for a, b in pairs] if either_order else []
        return {(a[0], b[1]) for a, b in pairs if 0 <= b[0] - a[1] - 1 <= between}

    return stretches


def any_of(patterns):
    return lambda words: set().union(*(pattern.stretches(words) for pattern in patterns))


def joined(operator, one, other):
    return {
        "and": lambda record: one(record) and other(record),
        "or": lambda record: one(record) or other(record),
        "not": lambda record: one(record) and not other(record),
    }[operator]


# ---- Strategies


class Writer:
    """Random strategies. A subclass supplies `term`, `reference`, `operator` and `dress`."""

    def __init__(self, collection, seed):
        self.collection, self.pick = collection, random.Random(seed)

    def chance(self, share):
        return self.pick.random() < share

    def quoted(self, text):
        return f"\u201c{text}\u201d" if self.chance(0.3) else f'"{text}"'

    def cased(self, text):
        return self.pick.choice([text, text, text, text.lower(), text.upper()])

    def some_heading(self):
        """A heading, and a way to write it."""
        name = self.pick.choice(list(self.collection.headings))
        label = self.collection.entry_terms.get(name, name) if self.chance(0.25) else name
        label = self.cased(label)
        return name, label

    def protected(self, label):
        return self.quoted(label) if "and" in words_of(label) or self.chance(0.3) else label

    def chain(self, parts):
        """The parts under random operators, which apply from left to right."""
        text, holds = grouped(parts[0]), parts[0].holds
        for part in parts[1:]:
            operator = self.pick.choice(["or", "or", "and", "not"])
            text += self.operator(operator) + grouped(part)
            holds = joined(operator, holds, part.holds)
        return Piece(text, holds, compound=True)

    def expression(self, lines, depth):
        if depth and self.chance(0.35):
            size = self.pick.randint(2, 3)
            return self.chain([self.expression(lines, depth - 1) for _ in range(size)])
        if lines and self.chance(0.1):
            return self.reference(lines, self.pick.randrange(len(lines)))
        return self.term()

    def summary(self, lines):
        """A line that depends on every line before it."""
        order = self.pick.sample(range(len(lines)), len(lines))
        return self.chain([self.reference(lines, index) for index in order])

    def afterthought(self, lines):
        return self.chain([self.reference(lines, len(lines) - 1), self.term()])

    def telling(self, make, *arguments):
        """A line that finds some records but not all, as the others would hide most faults."""
        for _ in range(20):
            line = make(*arguments)
            if 0 < len(self.collection.answer(line)) < 0.9 * len(self.collection.records):
                break
        return line

    def strategy(self):
        """Each line as it is written, with the ids that it should find."""
        lines = []
        for _ in range(self.pick.randint(2, 4)):
            lines.append(self.telling(self.expression, lines, 2))
        lines.append(self.telling(self.summary, lines))
        if self.chance(0.5):
            lines.append(self.telling(self.afterthought, lines))
        texts = self.dress([line.text for line in lines])
        return list(zip(texts, map(self.collection.answer, lines), strict=True))


class PubMedWriter(Writer):
    TIAB = ("title", "abstract", "keyword")
    FIELDS = (
        (["ti", "Title"], ["title"]),
        (["tiab", "Title/Abstract"], TIAB),
        (["tw", "Text Word"], [*TIAB, "heading", "subheading", "type", "substance"]),
    )

    def operator(self, name):
        if name == "and" and self.chance(0.2):
            return " "
        return f" {name if self.chance(0.2) else name.upper()} "

    def reference(self, lines, index):
        return Piece(f"#{index + 1}", lines[index].holds)

    def dress(self, texts):
        form = self.pick.choice(["{1}", "{1}", "#{0} {1}", "{0}. {1}", "#{0} Search {1}"])
        return [form.format(*line) for line in enumerate(texts, 1)]

    def tag(self, names, suffix=""):
        return self.pick.choice(["", "", " "]) + self.cased(f"[{self.pick.choice(names)}{suffix}]")

    def explosion(self):
        return (False, ":NoExp") if self.chance(0.35) else (True, "")

    def some_subheading(self, explode):
        name = self.pick.choice(list(SUBHEADINGS))
        label = self.pick.choice([name, SUBHEADINGS[name]])
        return beneath(self.collection.subheadings, name, explode), label

    def term(self):
        kinds = [self.heading, self.floating, self.type, self.phrase, self.proximity, self.dates]
        return self.pick.choices([*kinds, self.language], [6, 2, 2, 6, 3, 2, 1])[0]()

    def heading(self):
        (name, label), (explode, suffix) = self.some_heading(), self.explosion()
        roles, major = None, self.chance(0.35)
        if self.chance(0.4):
            roles, role = self.some_subheading(explode)
            label += f"/{role}"
        tags = ["majr", "MeSH Major Topic"] if major else ["mh", "Mesh", "MeSH Terms"]
        names = beneath(self.collection.headings, name, explode)
        return Piece(self.protected(label) + self.tag(tags, suffix), indexed(names, roles, major))

    def floating(self):
        explode, suffix = self.explosion()
        roles, label = self.some_subheading(explode)
        text = self.protected(label) + self.tag(["sh", "Subheading"], suffix)
        return Piece(text, lists("subheading", roles))

    def type(self):
        name, (explode, suffix) = self.pick.choice(TYPES), self.explosion()
        text = self.protected(self.cased(name)) + self.tag(["pt", "Publication Type"], suffix)
        return Piece(text, lists("type", beneath(self.collection.types, name, explode)))

    def language(self):
        code = self.pick.choice(list(LANGUAGES))
        text = LANGUAGES[code] + self.tag(["la", "Language"])
        return Piece(text, lambda record: record.language == code)

    def word(self):
        word = self.pick.choice([*WORDS[:-2], "bone", "therapy", "trial"])
        if len(word) >= 4 and self.chance(0.4):
            cut = self.pick.randint(4, len(word))
            return f"{word[:cut]}*{word[cut:][-1:] if self.chance(0.3) else ''}"
        return word

    def phrase(self):
        words = [self.word() for _ in range(self.pick.choice([1, 1, 2, 2, 3]))]
        if self.chance(0.1):
            words = words_of(self.pick.choice([*TYPES, "drug therapy", "failure of the"]))
        tags, fields = self.pick.choice(self.FIELDS)
        text = self.protected(self.cased(self.pick.choice("  -").join(words))) + self.tag(tags)
        return Piece(text, mentions(in_a_row([w.replace("*", ".*") for w in words]), fields))

    def proximity(self):
        one, other = self.pick.choices(WORDS, k=2)
        between, (tags, fields) = self.pick.randint(0, 4), self.pick.choice(self.FIELDS[:2])
        text = self.quoted(f"{one} {other}") + self.tag(tags, f":~{between}")
        return Piece(text, mentions(near(in_a_row([one]), in_a_row([other]), between), fields))

    def dates(self):
        days = sorted(self.some_day() for _ in range(self.pick.choice([1, 2, 2])))
        written = ["/".join(f"{part:02}" for part in day) for day in days]
        tag, holds = self.tag(["dp", "pdat", "Date - Publication"]), published(days[0], days[-1])
        if self.chance(0.3):
            return Piece(" : ".join(self.quoted(day) + tag for day in written), holds, True)
        return Piece(":".join(written) + tag, holds)

    def some_day(self):
        day = self.pick.choice(self.collection.records).entered
        return day[: self.pick.randint(1, 3)]


class OvidWriter(Writer):
    MP = ("title", "abstract", "original", "keyword", "heading", "substance")
    FIELDS = (
        *(("ti", ["title"]), ("ab", ["abstract"]), ("ot", ["original"]), ("mp", MP), ("", MP)),
        *(("tw", ["title", "abstract"]), ("ti,ab", ["title", "abstract"])),
        *(("kf", ["keyword"]), ("kw", ["keyword"]), ("tw,kf", ["title", "abstract", "keyword"])),
    )

    def operator(self, name):
        return f" {name.upper() if self.chance(0.2) else name} "

    def reference(self, lines, index):
        return Piece(str(index + 1), lines[index].holds)

    def dress(self, texts):
        form = self.pick.choice(["{1}", "{1}", "{0} {1}", "{0}. {1}", "{0}\t{1}", "{0} {1} (42)"])
        texts = [text.removesuffix(".") if self.chance(0.25) else text for text in texts]
        note = " [mp=title, abstract, original title, name of substance word]"
        texts = [text + note if text.endswith(".mp.") else text for text in texts]
        return [form.format(*line) for line in enumerate(texts, 1)]

    def summary(self, lines):
        if self.chance(0.5):
            return super().summary(lines)
        operator, holds = self.pick.choice(["or", "or", "and"]), lines[0].holds
        for line in lines[1:]:
            holds = joined(operator, holds, line.holds)
        numbers = self.pick.choice([f"1-{len(lines)}", f"1,2-{len(lines)}" if lines[2:] else "1,2"])
        return Piece(f"{operator}/{numbers}", holds)

    def afterthought(self, lines):
        if self.chance(0.1):
            return Piece(f"remove duplicates from {len(lines)}", lines[-1].holds)
        if self.chance(0.2):
            return super().afterthought(lines)
        first, last = sorted(self.pick.choices(YEARS, k=2))
        start, end = sorted(self.pick.choice(self.collection.records).entered for _ in range(2))
        entered = "ed={}{:02}{:02}-{}{:02}{:02}".format(*start, *end)
        limits = [
            (f'yr="{first} - {last}"', lambda record: first <= record.printed[0] <= last),
            (f'yr="{first} -Current"', lambda record: first <= record.printed[0]),
            (entered, lambda record: start <= record.entered <= end),
            ("english language", lambda record: record.language == "eng"),
            ("humans", indexed({"Humans"})),
        ]
        text, holds = self.pick.choice(limits)
        if self.chance(0.25):
            (one, holds), (other, also) = self.pick.sample(limits, 2)
            text, holds = f"({one} and {other})", joined("and", holds, also)
        return Piece(f"limit {len(lines)} to {text}", joined("and", lines[-1].holds, holds))

    def term(self):
        kinds = [self.heading, self.listed, self.text, self.text_group]
        return self.pick.choices(kinds, [4, 2, 7, 1])[0]()

    def heading(self):
        (name, label), explode, major = self.some_heading(), self.chance(0.55), self.chance(0.3)
        roles = self.pick.sample(list(SUBHEADINGS), self.pick.choice([0, 0, 0, 1, 1, 2]))
        codes = self.pick.choice([",", ", "]).join(SUBHEADINGS[role] for role in roles)
        text = f"{'exp ' * explode}{'*' * major}{self.protected(label)}/{codes}"
        if roles and self.chance(0.3):
            text += f" [{', '.join(role.title() for role in roles)}]"
        names = beneath(self.collection.headings, name, explode)
        return Piece(text, indexed(names, set(roles) or None, major))

    def listed(self):
        field, code, names = self.pick.choice(
            [
                ("heading", "sh", list(self.collection.headings)),
                ("subheading", "fs", list(SUBHEADINGS)),
                ("type", "pt", TYPES),
            ]
        )
        chosen = self.pick.sample(names, self.pick.choice([1, 1, 2]))
        labels = [self.pick.choice([name, SUBHEADINGS.get(name, name)]) for name in chosen]
        text = " or ".join(self.protected(label.lower()) for label in labels)
        text = f"({text})" if chosen[1:] else text
        return Piece(f"{text}.{code}.", lists(field, set(chosen)))

    def word(self):
        """A word as written, and as a regular expression."""
        word = self.pick.choice([*WORDS[:-2], "bone"])
        cut, most = self.pick.randint(3, len(word)), self.pick.randint(1, 3)
        stem, rest = word[:cut], word[cut + 1 :]
        forms = [
            (word, word),
            (stem + self.pick.choice("$$**:"), f"{stem}.*"),
            (f"{stem}${most}", f"{stem}.{{0,{most}}}"),
            (f"{stem}#{rest}", f"{stem}.{rest}"),
            (f"{stem}?{rest}", f"{stem}.?{rest}"),
            (f"{stem}?{word[cut:]}$", f"{stem}.?{word[cut:]}.*"),
        ]
        return self.pick.choices(forms, [5, 4, 1, 1, 1, 1])[0]

    def phrase(self):
        size = self.pick.choice([1, 1, 1, 1, 2])
        words, expressions = zip(*(self.word() for _ in range(size)), strict=True)
        text = self.cased(self.pick.choice("  -").join(words))
        return Pattern(self.quoted(text) if self.chance(0.15) else text, in_a_row(expressions))

    def pattern(self, depth):
        if not depth or self.chance(0.3):
            return self.phrase()
        parts = [self.pattern(depth - 1) for _ in range(self.pick.choice([2, 2, 3]))]
        if self.chance(0.4):
            # adj binds tighter than or, so a proximity needs no parentheses here
            texts = [grouped(part) if self.chance(0.5) else part.text for part in parts]
            return Pattern(" or ".join(texts), any_of(parts), compound=True)
        text, stretches = grouped(parts[0]), parts[0].stretches
        distances = [self.pick.choice([0, 1, 2, 3, 4, 6]) for _ in parts[1:]]
        for index, (distance, part) in enumerate(zip(distances, parts[1:], strict=True)):
            text = f"({text})" if index and distances[0] and not distance else text
            text += f"{self.operator('adj' + str(distance or ''))}{grouped(part)}"
            stretches = near(stretches, part.stretches, max(distance - 1, 0), bool(distance))
        return Pattern(text, stretches, compound=True)

    def text(self):
        pattern, (code, fields) = self.pattern(2), self.pick.choice(self.FIELDS)
        holds = mentions(pattern.stretches, fields)
        if code:
            return Piece(f"{grouped(pattern)}.{code}.", holds)
        return Piece(pattern.text, holds, pattern.compound)

    def text_group(self):
        """One field suffix for all the operands of and, or and not."""
        code, fields = self.pick.choice([field for field in self.FIELDS if field[0]])
        patterns = [self.pattern(1) for _ in range(self.pick.randint(2, 3))]
        group = self.chain(
            [Piece(p.text, mentions(p.stretches, fields), p.compound) for p in patterns]
        )
        return Piece(f"({group.text}).{code}.", group.holds)


WRITERS = {"pubmed": PubMedWriter, "ovid": OvidWriter}
