"""Every step that is marked true holds, and every step that is marked false fails."""

import random
import re

import pytest

from helpers import sentences, steps
from mapping_oracle import has_concept
from proof_checker import Checker, facts_of
from random_decks import Collection as Decks
from strategy_collection import Collection, beneath, library_of, words_of
from strategy_writers import WRITERS


def random_question(pick):
    def condition(helpers):
        term, link = f'"Term {pick.choice("ABCDEF")}"', pick.choice(["L", "_"])
        atoms = [
            f"about(D, {term})",
            f"about(D, {term}, {pick.choice([1, 9])})",
            f"indexed(D, _, {term}, _)",
        ]
        atoms += [f"{name}(D)" for name in helpers] * 2
        others = [
            f"posted(D, {link}, {term}, _)",
            f"#count {{ T : about(D, T) }} > {pick.randint(1, 5)}",
        ]
        return pick.choice([*atoms, *(f"not {atom}" for atom in atoms), *others])

    names = ["first", "second", "hit"]
    return "\n".join(
        f"{name}(D) :- document(D), "
        f"{', '.join(condition(names[:n]) for _ in range(pick.randint(1, 3)))}."
        for n, name in enumerate(names)
        for _ in range(pick.randint(1, 2))
    )


@pytest.mark.parametrize("seed", range(12))
def test_the_steps_of_random_questions(seed, library, write):
    decks, pick = Decks(seed), random.Random(seed)
    paths = write("thesaurus.deck", decks.thesaurus), write("index.deck", decks.index)
    library.load(*paths)
    with library:
        for question in (random_question(pick) for _ in range(3)):
            checker = Checker(question, facts_of(*paths))
            for document in pick.sample([row[0] for row in checker.model["document", 1]], 3):
                for step in steps(library.why(document, question).tree):
                    if re.match(r"(not )?[a-z]|\d", step.atom):
                        condition = re.sub(r"\bL\b", "_", step.atom)
                        assert checker.holds(condition) == (step.holds is not False), (
                            question,
                            step,
                        )
                    if re.match(r"not (first|second)", step.atom) and step.holds:
                        assert any(child.holds is False for child in step.children) or repeated(
                            step
                        )


def repeated(step):
    return step.sentence.endswith("as shown above")


def plain(text):
    return " ".join(text.replace("\u201c", '"').replace("\u201d", '"').split())


def fits(pattern, word):
    expression = re.sub(r"\*(\d)", r".{0,\1}", pattern).replace("*", ".*").replace("?", ".?")
    return re.fullmatch(expression.replace("#", "."), word)


def remark_checks(collection, record):
    """For each form of remark, whether what it says of the record is so."""
    headings = {heading.name: heading for heading in record.headings}
    every = [word for passage in record.passages(record.texts) for word in passage]

    def starred(name):
        return headings[name].starred or any(headings[name].subheadings.values())

    def has(text):
        phrases = [
            re.findall(r"[\w*?#]+", phrase.lower()) for phrase in re.findall(r'"(.*?)"', text)
        ]
        return any(all(any(fits(p, word) for word in every) for p in phrase) for phrase in phrases)

    def heading(star, name, roles):
        own = {role.lstrip("*"): role.startswith("*") for role in filter(None, roles.split("/"))}
        return (bool(star), own) == (headings[name].starred, headings[name].subheadings)

    def passage(field, words):
        own = {"original title": "original"}.get(field, field)
        return any(
            f" {' '.join(words_of(words))} " in f" {' '.join(p)} " for p in record.passages([own])
        )

    return {
        r"it has no abstract": lambda: not record.texts["abstract"],
        r"[Ii]t has no headings.*": lambda: not headings,
        r"Its headings: (.*)": lambda names: set(names.split("; ")) == headings.keys(),
        r"heading: (\*?)([^/]*)(.*)": heading,
        r"(title|abstract|keyword|original title): .*«(.*)».*": passage,
        r"(?:it has the )?(?:publication type):? (.*)": lambda name: name in record.texts["type"],
        r"(?:it has the )?(?:first |last )?(affiliation|author):? (.*)": lambda field, name: (
            name in record.texts[field]
        ),
        r"(?:it has the )?status:? (.*)": lambda name: name == record.status,
        r"(?:it has the )?notice:? (.*)": lambda name: (
            name.title().replace(" ", "") in record.texts["notice"]
        ),
        r"\[RETRACTED\] .*": lambda: "RetractionIn" in record.texts["notice"],
        r"\[Corrected\] .*": lambda: "ErratumIn" in record.texts["notice"],
        r"it has no notice": lambda: not record.texts["notice"],
        r"subheading: (.*)": lambda name: name in record.texts["subheading"],
        r'it (?:has neither the words of|does not have) "(.*)" (?:nor|in any) .*': lambda text: (
            not has_concept(collection, text.split())(record)
        ),
        r"it has that only (\d+) of the (\d+) times.*": lambda found, times: (
            int(found) < int(times)
        ),
        r"substance: (.*)": lambda name: name in record.texts["substance"],
        r"(?:it has the )?language:? (.*)": lambda name: name == record.language,
        r"it has (.*), but not as a major topic": lambda name: not starred(name),
        r"it has (.*)/(.*), but the star is not on that subheading": lambda name, role: (
            starred(name) and not headings[name].starred and not headings[name].subheadings[role]
        ),
        r"it has the narrower heading (.*), and this.*": lambda name: (
            any(
                name in beneath(collection.headings, other, True) - {other}
                for other in collection.headings
            )
            and name in headings
        ),
        r"it has the (?:broader|related) heading (.*)": headings.__contains__,
        r"it has (.*), (?:under the same broader heading|without that subheading)": (
            headings.__contains__
        ),
        r'it has the word (\w+), where "(.*)" is sought': lambda word, sought: (
            word in every and not fits(sought, word)
        ),
        r'it has every word of (".*"), but not together.*': has,
        r"it has both (.*) and (.*), but not where.*": lambda one, other: has(one) and has(other),
        r"it has both (.*) and (.*), with a gap of \d+": lambda one, other: has(one) and has(other),
        r"it has (.*), but not .*": has,
        r"it has that in its (.*), which is not searched": lambda field: record.texts[
            field.split()[0]
        ],
        r"it has both, with \d+ words? between.*": lambda: True,  # see test_a_gap_is_counted
        r"(?:date:|its \w+ date is) (\d{4}).*": lambda year: (
            int(year)
            in {
                day[0]
                for day in (
                    record.printed,
                    record.electronic or (0,),
                    record.entered,
                    record.created,
                )
            }
        ),
    }


@pytest.fixture(scope="module")
def made_up(tmp_path_factory):
    collection = Collection(1)
    with library_of(collection, tmp_path_factory.mktemp("made-up")) as library:
        yield collection, library


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.parametrize("syntax", WRITERS)
def test_the_steps_of_random_strategies(made_up, syntax, seed):
    collection, library = made_up
    writer, pieces = WRITERS[syntax](collection, seed), {}

    def term(make=writer.term):
        piece = make()
        pieces[plain(piece.text)] = piece
        return piece

    writer.term = term
    lines = writer.strategy()
    text, checked = "\n".join(line for line, _ in lines), 0
    found = [record for record in collection.records if record.pmid in lines[-1][1]]
    for record in [*found[:1], *random.Random(seed).sample(collection.records, 2)]:
        explanation = library.why(record.pmid, text, syntax=syntax)
        assert explanation.matched == (record.pmid in lines[-1][1])
        for step in list(steps(explanation.tree))[1:]:
            if says := re.fullmatch(r'the record of \d+ says "(\w+) in"', step.sentence):
                assert f"{says[1].title()}In" in record.texts["notice"]
                continue
            said, denied = (
                plain(step.sentence.removeprefix("NOT ")),
                step.sentence.startswith("NOT "),
            )
            if step.holds is None:
                checks = remark_checks(collection, record).items()
                forms = [(m, c) for form, c in checks if (m := re.fullmatch(form, step.sentence))]
                assert forms, step
                match, check = forms[0]
                assert check(*match.groups()), (text, record, step)
            elif line := re.match(r"line (\d+):", said):
                assert (record.pmid in lines[int(line[1]) - 1][1]) == (step.holds != denied), (
                    text,
                    step,
                )
            elif said in pieces:
                assert pieces[said].holds(record) == (step.holds != denied), (text, step)
            checked += step.holds is not None
    assert checked


RECORDS = """id,title,abstract,year,keywords
1,Women at work,Most women were paid less than men.,1990,Salaries
2,Zebras and women,,1991,Rats
"""


@pytest.mark.parametrize(
    ("document", "strategy", "remarks"),
    [
        ("1", "(wom#n adj2 zebra).tw.", ['it has "wom#n", but not "zebra"']),
        ("1", "((zebra or horse) adj2 wom#n).tw.", ['it has "wom#n", but not "horse" or "zebra"']),
        (
            "1",
            "(work adj2 paid).tw.",
            ['it has both "work" and "paid", but not where the proximity needs them'],
        ),
        ("1", "women pay.ab.", []),
        ("1", "womens work.ti.", ['it has the word women, where "womens" is sought']),
        ("2", "salary.ab.", ["it has no abstract"]),
        (
            "2",
            "women.ab.",
            ["it has no abstract", "it has that in its title, which is not searched"],
        ),
        ("2", "(a or b or c or d).ab.", ["it has no abstract"]),
    ],
)
@pytest.mark.sampled
def test_a_miss_blames_only_what_is_missing(load, library, document, strategy, remarks):
    load(RECORDS)
    (line, _) = library.why(document, strategy, syntax="ovid").tree.children
    assert [step.sentence for step in steps(line) if step.holds is None] == remarks


@pytest.mark.parametrize(
    ("operands", "gap"), [("most adj1 paid", "2 words"), ("paid adj1 women", "1 word")]
)
def test_a_gap_is_counted(load, library, operands, gap):
    load(RECORDS)
    assert f"it has both, with {gap} between" in sentences(
        library.why("1", f"({operands}).ab.", syntax="ovid")
    )


def test_a_denied_rule_of_the_users_gives_its_reason(load, library):
    load(RECORDS)
    question = 'animal(D) :- about(D, "Rats"). hit(D) :- document(D), not animal(D).'
    assert str(library.why("1", question)).splitlines()[-2:] == [
        '└─ animal("1") does not hold',
        "   └─ ✗ 1 is not about Rats",
    ]


@pytest.mark.parametrize("full", [False, True])
def test_a_proof_has_no_steps_that_say_nothing(load, library, full):
    load(RECORDS)
    strategy = library.why("1", "(women or men).tw.", syntax="ovid", full=full)
    same = library.why(
        "1",
        'document(D), document(E), D = E, word(D, F, P, "most"), word(D, F, P+1, "women")',
        full=full,
    )
    for sentence in sentences(strategy) + sentences(same):
        assert not re.fullmatch(r"\d+ is (at most |at least )?\d+.*", sentence)


def test_a_step_can_quote_the_line_that_it_cites(load, library, tmp_path):
    load(RECORDS)
    (leaf,) = library.why(2, 'about(D, "Rats")', quote=True).tree.children
    assert (leaf.source, leaf.quote) == ("file1:3", "2,Zebras and women,,1991,Rats")
    (tmp_path / "file1").write_text("\n" + RECORDS)
    explanation = library.why(2, 'about(D, "Rats")', quote=True)
    assert explanation.tree.children[0].quote == ""
    assert "changed" in explanation.warnings[0]


def test_a_miss_of_an_author_shows_the_likeliest_name_first(load, library):
    load("id,authors\n1,Abel A; Baker B; Cole C; Dean D; Nedew N\n")
    told = sentences(library.why("1", "Nedew X[au]", syntax="pubmed"))
    assert told[2] == "it has the author Nedew N"


def test_a_comparison_that_holds_names_its_variable(load, library):
    load(RECORDS)
    told = sentences(library.why("1", 'word(D, title, P, "women"), P <= 2'))
    assert "P is 1, which is at most 2" in told
