"""A machine, and how long it takes to move records. All sizes are in characters."""

import math
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path

from termrole.errors import InputError
from termrole_loader.text.source import Source

FOLDER = Path(__file__).parent / "machines"
CARD, REEL_FEET, GAP_INCHES = 80, 2400, 0.75
CYCLES_A_CHARACTER = 2  # to move and compare one, at each step of a pass


@dataclass(frozen=True)
class Machine:
    """The core, drives and speeds of a tape or card computer."""

    name: str
    core: int
    drives: int  # 0 for a card machine
    program: int  # the core that any pass takes for its program
    step: int  # and for each step fused into it
    block: int  # a file's buffer, unless one record is longer
    cycle_microseconds: float = 6
    characters_a_second: float = 41_600
    characters_an_inch: float = 556
    cards_read_a_minute: float = 800
    cards_punched_a_minute: float = 250
    cards_sorted_a_minute: float = 1000  # for each column
    cards_collated_a_minute: float = 650
    set_up_seconds: float = 30  # for each pass

    @property
    def on_cards(self) -> bool:
        return not self.drives

    def buffer(self, width: int) -> int:
        """The core that one file's buffer takes, for records of this width."""
        return max(self.block, width)

    def cards(self, rows: float, width: int) -> float:
        """The cards that so many records fill. Each record starts a new card."""
        return rows * max(1, math.ceil(width / CARD))

    def feet(self, rows: float, width: int) -> float:
        """The feet of tape that so many records fill, with the gaps between blocks."""
        blocks = math.ceil(rows / (self.buffer(width) // max(width, 1)))
        return (rows * width / self.characters_an_inch + blocks * GAP_INCHES) / 12

    def seconds(self, rows: float, width: int, writing: bool = False) -> float:
        """To read or write so many records."""
        if self.on_cards:
            rate = self.cards_punched_a_minute if writing else self.cards_read_a_minute
            return 60 * self.cards(rows, width) / rate
        return 12 * self.feet(rows, width) * self.characters_an_inch / self.characters_a_second

    def computing(self, rows: float, width: int) -> float:
        """The seconds that the processor spends on one step over so many records."""
        return rows * width * CYCLES_A_CHARACTER * self.cycle_microseconds / 1e6


def machine_named(name: str) -> Machine:
    """One that comes with termrole, or the path of a file like theirs."""
    known = {path.stem: path for path in FOLDER.glob("*.toml")}
    path = known.get(name.lower(), Path(name))
    if not path.is_file():
        raise InputError(
            f'"{name}" is not a machine; give {", ".join(sorted(known))} or a TOML file'
        )
    source = Source(path)
    try:
        given = tomllib.loads(source.whole())
    except tomllib.TOMLDecodeError as error:
        raise source.refusal(f"not valid TOML: {error}") from None
    types = {field.name: field.type for field in fields(Machine)}
    for key, value in given.items():
        if key not in types:
            raise source.refusal(f'unknown key "{key}"; the keys are {", ".join(types)}')
        least = 0 if key in ("drives", "program", "step", "set_up_seconds") else 1e-9
        sound = (
            isinstance(value, str)
            if key == "name"
            else type(value) in (int, types[key]) and least <= value < 1e15
        )
        if not sound:
            raise source.refusal(f"{key} cannot be {value!r}")
    if not {"core", "drives"} <= given.keys():
        raise source.refusal("a machine needs core, in characters, and drives: 0 for cards")
    core = given["core"]
    usual = {"program": min(core // 5, 20_000), "step": min(core // 100, 1_000)}
    return Machine(
        **{"name": path.stem, "block": min(max(core // 32, 1), 64_000), **usual, **given}
    )
