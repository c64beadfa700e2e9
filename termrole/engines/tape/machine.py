"""A machine, and how long it takes to move records. All sizes are in characters."""

import math
import tomllib
from dataclasses import dataclass, fields
from pathlib import Path

from termrole.errors import InputError
from termrole_loader.text.source import Source

FOLDER = Path(__file__).parent / "machines"
CARD, REEL_FEET, GAP_INCHES = 80, 2400, 0.75
SIZES_OF_1401, DRIVES_OF_1401 = (4000, 8000, 12_000, 16_000), (0, 4, 5, 6)
CYCLES_A_PROBE = 40  # to look at one row of a table


@dataclass(frozen=True)
class Machine:
    """The core, drives and speeds of a tape or card computer."""

    name: str
    core: int
    drives: int  # 0 for a card machine
    program: int  # the core that any pass takes for its program
    step: int  # and for each condition of a rule in it
    block: int  # a file's buffer, unless one record is longer
    cycle_microseconds: float = 6
    characters_a_second: float = 41_600
    characters_an_inch: float = 556
    cards_read_a_minute: float = 800
    cards_punched_a_minute: float = 250
    cards_sorted_a_minute: float = 1000  # for each column
    cards_collated_a_minute: float = 650
    set_up_seconds: float = 30  # for each pass
    instructions: str = ""  # "1401", if programs can be assembled for it

    @property
    def on_cards(self) -> bool:
        return not self.drives

    def buffer(self, width: int) -> int:
        """The core that one file's buffer takes, for records of this width."""
        return max(self.block, width)

    def to_a_block(self, width: int, loose: bool = False) -> int:
        """The records on one card, or in one block of tape, which ends in a blank."""
        return 1 if loose else max(1, (CARD if self.on_cards else self.block - 1) // width)

    def blocks(self, records: float, width: int, loose: bool = False) -> int:
        """The cards, or blocks of tape, that so many records fill."""
        each = math.ceil(width / CARD) if self.on_cards else 1
        return each * math.ceil(records / self.to_a_block(width, loose))

    def feet(self, blocks: int, width: int) -> float:
        """The feet of tape that so many blocks fill, with the gaps between them."""
        return blocks * (self.buffer(width) / self.characters_an_inch + GAP_INCHES) / 12

    def seconds(self, blocks: int, width: int, writing: bool = False) -> float:
        """To read or write so many cards or blocks."""
        if self.on_cards:
            return (
                60 * blocks / (self.cards_punched_a_minute if writing else self.cards_read_a_minute)
            )
        return 12 * self.feet(blocks, width) * self.characters_an_inch / self.characters_a_second

    def search(self, rows: int) -> float:
        """The rows that one search of a table looks at. The assembled programs look at them all."""
        return rows if self.instructions else math.log2(rows + 1)

    def computing(self, probes: float) -> float:
        """The seconds that the processor takes to look at so many rows."""
        return probes * CYCLES_A_PROBE * self.cycle_microseconds / 1e6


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
            if types[key] is str
            else type(value) in (int, types[key]) and least <= value < 1e15
        )
        if not sound:
            raise source.refusal(f"{key} cannot be {value!r}")
    if not {"core", "drives"} <= given.keys():
        raise source.refusal("a machine needs core, in characters, and drives: 0 for cards")
    core = given["core"]
    if "instructions" in given:
        sound = core in SIZES_OF_1401 and given["drives"] in DRIVES_OF_1401
        if given["instructions"] != "1401" or not sound or given.get("block", CARD) < CARD:
            raise source.refusal(
                'the only instructions are "1401", which go with a core of 4000, 8000, 12000 or '
                "16000, with 0, 4, 5 or 6 drives, and with a block of 80 or more"
            )
        given = {"program": 520, "step": 50, "block": 500 if given["drives"] else CARD} | given
    usual = {"program": min(core // 5, 20_000), "step": min(core // 100, 1_000)}
    return Machine(
        **{"name": path.stem, "block": min(max(core // 32, 1), 64_000), **usual, **given}
    )
