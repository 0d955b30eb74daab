"""Between an editor's positions and the engine's offsets.

The editor counts lines, and code units of the text as typed. The engine counts code points of the text as
`source_of` leaves it: with plain line ends, composed accents and no invisible marks.
"""

import re
from bisect import bisect_right
from collections.abc import Callable
from itertools import accumulate

from lsprotocol import types

from vigente.base.spelling import source_of

_CODE_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}


class Document:
    def __init__(self, name: str, typed: str, encoding: str = "utf-16") -> None:
        self._lines = re.split(r"\r\n|\r|\n", typed)
        self.source = source_of(name, typed)
        self.line_end = "\r\n" if "\r\n" in typed else "\n"
        self._starts = [0, *accumulate(len(line) + 1 for line in self.source.text.split("\n"))]
        self._codec, self._unit_bytes = _CODE_UNITS[encoding]

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self._lines):
            return len(self.source.text)
        line = self._lines[position.line]
        count = _longest_prefix(line, position.character, self._code_units)
        return self._starts[position.line] + _plain_length(line[:count])

    def position(self, offset: int) -> types.Position:
        number = min(bisect_right(self._starts, offset), len(self._lines)) - 1
        line = self._lines[number]
        count = _longest_prefix(line, offset - self._starts[number], _plain_length)
        return types.Position(number, self._code_units(line[:count]))

    def range(self, start: int, end: int) -> types.Range:
        return types.Range(self.position(start), self.position(end))

    def _code_units(self, text: str) -> int:
        return len(text.encode(self._codec, errors="surrogatepass")) // self._unit_bytes


def _plain_length(text: str) -> int:
    return len(source_of("", text).text)


def _longest_prefix(line: str, most: int, measure: Callable[[str], int]) -> int:
    return bisect_right(range(len(line) + 1), most, key=lambda count: measure(line[:count])) - 1
