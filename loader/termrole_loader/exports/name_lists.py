"""Lists of authors or keywords in one cell, as vendors separate them."""

import re

from termrole_loader.exports.fields import LISTS

PEOPLE = ("authors", "editor")
MANY = {*LISTS, "group_authors", "editors", "editor", "affiliation"}
INITIALS = re.compile(r"(?:[^\W\d_a-z][a-z]?\.[- ]{0,2})+[A-Z]?|[A-Z](?:-?[A-Z]){0,2}")


def own_items(column: str, name: str, cell: str) -> list[str]:
    """The values in a cell of the plain CSV: a semicolon parts them, unless it is escaped."""
    if name in PEOPLE and column != "authors":
        return _items(cell, authors=True)
    if name not in MANY:
        return [cell]
    return [part.replace("\\;", ";") for part in re.split(r"(?<!\\);", cell)]


def vendors_items(column: str, name: str, cell: str) -> list[str]:
    """The values in a cell of a vendor's table. Embase's major terms get a star."""
    if name == "affiliation":
        return addresses(cell)
    if name in ("group_authors", "editors"):
        return cell.split(";")
    items = _items(cell, name in PEOPLE) if name in MANY else [cell]
    return [f"*{item.strip()}" for item in items if item] if "major focus" in column else items


def addresses(text: str) -> list[str]:
    """Each address, without the authors' names that are put in brackets before it."""
    return re.split(r"(?:^|; ?|(?<=\.) , )(?:\[[^][]*\] |\([^()]*\) )?", text.strip())


def _items(cell: str, authors: bool) -> list[str]:
    """Vendors part a list with semicolons, "and" or commas; but a comma may follow a surname."""
    if ";" in cell:
        return cell.split(";")
    if authors and " and " in cell and "," in cell:
        return cell.split(" and ")
    bare = re.sub(r",? (?:Jr|Sr|II|III)\b\.?", "", cell)
    if authors and bare.count(",") == 1 and not re.search(r" [A-Z][A-Z.]*,", bare):
        return [cell]
    items: list[str] = []
    for part in re.split(r",(?![^(]*\)) ", cell):
        if authors and items and _ends_name(items[-1], part):
            items[-1] += f", {part}"
        else:
            items.append(part)
    return items


def _ends_name(start: str, part: str) -> bool:
    """Initials belong to the surname before them, if that has none yet; and so does Jr."""
    if part in ("Jr", "Jr.", "Sr", "Sr.", "II", "III"):
        return True
    return bool(INITIALS.fullmatch(part)) and not re.search(r" [A-Z][A-Z.-]{0,5}$", start)
