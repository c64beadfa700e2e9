"""Collect translated rules, each with the place in the original that it came from."""

from termrole.logic.statements import Text


class RuleWriter:
    def __init__(self, original: Text) -> None:
        self._original = original
        self._lines: list[str] = []
        self._origins: list[tuple[int, int]] = []

    def write(self, line: int, column: int, *lines: str) -> None:
        self._lines += lines
        self._origins += [(line, column)] * len(lines)

    def text(self) -> Text:
        content = "\n".join(self._lines)
        return Text(
            self._original.name, content, original=self._original, origins=tuple(self._origins)
        )
