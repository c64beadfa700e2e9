"""Seeded random programs in the compiled fragment, and clingo's own answer to them."""

import random

import clingo

from termrole_loader.values import Constant

NUMBERS = ["0", "1", "2", "3", "-2", "7"]
OTHERS = ["a", "b", '"a"', '"B"', '"é"', '""', '"1"', '"it\'s \\"x\\""', "-a", "#sup"]
VARIABLES = ["X", "Y", "Z", "W"]
TESTS = ["=", "!=", "<", "<=", ">", ">="]
OPERATORS = ["+", "-", "*", "/", "\\", "+", "-", "**", "&", "?", "^"]

#: Programs with more rows than a small core holds: a recursion, and large groups.
CHAIN = (
    "n(1..60). e(X, X+1) :- n(X). far(X, Y) :- e(X, Y). far(X, Z) :- far(X, Y), far(Y, Z), Z < 25."
)
CROWD = """n(1..70). m(X \\ 2, X) :- n(X). pair(X, Y) :- m(K, X), m(K, Y), X * Y < 90.
    lone(X) :- n(X), not pair(X, 3). both(X, Y) :- lone(X), n(Y), X = Y * 9.
    size(K, N) :- m(K, _), N = #sum { X : m(K, X) }."""


class Generator:
    """Predicates come in layers. A rule uses its own layer plainly, and lower ones in any way."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.values = self.random.sample(NUMBERS, 3) + self.random.sample(OTHERS, seed % 4)
        self.lines, self.lower = [], []

    def program(self):
        pick = self.random
        for index in range(4):
            name, arity = f"e{index}", pick.choice([1, 2, 2, 3])
            self.lower.append((name, arity))
            self.lines.append(f"#defined {name}/{arity}.")
            for _ in range(pick.choice([0, 3, 6, 9, 9])):
                self.lines.append(f"{name}({','.join(pick.choices(self.values, k=arity))}).")
        for layer in range(3):
            own = [
                (f"p{layer}{i}", pick.choice([0, 1, 2, 2, 2, 3])) for i in range(pick.randint(1, 2))
            ]
            for head in own:
                self.lines.append(self.rule(head, []))
                self.lines += [self.rule(head, own) for _ in range(pick.randint(0, 2))]
            self.lower += own
        return "\n".join(self.lines)

    def atom(self, predicate, choices):
        name, arity = predicate
        arguments = [
            self.random.choice(choices if choices and self.random.random() < 0.85 else self.values)
            for _ in range(arity)
        ]
        return (f"{name}({','.join(arguments)})" if arity else name), arguments

    def expression(self, bound, depth=2):
        pick = self.random
        if depth == 0 or pick.random() < 0.3:
            return pick.choice(bound * 3 + NUMBERS)
        left, right = self.expression(bound, depth - 1), self.expression(bound, depth - 1)
        if pick.random() < 0.2:
            return pick.choice(["-({})", "|{}|", "~({})"]).format(left)
        return f"(({left}){pick.choice(OPERATORS)}({right}))"

    def tests(self, bound):
        pick = self.random
        if pick.random() < 0.3:
            yield "not " + self.atom(pick.choice(self.lower), [*bound, "_"])[0]
        if pick.random() < 0.3:
            left = self.expression(bound, pick.randint(0, 1))
            sign = pick.choice(["", "", "not "])
            yield f"{sign}{left} {pick.choice(TESTS)} {pick.choice(bound + self.values)}"

    def aggregate(self, bound):
        pick, elements = self.random, []
        for _ in range(pick.randint(1, 2)):
            atom, arguments = self.atom(pick.choice(self.lower), [*bound[:1], "A", "B"])
            known = sorted({*bound, *arguments} & {*VARIABLES, "A", "B"})
            terms = pick.choices(known * 3 + self.values, k=pick.randint(1, 2))
            elements.append(f"{','.join(terms)} : {', '.join([atom, *self.tests(known)])}")
        function = pick.choice(["#count", "#sum", "#sum+", "#min", "#max"])
        return f"{function} {{ {'; '.join(elements)} }}"

    def rule(self, head, own):
        pick, body, bound = self.random, [], set()
        for _ in range(pick.choice([1, 1, 2, 2, 3])):
            source = own if own and pick.random() < 0.6 else self.lower
            atom, arguments = self.atom(pick.choice(source), [*VARIABLES, "_"])
            body.append(atom)
            bound |= {*arguments} & {*VARIABLES}
        bound = sorted(bound)
        body += self.tests(bound)
        results = list(bound)
        if pick.random() < 0.2:
            body.append(f"{self.aggregate(bound)} {pick.choice(TESTS)} {pick.choice(NUMBERS)}")
        elif pick.random() < 0.3 and not own:
            body.append(f"N = {self.aggregate(bound)}")
            results += ["N", "N"]
        if pick.random() < 0.3:  # a remainder keeps recursion finite
            body.append(f"V = {self.expression(bound)}" + ("\\3" if own else ""))
            results += ["V", "V"]
        pick.shuffle(body)
        return f"{self.atom(head, results)[0]} :- {', '.join(body)}."


def random_program(seed):
    return Generator(seed).program()


def dense_program(seed):
    """Joins and recursions over many facts, whose atoms often share their first arguments."""
    pick, lines, lower = random.Random(seed), [], []
    for name in ("e0", "e1", "e2"):
        sizes = [pick.choice([2, 4, 10, 20]) for _ in range(pick.choice([2, 2, 3]))]
        lower.append((name, len(sizes)))
        rows = (map(pick.randrange, sizes) for _ in range(pick.choice([10, 60, 100])))
        lines += (f"{name}({','.join(map(str, row))})." for row in rows)
    for name in ("p0", "p1"):
        head = name, pick.choice([1, 2, 2])
        for number in range(pick.randint(1, 3)):
            body, bound = [], set()
            for _ in range(pick.choice([1, 2, 2])):
                used, arity = head if number and pick.random() < 0.5 else pick.choice(lower)
                own = VARIABLES[:arity] if pick.random() < 0.5 else pick.sample(VARIABLES, arity)
                body.append(f"{used}({','.join(own)})")
                bound.update(own)
            bound, (other, arity) = sorted(bound), pick.choice(lower)
            terms = [*bound, "_", "_"][:arity]
            total = f"#count {{ A : {other}({','.join([*terms[:-1], 'A'])}) }} > {bound[0]}"
            body += pick.choice([[], [f"not {other}({','.join(terms)})"], [total]])
            lines.append(
                f"{name}({','.join(pick.choices(bound, k=head[1]))}) :- {', '.join(body)}."
            )
        lower.append(head)
    return "\n".join(lines)


def plain(symbol):
    if symbol.type == clingo.SymbolType.Number:
        return symbol.number
    return symbol.string if symbol.type == clingo.SymbolType.String else Constant(str(symbol))


def clingo_answer(text):
    """{(name, arity): rows}, straight from clingo, with none of termrole in between."""
    control = clingo.Control(["--warn=none"])
    control.add(text)
    control.ground([("base", [])])
    relations = {}
    with control.solve(yield_=True) as handle:
        for symbol in next(iter(handle)).symbols(atoms=True):
            row = tuple(map(plain, symbol.arguments))
            relations.setdefault((symbol.name, len(row)), set()).add(row)
    return relations
