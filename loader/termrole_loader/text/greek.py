"""Greek letters that stand as symbols are spelt out, so that TNF-α is TNF-alpha.

Each word is judged by itself and in lower case, so a question is read just as a record is.
"""
# ruff: noqa: RUF001, RUF002

import re

NAMES = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
    sigma tau upsilon phi chi psi omega"""
SPELT = str.maketrans(dict(zip("αβγδεζηθικλμνξοπρστυφχψω", NAMES.split(), strict=True)))
LETTER = "[α-ω]"
RUN = re.compile("[\u0370-\u03ff\u1f00-\u1fff]+")  # with or without accents
WORD = re.compile(r"[\w*?#]+")  # with its wildcards
#: A run of letters that is no Greek word: one letter, the change in one (Δψ), two consonants (κλ),
#: or letters from the start of the alphabet, as the chains of a protein are named (αβγ).
SYMBOLS = re.compile(f"δ*{LETTER}|[βγδζθκλμνξπρστφχψ]{{2}}|[α-ζ]+")
#: Before a unit, μ is micro and not mu. The μOR and μOP receptors and the μMT mouse are no units.
MICRO = re.compile("(?<![a-z])μ(?!or|op|mt)[a-z]")


def spelt_out(text: str) -> str:
    """Text in lower case, with names for its Greek symbols. Greek words and μg stay as they are."""
    return WORD.sub(_word, text) if not text.isascii() and RUN.search(text) else text


def _word(found: re.Match[str]) -> str:
    word = found[0]
    if word.isascii() or MICRO.search(word) or not all(map(SYMBOLS.fullmatch, RUN.findall(word))):
        return word
    return word.translate(SPELT)
