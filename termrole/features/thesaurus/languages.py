"""The labels that stand for the concepts in one language."""

from termrole.errors import InputError
from termrole.features.thesaurus.interface import LABEL_LANGUAGE, LANGUAGE_FIT, TRANSLATED
from termrole.reasoner.knowledge import Knowledge


def in_language(knowledge: Knowledge, language: str | None) -> tuple[Knowledge, str]:
    """Also the language that needs no tag. For `en-gb`, `en` will do, and then `en-us` or none."""
    tags = sorted(str(tag) for (tag,) in knowledge.rows(LABEL_LANGUAGE))
    if language is None:
        return knowledge, min(tags, key=lambda tag: not tag.startswith("en"), default="")
    wanted = language.strip().lower().replace("_", "-")
    base = wanted.partition("-")[0]
    fits = {
        tag: [wanted, base, tag.lower()].index(tag.lower())
        for tag in tags
        if tag.lower().partition("-")[0] == base
    }
    if not fits:
        known = f"the languages are {', '.join(tags)}" if tags else "no label has a language"
        raise InputError(f'there are no labels in "{language}"; {known}')
    home = min(fits, key=fits.__getitem__)
    return knowledge.given(LANGUAGE_FIT(tag, fit) for tag, fit in (fits | {"": 3}).items()), home


def translations(knowledge: Knowledge) -> dict[str, str]:
    """By name, in the language that the knowledge is in."""
    return {
        str(name): str(label) for name, label in sorted(knowledge.rows(TRANSLATED), reverse=True)
    }


def labels_in(knowledge: Knowledge, language: str | None) -> dict[str, str]:
    """By name. A concept that is left out is shown by its name."""
    return {} if language is None else translations(in_language(knowledge, language)[0])
