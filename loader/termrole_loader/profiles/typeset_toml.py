"""TOML, even after a word processor or a web page has changed its quotes, blanks and dashes."""

import re
import tomllib
from typing import Any

from termrole_loader.text.source import Source

DOUBLE, SINGLE = "\u201c\u201d\u201e", "\u2018\u2019\u201a"
BLANKS, INVISIBLE, DASHES = "\xa0\u2002-\u200a\u202f", "\u200b\ufeff", "\u2013\u2212"
NAMES = {
    "curly quotes": f"[{DOUBLE}{SINGLE}]",
    "no-break spaces": f"[{BLANKS}{INVISIBLE}]",
    "dashes for minus signs": f"[{DASHES}]",
}
#: A string with a curly quote at either end, which its value or key ends with.
CURLY = "|".join(
    rf"[{curly}][^\n]*?[{curly}{plain}](?=[ \t{BLANKS}]*(?:[,\]}}=#]|$))"
    rf"|{plain}[^\n{plain}{curly}]*[{curly}](?=[ \t{BLANKS}]*(?:[,\]}}=#]|$))"
    for curly, plain in ((DOUBLE, '"'), (SINGLE, "'"))
)
SOUND = r'''#.*|"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:[^"\\\n]|\\.)*"|'[^'\n]*\''''
TOKEN = re.compile(rf"(?P<sound>{SOUND})|(?P<curly>{CURLY})|[{BLANKS}{INVISIBLE}{DASHES}]", re.M)


def parsed(source: Source) -> tuple[str, dict[str, Any]]:
    """The text as it was read, and its tables. Sound strings and comments are never changed."""
    text = source.whole()
    mended = TOKEN.sub(_plain, text)
    pairs = enumerate(zip(text.split("\n"), mended.split("\n"), strict=True), 1)
    changed = {number: line for number, (line, new) in pairs if line != new}
    try:
        document = tomllib.loads(mended)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        at = re.search(r" \(at line (\d+), column (\d+)\)", str(error))
        message, line = str(error).replace(at[0], "") if at else str(error), int(at[1]) if at else 0
        if marks := _marks(text.split("\n")[line - 1]):
            message += f"; this line has {marks}, so type it again with plain ones"
        raise source.refusal(f"not valid TOML: {message}", line) from None
    if changed:
        source.warn(f"read {_marks(''.join(changed.values()))} as plain ones", min(changed))
    return mended, document


def _marks(text: str) -> str:
    return " and ".join(name for name, pattern in NAMES.items() if re.search(pattern, text))


def _plain(token: re.Match[str]) -> str:
    text = token[0]
    if token["sound"]:
        return text
    if not token["curly"]:
        return "-" if text in DASHES else " "
    quote, curly = ('"', DOUBLE) if text[0] in f'"{DOUBLE}' else ("'", SINGLE[::2])
    if re.search(f"[{curly}]", text[1:-1]):
        return text  # with quotes inside quotes, it is not clear where the string ends
    return f"{quote}{text[1:-1]}{quote}"
