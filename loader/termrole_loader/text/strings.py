"""String work: the one way that labels are compared and text is split into words."""

import re
import unicodedata
from collections.abc import Callable, Collection
from functools import lru_cache

from termrole_loader.text.greek import spelt_out

#: For UTF-8: ASCII's letters in lower case, and blanks for all else in ASCII but its digits.
ASCII_WORDS = bytes(ord(c.lower()) if c.isalnum() else 32 for c in map(chr, range(128)))
ASCII_WORDS += bytes(range(128, 256))
ACCENT = re.compile("[\u0300-\u036f\u00ad]")
# Letters whose stroke or ligature Unicode does not treat as a separate accent.
PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "\u0131": "i", "æ": "ae", "œ": "oe"}
)


#: Other ways to write a label, as Ovid and PubMed do.
#: rules/thesaurus/labels.lp says when they count.
RESPELLINGS = (("-", " "), (" and ", " & "))
PUNCTUATION = r"[ ,.()\x27-]"  # what a searcher may leave out of a label


def tidy(text: str) -> str:
    """The text on one line, with single blanks."""
    if text.isprintable() and "  " not in text:  # the blank is the only space that is printable
        return text.strip()
    return " ".join(text.split())


def fold(label: str) -> str:
    """The key under which a label is found: it is `caseless`, with Greek symbols spelt out."""
    return spelt_out(caseless(label))


def caseless(label: str) -> str:
    """A label without letter case or extra spacing. Ids are made of this, so it never changes."""
    if not label.isascii():
        label = unicodedata.normalize("NFKC", label)
    return tidy(label).casefold()


def respellings(key: str) -> list[tuple[str, str, str]]:
    """For each of `RESPELLINGS` that applies to a key: the key, the part replaced, the new key."""
    return [(key, old, tidy(key.replace(old, new))) for old, new in RESPELLINGS if old in key]


def unpunctuated(key: str) -> str:
    """A key with blanks for its commas, brackets and the like."""
    return tidy(re.sub(PUNCTUATION, " ", key))


def words(text: str) -> list[str]:
    """The words by which a text is found: `written_words`, with Greek symbols spelt out."""
    return _split(text, _spelt_words)


def written_words(text: str) -> list[str]:
    """Runs of letters and digits, in lower case and without accents. Ids are made of these too."""
    return _split(text, _plain_words)


def _split(text: str, foreign: Callable[[str], str]) -> list[str]:
    """Most of any text is ASCII, which is quick. `foreign` gives the words of each other part."""
    encoded = text.encode(errors="surrogatepass").translate(ASCII_WORDS)
    parts = encoded.decode(errors="surrogatepass").split()
    if text.isascii():
        return parts
    return " ".join([part if part.isascii() else foreign(part) for part in parts]).split()


@lru_cache(maxsize=4096)
def _spelt_words(part: str) -> str:
    return spelt_out(_plain_words(part))


def _plain_words(part: str) -> str:
    spaced = "".join(" " if unicodedata.category(c) == "So" else c for c in part)
    decomposed = unicodedata.normalize("NFKD", spaced).casefold()
    bare = unicodedata.normalize("NFC", ACCENT.sub("", decomposed)).translate(PLAIN_LETTERS)
    # A script's own vowel signs are marks, which \w leaves out, yet they belong to the word.
    return "".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in bare)


def word_starts(text: str, word: str) -> list[int]:
    """Where in a text a word starts, the word being as `words` gives it."""
    if text.isascii():
        padded, starts, at = f" {text.lower()} ", [], 0
        while (at := padded.find(word, at + 1)) > 0:
            if not padded[at - 1].isalnum() and not padded[at + len(word)].isalnum():
                starts.append(at - 1)
        return starts
    return _starts(text).get(word, [])


@lru_cache(maxsize=4096)
def _starts(text: str) -> dict[str, list[int]]:
    starts: dict[str, list[int]] = {}
    shape = "".join(
        "w" if unicodedata.category(c)[0] in "LMN" or c == "\xad" else " " for c in text
    )
    for run in re.finditer("w+", shape):
        for word in words(text[run.start() : run.end()]):
            starts.setdefault(word, []).append(run.start())
    return starts


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun in the singular or plural: "1 card", "2,000 cards"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def nearest(text: str, candidates: Collection[str], most: int = 1, least: int = 60) -> list[str]:
    """The candidates that are spelt most like the text, and at least `least` per cent like it."""
    from rapidfuzz import fuzz, process  # only a mistake needs it

    found = process.extract(text, candidates, scorer=fuzz.ratio, limit=None, score_cutoff=least)
    return [name for name, *_ in sorted(found, key=lambda each: (-each[1], each[0]))[:most]]
