"""Numbers as files write them. A column's decimal mark is settled from evidence, or not at all."""

import re
import unicodedata
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from vigente.base import limits
from vigente.readers.grids import Stored
from vigente.readers.words import DASHES

NO_VALUE = frozenset(
    ("", "-", "--", "–", "—", "n/a", "N/A", "#N/A", "#N/D", "NA", "NaN", "nan", "null", "NULL", "None")
)
_FIGURE = re.compile(r"([-+]?)([0-9.,]*[0-9][.,]?)(?:[eE]([-+]?[0-9]{1,3}))?\s*([^\W\d_].*|[€%].*)?")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])[ '’](?=[0-9]{3}(?![0-9]))")
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(?:\{mark}[0-9]{{3}})+") for mark in ".,"}
OTHER_MARK = {".": ",", ",": "."}


class Figure(NamedTuple):
    """What a cell is worth under each decimal mark that it allows, and the unit written after it."""

    by_mark: dict[str, Fraction]
    unit: str = ""
    stored: bool = False

    @property
    def doubtful(self) -> bool:
        return len(self.by_mark) == 2 and self.by_mark["."] != self.by_mark[","]


def figure_of(cell: str) -> Figure | None:
    if len(cell) > limits.DIGITS.most:
        return None
    if cell.isascii() and cell.isdigit():
        return Figure(dict.fromkeys(".,", Fraction(int(cell))))
    text = unicodedata.normalize("NFKC", cell).translate(DASHES).lstrip("'=").strip('"')
    match = _FIGURE.fullmatch(_SPACED_THOUSANDS.sub("", text))
    if not match or abs(exponent := int(match[3] or 0)) > limits.EXPONENT.most:
        return None
    stored = isinstance(cell, Stored)
    by_mark = {}
    for mark in "." if stored else ".,":
        integer, _, decimals = match[2].partition(mark)
        if not match[3] and _GROUPED[OTHER_MARK[mark]].fullmatch(integer):
            integer = integer.replace(OTHER_MARK[mark], "")
        if (integer + decimals).isdigit():
            digits, scale = int(match[1] + integer + decimals), exponent - len(decimals)
            by_mark[mark] = Fraction(digits * 10**scale) if scale >= 0 else Fraction(digits, 10**-scale)
    return Figure(by_mark, match[4] or "", stored) if by_mark else None


@lru_cache(maxsize=4096)
def whole(cell: str) -> str:
    """A code or a count as plain digits, where a spreadsheet made `8741.0` or `1E+00` of it. Other text is kept."""
    figure = None if cell.isascii() and cell.isdigit() else figure_of(cell)
    values = (
        {value for value in figure.by_mark.values() if value.denominator == 1} if figure and not figure.unit else ()
    )
    return str(min(values)) if values else cell


def marks_shown(figures: Iterable[Figure | None]) -> set[str]:
    """The decimal marks that some figure proves, as `0,172` and `1.234,5` do and `1.234` does not."""
    return {next(iter(f.by_mark)) for f in figures if f and len(f.by_mark) == 1 and not f.stored}
