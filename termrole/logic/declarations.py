"""What a `%:` comment says of a predicate.

    %: public about(Document, Term) {Document} {is|is not} about {Term}.

Flags come first, then the arguments' names, then the words for an atom that holds or does not.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from termrole.errors import InputError
from termrole.logic.reading import Place, Text
from termrole.logic.syntax import Predicate

DECLARATION = re.compile(r"%:((?: +(?:public|open|kept))*) +([a-z]\w*)(?:\(([\w, ]+)\))? *(.*)")


@dataclass(frozen=True)
class Declaration:
    parameters: tuple[str, ...]
    sentence: str
    public: bool  # questions may use it
    open: bool  # users' rules may add to it
    kept: bool  # worked out at load, and kept in the library

    @property
    def sorts(self) -> tuple[str, ...]:
        """The last word of each parameter's name: `BroaderTerm` is a `Term`."""
        return tuple(re.split(r"(?=[A-Z])", name)[-1] for name in self.parameters)


def declarations(text: Text) -> Iterator[tuple[Predicate, Declaration]]:
    for number, line in enumerate(text.lines, 1 + bool(text.preamble)):
        if not line.startswith("%:"):
            continue
        if not (found := DECLARATION.match(line)):
            form = "%: name(Argument, ...) sentence"
            raise InputError(Place(text, number, 1).fault(f'a declaration reads "{form}"'))
        flags, parameters = found[1].split(), tuple(re.findall(r"\w+", found[3] or ""))
        public = "public" in flags or "open" in flags
        declaration = Declaration(parameters, found[4], public, "open" in flags, "kept" in flags)
        yield Predicate(found[2], len(parameters)), declaration
