"""Table rows written out with their columns aligned."""

from collections.abc import Sequence
from itertools import zip_longest

STEP = "  "
STATEMENT_MARGIN, CLAUSE_MARGIN = STEP, STEP * 2
Grid = list[list[str]]


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """A row of titles that lacks its first cell is moved right, over the columns that it names."""
    lacks_corner = len(rows) > 1 and len(rows[0]) > 0 and all(len(row) == len(rows[0]) + 1 for row in rows[1:])
    full = [["", *rows[0]], *rows[1:]] if lacks_corner else rows
    widths = [max(map(len, column)) for column in zip_longest(*full, fillvalue="")]
    lines = ["|" + "".join(f" {cell:<{width}} |" for cell, width in zip(row, widths, strict=False)) for row in full]
    if lacks_corner:
        lines[0] = " " + lines[0][1:]
    return lines
