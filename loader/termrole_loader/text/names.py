"""Personal names that are written with their initials first."""

import re

from termrole_loader.text.strings import words

INITIALS_FIRST = re.compile(
    r"(?P<initials>(?:[^\W\d_](?:\.-?| |-| ?\. ) ?){1,3}|[^\W\d_]{2,3} )"
    r"(?P<surname>(?:(?:al|da|de|del|den|der|di|du|el|la|le|mac|mc|st\.?|ten|ter|van|von) )*"
    r"[^\W\d_]+(?:['\u2019-][^\W\d_]+)*)"
    r"(?:,? (?P<suffix>Jr|Sr|II|III))?\.?",
    re.IGNORECASE,
)
#: After capitals, these words name a body and no person: US Army, BMJ Group.
BODIES = frozenset(
    words(
        "agency army association center centre collaboration committee company consortium corp "
        "corporation council department division foundation group inc institute investigators "
        "laboratories laboratory labs library ltd navy network research service society staff team "
        "unit university works"
    )
)


def surname_first(name: str) -> str:
    """`DG Williamson` and `D. G. Williamson` as `Williamson DG`. Any other name stays as it is."""
    if not (parts := INITIALS_FIRST.fullmatch(name)) or not parts["initials"].isupper():
        return name
    surname, initials = parts["surname"], re.sub(r"\W", "", parts["initials"])
    short = len(surname) <= max(2, len(initials))
    may_be_initials = short and surname.isupper() and "." not in parts["initials"]
    if may_be_initials or surname.lower() in BODIES:  # WU AB has its surname first already
        return name
    return " ".join(filter(None, (surname, initials, parts["suffix"])))
