"""How alike two titles are, once the remarks that vendors add have been taken off."""

import re
from dataclasses import dataclass
from functools import cached_property

from rapidfuzz import fuzz
from rapidfuzz.distance import OSA, Indel

from termrole_loader.text.strings import words

#: "[Review] [21 refs]", "[French]", or "[Erratum appears in ..." cut short. "[Reply]" stays.
REMARK = re.compile(
    r"(?i)(?<=\S)[ .]*(?:\[(?!\W*(?:\w+\W+)?(?:erratum|corrigendum|correction|reply)\W*$)"
    r"([^\[\]]*)\]?"
    r"|\((?:review|\w+ abstract|author's transl|retracted article[^()]*)\))[ .]*$"
)
STATUS = re.compile(r"(?i)^(?:retracted|withdrawn)(?: article)? ?: ?")
#: Web of Science marks an erratum only by citing the paper: "(vol 12, pg 33, 2010)".
CITES_ITS_PAPER = re.compile(r"(?i)\(vol \w+, (?:pg|art)[^()]*\)\W*$")
MARKUP = re.compile(r"</?[a-z]+>")
SMALL_WORDS = frozenset(
    ("a", "an", "the", "of", "and", "in", "on", "for", "to", "or", "s", "amp", "sup", "sub", "inf")
)
NUMBER_WORDS = {
    word: str(number)
    for spelling in ("i ii iii iv v vi vii viii ix x", "one two three four five six seven eight")
    for number, word in enumerate(spelling.split(), 1)
}
PARTS = {"part", "pt", "teil", "partie", "parte"}
PREFIXES = {"micro", "macro", "inter", "intra", "infra"}
SHORTEST_MISSPELT = 6  # letters; one letter often tells shorter words apart
GRADES = ("same", "misspelt", "longer", "reworded", "different")
LEAST_REWORDED = 70  # per cent of letters in common
SHORTEST_TRANSLATION = 30  # characters; anything shorter in brackets is a remark
LONGEST = 1000  # characters that are compared


@dataclass
class Title:
    """One wording of a title."""

    words: list[str]

    @cached_property
    def letters(self) -> str:
        return "".join(self.words)

    @property
    def length(self) -> int:
        """In letters. A Chinese, Japanese or Korean character counts as three."""
        return sum(3 if letter >= "\u2e80" else 1 for letter in self.letters)

    @cached_property
    def numbers(self) -> set[str]:
        """Part II and part 2 have the same number, and part B has one too."""
        found = set(re.findall(r"[0-9]+", " ".join(self.words)))
        pairs = zip(self.words, self.words[1:], strict=False)
        return found | {after for word, after in pairs if word in PARTS and len(after) == 1}


def wordings(title: str, original: str = "") -> list[Title]:
    """The title, and its wording in another language if the record gives one."""
    text = CITES_ITS_PAPER.sub(" erratum", STATUS.sub("", MARKUP.sub("", title[:LONGEST])))
    others = [original]
    while remark := REMARK.search(text):
        text = text[: remark.start()]
        if len(remark[1] or "") >= SHORTEST_TRANSLATION and not re.search(r"\d{4}", remark[1]):
            others.append(remark[1])
    spelt = ([NUMBER_WORDS.get(word, word) for word in words(each)] for each in (text, *others))
    return [Title(each) for each in spelt if each]


def closest(ours: list[Title], theirs: list[Title]) -> tuple[str, Title, Title]:
    """The best grade that any two wordings get, with those two."""
    graded = ((_grade(one, other), one, other) for one in ours for other in theirs)
    return min(graded, key=lambda each: GRADES.index(each[0]))


def _grade(one: Title, other: Title) -> str:
    if one.letters == other.letters:
        return "same"
    changes = [change for change in _changes(one.words, other.words) if not _is_slip(*change)]
    if not changes:
        return "misspelt"
    shorter, longer = sorted((one, other), key=lambda title: len(title.letters))
    if len(shorter.words) > 1 and (
        shorter.letters in longer.letters
        or (len(changes) == 1 and not all(changes[0]) and len(shorter.words) > 3)
    ):
        return "longer"
    return "reworded" if fuzz.ratio(one.letters, other.letters) >= LEAST_REWORDED else "different"


def _changes(one: list[str], other: list[str]) -> list[tuple[str, str]]:
    """What each has between the words that they share, with no small words and no blanks."""
    one, other = ([word for word in each if word not in SMALL_WORDS] for each in (one, other))
    found, at, other_at = [], 0, 0
    for block in Indel.opcodes(one, other).as_matching_blocks():
        found.append(("".join(one[at : block.a]), "".join(other[other_at : block.b])))
        at, other_at = block.a + block.size, block.b + block.size
    return found


def _is_slip(one: str, other: str) -> bool:
    """Tumor and tumour, among and amongst; but not men and women, Iran and Iraq, or B and C."""
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) < 4 or not (one + other).isascii():
        return shorter == longer
    if longer.startswith(shorter):
        return len(longer) - len(shorter) <= 2
    opposed = one[:5] != other[:5] and {one[:5], other[:5]} <= PREFIXES
    if opposed or len(longer) < SHORTEST_MISSPELT:
        return False
    return OSA.distance(one, other) <= 1 + len(shorter) // 16


def odd_words(one: Title, other: Title) -> list[str]:
    """The words near either end of one title that the other has less often, such as "reply"."""
    return sorted(
        {
            word
            for title, rest in ((one, other), (other, one))
            for word in {*title.words[:3], *title.words[-3:]}
            if title.words.count(word) > rest.words.count(word)
            and (len(word) < 3 or title.letters.count(word) > rest.letters.count(word))
        }
    )
