"""What a `%:` comment says of a predicate.

    %: public about(Document, Term) {Document} {is|is not} about {Term}.

Flags come first, then the arguments' names, then the words for an atom that holds or does not.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from termrole.errors import InputError
from termrole.logic.statements import Place, Text
from termrole.logic.syntax import Predicate

FLAGS = ("public", "open", "traced", "mute", "seeks")
IGNORED_FLAGS = ("kept", "inverted", "focus")  # they change no answer; see rules/storage.lp
DECLARATION = re.compile(
    rf"%:((?: +(?:{'|'.join(FLAGS + IGNORED_FLAGS)}))*)"
    r" +([a-z]\w*)(?:\(([\w, ]+)\))? *(.*)"
)


@dataclass(frozen=True)
class Declaration:
    """A predicate's parameters, the sentence that describes it, and its flags."""

    parameters: tuple[str, ...]
    sentence: str
    public: bool = False  # questions may use it
    open: bool = False  # users' rules may add to it
    traced: bool = False  # a miss is followed into those of its rules whose first condition holds
    mute: bool = False  # a proof leaves it out
    seeks: bool = False  # a label in its head is looked up, and not added to the thesaurus

    @cached_property
    def sorts(self) -> tuple[str, ...]:
        """The last word of each parameter's name: `BroaderTerm` is a `Term`."""
        return tuple(re.split(r"(?=[A-Z])", name)[-1] for name in self.parameters)


def declarations(text: Text) -> Iterator[tuple[Predicate, Declaration]]:
    """Each predicate that a text declares in a `%:` line, with its declaration."""
    if "%:" not in text.content:
        return
    for number, line in enumerate(text.lines, 1 + bool(text.preamble)):
        if not line.startswith("%:"):
            continue
        if not (found := DECLARATION.match(line)):
            form = "%: name(Argument, ...) sentence"
            raise InputError(Place(text, number, 1).fault(f'a declaration reads "{form}"'))
        flags, parameters = set(found[1].split()), tuple(re.findall(r"\w+", found[3] or ""))
        marks = {flag: flag in flags for flag in FLAGS}
        marks["public"] |= marks["open"]
        yield Predicate(found[2], len(parameters)), Declaration(parameters, found[4], **marks)
