"""What a `%:` comment says of a predicate.

    %: public about(Document, Term) {Document} {is|is not} about {Term}.

Flags come first, then the arguments' names, then the words for an atom that holds or does not.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole.errors import InputError
from termrole.logic.statements import Place, Text
from termrole.logic.syntax import Predicate

DECLARATION = re.compile(
    r"%:((?: +(?:public|open|kept|inverted|focus|traced|mute|seeks))*)"
    r" +([a-z]\w*)(?:\(([\w, ]+)\))? *(.*)"
)


@dataclass(frozen=True)
class Declaration:
    parameters: tuple[str, ...]
    sentence: str
    public: bool = False  # questions may use it
    open: bool = False  # users' rules may add to it
    kept: bool = False  # worked out at load, and kept in the library
    inverted: bool = False  # kept in the library as bitmaps of its first argument, a document
    focus: bool = False  # holds of few things, and what is joined to it is needed only for them
    traced: bool = False  # a miss is followed into those of its rules whose first condition holds
    mute: bool = False  # a proof leaves it out
    seeks: bool = False  # a label in its head is looked up, and not added to the thesaurus

    @property
    def sorts(self) -> tuple[str, ...]:
        """The last word of each parameter's name: `BroaderTerm` is a `Term`."""
        return tuple(re.split(r"(?=[A-Z])", name)[-1] for name in self.parameters)


def declarations(text: Text) -> Iterator[tuple[Predicate, Declaration]]:
    for number, line in enumerate(
        text.lines if "%:" in text.content else (), 1 + bool(text.preamble)
    ):
        if not line.startswith("%:"):
            continue
        if not (found := DECLARATION.match(line)):
            form = "%: name(Argument, ...) sentence"
            raise InputError(Place(text, number, 1).fault(f'a declaration reads "{form}"'))
        flags, parameters = found[1].split(), tuple(re.findall(r"\w+", found[3] or ""))
        marks = dict.fromkeys([*flags, *(["public"] if "open" in flags else [])], True)
        yield Predicate(found[2], len(parameters)), Declaration(parameters, found[4], **marks)
