import pytest

from termrole import InputError, evaluate


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ('not about(D, "Seals")', "question:1:11: the variable D is unsafe"),
        ('about(D, "é"), Y > 1', "question:1:16: the variable Y is unsafe"),
        ("hit(D) :- document(D).\nx(Y) :- document(D).", "question:2:3: the variable Y is unsafe"),
        ("document(D), #count{X : year(D, _)} > 0", "question:1:21: the variable X is unsafe"),
        ('abuot(D, "Seals")', "question:1:1: unknown predicate abuot/2; did you mean about("),
        (
            "document(D), year(D)",
            "1:14: wrong number of arguments for year: write year(Document, Year)",
        ),
        ("assigned(D, _, _, _, _)", "unknown predicate assigned/5"),
        ("about(D, “Seals”)", "question:1:10: write a label between straight double quotes"),
        ("about(D, 'Seals')", "question:1:10: write a label between straight double quotes"),
        ('about(D, "Seals") AND year(D, 1)', "question:1:19: join conditions with a comma"),
        ('about(D, "Seals)', "question:1:10: this string is not closed"),
        ('about(D, "Seals"', "question:1:17: unexpected"),
        ("about(D, é)", 'question:1:10: unexpected "é"'),
        ('about(D, "Tires"); about(D, "Hoses")', '1:18: between conditions, ";" would mean "and"'),
        ('about(D, "Seals", 09)', "write 9, not 09"),
        ("seat belts", 'as in about(D, "seat belts")'),
        ("  ", "the question is empty"),
        ("p(D) :- document(D).", "must define hit(D)"),
        ("document(D), X = @run(1)", "question:1:18: @ calls are refused"),
        ("document(D), X = " + "(" * 5000 + "1" + ")" * 5000, "nest 100 deep"),
        ("document(D), X = " + "1+" * 50_000 + "1", "nest 100 deep"),
        ("document(D)" + ", year(D, (1;2;3;4))" * 20, "more than 10,000 rules"),
        ('about(D, "a\0b")', "question:1:12: this is not a character"),
    ],
    ids=lambda value: value[:30],
)
def test_the_error_says_where_and_what(demo, question, message):
    with pytest.raises(InputError) as error:
        demo.search(question)
    assert message in str(error.value)


@pytest.mark.parametrize("before", ["", '%* %* " *% *% ', '% "\n', 'p("\\\\"). '])
@pytest.mark.parametrize("engine", ["auto", "clingo"])
def test_scripts_and_includes_are_refused(before, engine, write, tmp_path):
    included = write("other.lp", "secret(1).")
    script = f'#script (python)\nopen("{tmp_path}/ran", "w")\n#end.'
    for directive in (script, f'#include "{included}".'):
        with pytest.raises(InputError, match="is refused"):
            evaluate(before + directive, engine=engine)
    assert not (tmp_path / "ran").exists()


def test_the_same_words_are_harmless_in_strings_and_comments():
    text = '% #include "x".\np("#script @f é").'
    assert evaluate(text).relations == {"p": [("#script @f é",)]}


@pytest.mark.parametrize(
    ("question", "warning"),
    [
        ("about(D, Seals)", 'write "Seals"'),
        ('about(D, "Seals"), about(d, "Nylon")', "d is no variable"),
        ('about(D, "Seals"), about(Doc, "Nylon")', "Doc occurs only once"),
        ('about(D, "Seals/9")', 'write about(D, "seals", "9")'),
        ('author(D, "Seals")', 'unknown author "Seals"'),
        ('year(D, "soon")', "a year is a whole number"),
        ("about(D, X), word(D, title, _, X)", "both a term and a word"),
        ('year("1910", 2000). hit(D) :- year(D, 1964).', "your own year/2 hides the library's"),
    ],
)
def test_likely_mistakes_are_pointed_out(demo, question, warning):
    assert warning in demo.search(question).warnings[0]


@pytest.mark.parametrize(
    ("text", "syntax"), [("1. exp Seals/\n2. limit 1 to humans", "ovid"), ("seals[mh]", "pubmed")]
)
def test_a_strategy_given_as_logic_is_told_its_syntax(demo, text, syntax):
    with pytest.raises(InputError, match=f"try --syntax {syntax}"):
        demo.search(text)
    assert demo.search(f'about(D, "Seat Belts"), D != "{text[:9]}"').ids == ("1910", "5391")
