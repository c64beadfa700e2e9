"""A root extract, punched as Kodak's profile cards."""

import re
from collections.abc import Iterable, Iterator

from termrole.errors import InputError
from termrole.features.reports.material import Material
from termrole.features.reports.model import Cells
from termrole.features.search.profiles import all_profiles
from termrole_loader.profiles.kodak import punched

NAME_WIDTH, ADDRESS_WIDTH = 21, 8


def profile_cards(material: Material, rows: Iterable[Cells]) -> Iterator[str]:
    """A card of absolute interest for each descriptor."""
    descriptors = dict.fromkeys(f"{str(row[0]).upper():<23.23}" for row in rows)
    start = _addressed(material)
    return (f"{start} {descriptor:<35}{punched(99)}\n" for descriptor in descriptors)


def _addressed(material: Material) -> str:
    """Columns 1-35. A name or address that is not given is the one on the client's cards."""
    options, subprofile = material.options, material.options.cards or ""
    if not re.fullmatch(r"[0-9]{5}", subprofile):
        raise InputError("--cards takes a client and subprofile, as five digits")
    profiles = all_profiles(material.inquiry)
    own = [p for p in profiles if p.kind == "kodak" and p.recipient == subprofile[:3]]
    own.sort(key=lambda profile: profile.id != subprofile)
    name = options.name or next((p.owner for p in own if p.owner), "")
    address = options.address or next((p.address for p in own if p.address), "")
    for field, text, width in (("name", name, NAME_WIDTH), ("address", address, ADDRESS_WIDTH)):
        if len(text) > width or not text.isprintable():
            raise InputError(f"--{field} takes up to {width} printable characters")
        if not text:
            material.warnings.append(f"client {subprofile[:3]} has no {field}; give --{field}")
    return f"{subprofile}{name:<{NAME_WIDTH}} {address:<{ADDRESS_WIDTH}}"
