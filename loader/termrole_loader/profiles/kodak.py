"""Kodak's interest profile cards. A deck replaces each subprofile that it has cards for."""

from collections.abc import Iterator

from termrole_loader.cards.families import Card, family
from termrole_loader.citation import role_of
from termrole_loader.profiles import parts
from termrole_loader.records import Record
from termrole_loader.text.source import Source
from termrole_loader.text.strings import fold, tidy
from termrole_loader.values import Constant

CONTROL_VALUES = (99, -99, 11, 90, 1, 10)
PLUS, MINUS = "{ABCDEFGHI", "}JKLMNOPQR"  # each digit with a sign punched over it
ANY = Constant("any")


def read(source: Source) -> Iterator[Record]:
    """The records of a Kodak deck: each subprofile, its owner, title and descriptor cards."""
    started = set()
    titles: dict[str, tuple[int, str]] = {}
    for line, text, card in family("kodak").read(source):
        profile = card["client"] + card["subprofile"]
        if "title" in card:
            first, title = titles.setdefault(profile, (line, tidy(card["title"])))
            if title != tidy(card["title"]):
                source.fault(f"line {first} gives this subprofile another title", line, 37, text)
            continue
        if (value := _control_value(card)) not in CONTROL_VALUES:
            found = (card["control"] + card["sign"]).strip()
            message = f'a control value is 99+, 99-, 11+, 90+, 01+ or 10+, found "{found}"'
            source.fault(message, line, 72, text)
            continue
        if profile not in started:
            started.add(profile)
            yield parts.head(profile, card["client"], "kodak", line)
            yield from (parts.owner(profile, f, tidy(card[f]), line) for f in ("name", "address"))
        descriptor = tidy(card["descriptor"])
        role = role_of(tidy(card["subdescriptor"])) if card["extended"] == "-" else ANY
        record = parts.part(profile, fold(f"{descriptor} / {role} / {value}"), line)
        record.state("descriptor_card", profile, descriptor, role, value)
        yield record
    for profile, (line, title) in titles.items():
        if profile in started:
            yield parts.owner(profile, "title", title, line)
        else:
            source.fault(
                f"the title of {profile} needs its descriptor cards in the same deck", line
            )


def _control_value(card: Card) -> int:
    """0 if the punched sign and the typed one disagree."""
    tens, last = card["control"][0], card["control"][1].upper().replace("?", "{").replace("!", "}")
    punched = "+" if last in PLUS else "-" if last in MINUS else " "
    signs = {punched, card["sign"]} - {" "}
    units = int(last) if punched == " " else (PLUS + MINUS).index(last) % 10
    value = int(tens.strip() or 0) * 10 + units
    return 0 if len(signs) > 1 else -value if "-" in signs else value


def punched(value: int) -> str:
    """A control value as columns 72-73 hold it."""
    tens, units = divmod(abs(value), 10)
    return f"{tens}{(MINUS if value < 0 else PLUS)[units]}"
