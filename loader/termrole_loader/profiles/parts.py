"""The records that every kind of profile has. A profile's records form one group."""

import re
from collections.abc import Iterable

from termrole_loader.records import Record
from termrole_loader.values import Constant

FORMATS = ("toml-profiles", "aid-profiles", "kodak-profiles", "sidar")
ADDRESS = re.compile(r"[A-Za-z0-9._%+'-]+@[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*")


def part(profile: str, name: str, line: int) -> Record:
    """An empty record for the named part of a profile."""
    return Record(f"profile {profile}\t{name}", line)


def head(profile: str, recipient: str, kind: str, line: int, name: str = "") -> Record:
    """Starts a profile afresh, in place of any that has the same id."""
    record = part(profile, "", line)
    record.sweeps = True
    record.state("profile", profile, recipient, name or profile, Constant(kind))
    return record


def removal(profile: str, line: int) -> Record:
    """A record that deletes a profile with all its parts."""
    record = part(profile, "", line)
    record.sweeps = record.cancels = True
    return record


def owner(profile: str, field: str, text: str, line: int) -> Record:
    """The name, address or title on a profile's cards."""
    record = part(profile, field, line)
    if text:
        record.state("owner", profile, Constant(field), text)
    return record


def pause(profile: str, paused: bool) -> Record:
    """Outside the group, so that a profile stays paused when it is replaced."""
    record = Record(f"paused {profile}", 0)
    if paused:
        record.state("paused", profile)
    return record


def standing(records: Iterable[Record]) -> list[Record]:
    """Those of one file's records that no later one replaces or removes."""
    kept: dict[str, Record] = {}
    for record in records:
        if record.cancels:
            kept = {key: other for key, other in kept.items() if not key.startswith(record.key)}
        kept[record.key] = record
    return list(kept.values())
