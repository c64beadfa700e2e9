"""Whatever the plain reader takes, it reads as clingo does."""

import random

import pytest

from termrole import InputError, evaluate
from termrole.languages.question import Question
from termrole.logic.clingo_statements import read_with_clingo
from termrole.logic.plain_reader import read_plain
from termrole.logic.program import assemble
from termrole.logic.rulebook import rulebook
from termrole.logic.statements import Text
from termrole.logic.syntax import Operation, Predicate
from termrole.reasoner.labels import Meaning
from termrole.reasoner.resolution import resolve

CALLS = {"about": 2, "year": 2, "word": 4, "document": 1, "p": 1, "q_1": 2, "nothing": 0, "notB": 3}
VALUES = (
    *('"Seals"', '"two"', '"three"', '""', '"é β 😀"', r'"a\"b\\n\n"', '"% ; . :- #include @f"'),
    *(
        '"\t\xa0\x85"',
        "title",
        "default",
        "x_Y1",
        "0",
        "7",
        "999999999",
        "-3",
        "- 0",
        "1..3",
        "5 .. 2",
    ),
)
GAPS = ("", "", "", " ", " ", "\t", "\n", " % beside é\n", "\n%! Said {D}. \n", "\n%-\n", "\n%\n\n")
DAMAGE = (
    *"\"\\%.,;:()-+_'0 \n\r\0#@é²=<!|{aX",
    *("%*", "*%", "not ", "..", ":-", "09", "0x1", "2147483648", "1..200000", "==", "<>", "\ud800"),
)


def random_text(chance):
    def spaced(*tokens):
        return "".join(token + chance.choice(GAPS) for token in tokens)

    def term(variables):
        return chance.choice(variables if variables and chance.random() < 0.5 else VALUES)

    def argument(variables):
        size = chance.choice([0] * 12 + [1, 2, 3])
        pool = spaced(";").join(term(variables) for _ in range(size))
        return spaced("(", pool, ")") if size else spaced(term(variables))

    def atom(variables):
        name = chance.choice(list(CALLS))
        lists = [
            spaced(",").join(argument(variables) for _ in range(CALLS[name]))
            for _ in range(chance.choice([1] * 15 + [2, 3]))
        ]
        return spaced(name, "(", ";".join(lists), ")") if CALLS[name] else spaced(name)

    def condition():
        if chance.random() < 0.25:
            operator = chance.choice(["=", "!=", "<", "<=", ">", ">="])
            left = chance.choice(["D", "Seals", "D+1", "3", '"two"'])
            return spaced(left, operator, argument(["D", "Seals"]))
        return chance.choice(["", "", "not "]) + atom(["D", "Seals", "_", "D + 1", "D-2"])

    def statement():
        if chance.random() < 0.3:
            return spaced(atom([]), ".")
        body = [condition() for _ in range(chance.randrange(3))]
        body.insert(chance.randint(0, len(body)), chance.choice(["about", "q_1"]) + "(D, Seals)")
        return spaced(atom(["D", "Seals", "D+1"]), ":-", spaced(",").join(body), ".")

    return spaced("", *(statement() for _ in range(chance.randint(1, 3))))


class SomeLabels:
    """Gives some labels several meanings, and has something to say of each."""

    def coin(self, labels):
        self.coined = list(labels)

    def look_up(self, wanted):
        self.wanted = list(wanted)

    def known(self, sort, value):
        return [value]

    def meaning(self, sort, value, noun):
        values = {"two": ["A", 2], "three": ["A", "B", 'C"'], "Seals": [sort]}.get(value, [value])
        return Meaning(values, f"{value} as {sort}", value == 7)


def seen(statements):
    """All that later steps can see of some statements."""

    def plainly(arguments):
        return [(None if isinstance(term, Operation) else term, at) for term, at in arguments]

    program = assemble(statements, [])
    return (
        [(r, r.place, r.sentence, r.silent) for r in program.rules],
        [program.announced, program.foreign],
        [(str(s.tree), s.place, s.comments, s.count("D")) for s in statements],
        [m._replace(arguments=plainly(m.arguments)) for s in statements for m in s.mentions],
        [(t.operator, plainly([t.left, t.right])) for s in statements for t in s.tests],
    )


def outcome(statements):
    labels = SomeLabels()
    renamed = [statement.renamed({Predicate("year", 2)}) for statement in statements]
    resolved, remarks = resolve(renamed, rulebook().declarations, labels)
    return seen(statements), seen(resolved), remarks, labels.coined, labels.wanted


@pytest.mark.parametrize("seed", range(60))
def test_both_readers_give_the_same_rules_places_comments_and_remarks(seed):
    chance = random.Random(seed)
    for _ in range(3):
        text = Text("question", random_text(chance))
        assert outcome(read_plain(text)) == outcome(read_with_clingo(text)), text.content


@pytest.mark.parametrize("seed", range(60))
def test_a_damaged_text_is_left_to_clingo_or_read_alike(seed):
    chance = random.Random(seed)
    for _ in range(20):
        whole = random_text(chance)
        cut = chance.randrange(len(whole))
        damage = chance.choice(["", chance.choice(DAMAGE), chance.choice(DAMAGE)])
        text = Text("question", whole[:cut] + damage + whole[cut + chance.randrange(3) :])
        if (plain := read_plain(text)) is not None and len(plain) < 20:
            assert seen(plain) == seen(read_with_clingo(text)), text.content


@pytest.mark.parametrize(
    "content",
    [
        *("p(X).", "p(_) :- q(_).", "p :- not q(X).", "p :- q(_), _ < 1.", "p :- q(_+1), r(_)."),
        *("p :- q(X+1).", "p(X) :- q((X;1)).", "p(1..100002).", "p(2147483648).", "p(not)."),
        *("p", "p(", "p(1", "p(X+", "p(-", "p(1..", "p :-", "p :- not", "p :- X", "p :- 1 <"),
        *('p(").', 'p("a\nb").', r'p("\t").', "%* p. *%", "p :- not not q.", "p(²)."),
        "p" + " :- " + ", ".join(["q(1;2;3;4)"] * 7) + ".",
    ],
)
def test_what_is_unsafe_unfinished_or_too_large_is_left_to_clingo(content):
    assert read_plain(Text("question", content)) is None


@pytest.mark.parametrize(
    ("question", "syntax"),
    [
        ('about(D, ("Seals"; "Tires")), not about(D, "Nylon"), year(D, Y), Y > 1960', "logic"),
        ('word(D, F, P, "seat"), word(D, F, P+1, "belts")', "logic"),
        ("1. exp Seals/ or (oil adj3 (seal* or ring?)).ti,ab.\n2. limit 1 to yr=1960-1970", "ovid"),
        ('("oil seals"[tiab] OR rubber OR Tires[mh]) NOT 1964[dp]', "pubmed"),
    ],
)
def test_everyday_questions_are_plain(question, syntax):
    rules = Question.of(question, syntax).rules
    assert seen(read_plain(rules)) == seen(read_with_clingo(rules))


def test_labels_with_many_meanings_meet_the_limit_on_alternatives():
    text = Text("question", "p(D) :- " + ", ".join(['about(D, "three")'] * 9) + ".")
    for read in (read_plain, read_with_clingo):
        with pytest.raises(InputError, match=r"question:1:1: .* more than 10,000 rules"):
            resolve(read(text), rulebook().declarations, SomeLabels())


def test_a_constant_from_another_text_reaches_a_plain_statement():
    texts = Text("rules", "#const size = 2+1."), Text("question", "p(size).")
    program = assemble([*read_with_clingo(texts[0]), *read_plain(texts[1])], [])
    assert [str(rule.head) for rule in program.rules] == ["p(3)"]


def test_clingo_runs_what_the_plain_reader_read():
    text = 'p(1..2; -1). q(X+1, "a\\"") :- p(X), not p(X-1), X != 1.'
    assert evaluate(text, engine="clingo").relations["q"] == [(0, 'a"')]
