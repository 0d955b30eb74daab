"""Reads a table as a web page, a spreadsheet, a word processor or a PDF leaves it on the clipboard."""

import csv
import re

from vigente.base.numbers import FIGURE
from vigente.base.problems import refusal
from vigente.base.spelling import folded
from vigente.base.text import say
from vigente.checking.tables import NO_VALUE
from vigente.editing.grids import Grid
from vigente.syntax.mistakes import BLANK

DASH = "–"
_VALUE = re.compile(rf"{FIGURE}(?:\s*(?:[%€$£]|\S*/).*)?")
_RULER = re.compile(r"[\s|:+]*-{3,}[-\s|:+]*")


def is_value(cell: str) -> bool:
    return cell in NO_VALUE or cell == BLANK or _VALUE.fullmatch(cell) is not None


def read_clipboard(text: str, present: Grid) -> Grid:
    """The row of titles and the rows of values. `present` is the table that they will replace, if there is one.

    No figure is changed or moved to another column: a row that does not fit is left for the checker to point at.
    """
    rows = _split(text, present)
    if rows and all(len(row) == 1 for row in rows):
        rows = _from_single_cells([row[0] for row in rows], present)
    while rows and all(not row[0] for row in rows):
        rows = [row[1:] for row in rows]
    first = next((position for position, row in enumerate(rows) if _holds_values(row, present)), None)
    if first is None:  # A table of words or times: its titles are its first row with several cells.
        first = next((position + 1 for position, row in enumerate(rows) if _filled(row) > 1), len(rows))
    above, body = rows[:first], rows[first:]
    while body and _filled(body[-1]) == 1 and _is_footnote(body[-1][0], present):
        body.pop()
    if not body:
        hint = say("copy the whole table, with its row of titles")
        raise refusal("paste", say("what was pasted does not look like a table"), hint=hint)
    titles = _titles(above, max(map(len, map(_trimmed, body))), present)
    if titles is None:
        titles, body = _under_present_titles(body, present)
    # The law may put a column that says the same in every row before the one with the labels.
    has_extra = present and len(titles) == len(present[0]) + 1 and folded(titles[1]) == folded(present[0][0])
    if has_extra and len({row[0] for row in body}) == 1 and all(len(row) > 2 for row in body):
        titles, body = titles[1:], [row[1:] for row in body]
    return [titles, *(_fitted(row, titles, present) for row in body)]


def _split(text: str, present: Grid) -> Grid:
    lines = [line for line in text.split("\n") if line.strip() and not _RULER.fullmatch(line)]
    if any("|" in line for line in lines):
        rows = [line.strip().removeprefix("|").removesuffix("|").split("|") for line in lines]
    elif any("\t" in line.strip() for line in lines):
        try:  # A spreadsheet puts quotes around a cell that holds a line break.
            rows = list(csv.reader((f"{line}\n" for line in lines), delimiter="\t", strict=True))
        except csv.Error:
            rows = [line.split("\t") for line in lines]
    else:
        rows = [_split_at_spaces(line.strip(), present) for line in lines]
    cleaned = [[_cleaned(cell) for cell in row] for row in rows]
    return [row for row in cleaned if any(row)]


def _split_at_spaces(line: str, present: Grid) -> list[str]:
    columns = present[0][1:] if present else []
    if len(columns) > 1 and folded(line).endswith(folded("".join(columns))):
        return present[0]
    if len(cells := re.split(r" {2,}", line)) > 1:
        return cells
    if len(numbered := re.findall(r"[^\W\d]+ ?\d+\b(?![.,]\d)", line)) > 1 and line.endswith(" ".join(numbered)):
        return numbered
    words = line.split()
    labels = next((count for count in range(len(words), 0, -1) if not is_value(words[count - 1])), 1)
    values = words[labels:]
    has_decimals = any(re.search(r"\d[.,]\d", value) for value in values)
    return [" ".join(words[:labels]), *values] if len(values) > 1 and has_decimals else [line]


def _cleaned(cell: str) -> str:
    cell = " ".join(cell.replace("<br>", " ").split())
    if cell.startswith("#"):  # A spreadsheet's error, or a column too narrow to show its figure.
        return BLANK
    return re.sub(r"^\*\*(.*)\*\*$", r"\1", cell).replace("#", "")


def _from_single_cells(cells: list[str], present: Grid) -> Grid:
    """With one cell to a line, empty cells leave no trace, so rows are told apart by their labels."""
    known = {folded(row[0]) for row in present[1:]}

    def is_label(cell: str) -> bool:
        return folded(cell) in known or not is_value(cell)

    starts = [position for position, cell in enumerate(cells[:-1]) if is_value(cells[position + 1])]
    labelled = [position for position in starts if folded(cells[position]) in known]
    start = next(iter(labelled or (position for position in starts if not cells[position + 1].isdigit())), None)
    if start is None:
        return []
    body, width = cells[start:], len(present[-1]) if present else 0
    rows = [body[position : position + width] for position in range(0, len(body), width)] if width else []
    if not rows or not all(len(row) == width and is_label(row[0]) and all(map(is_value, row[1:])) for row in rows):
        rows = []
        for cell in body:
            counts_on = bool(rows) and cell.isdigit() and rows[-1][0].isdigit() and cell == str(len(rows) + 1)
            if not rows or is_label(cell) or counts_on:
                rows.append([])
            rows[-1].append(cell)
    titles = _last_titles(cells[:start], max(map(len, rows)) - 1, present)
    return [["", *titles], *rows] if titles else rows


def _last_titles(cells: list[str], at_least: int, present: Grid) -> list[str]:
    """A column that is empty in every row still has its title, so there may be more titles than values in a row."""
    if not 0 < at_least <= len(cells):
        return []
    known = {folded(cell) for cell in present[0][1:]} if present else set()
    first, pattern = len(cells) - at_least, re.sub(r"\d+", "0", cells[-1])
    while first and (folded(cells[first - 1]) in known or re.sub(r"\d+", "0", cells[first - 1]) == pattern):
        first -= 1
    return cells[first:]


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def _trimmed(row: list[str]) -> list[str]:
    return row[: max((position + 1 for position, cell in enumerate(row) if cell), default=0)]


def _holds_values(row: list[str], present: Grid) -> bool:
    cells = [cell for cell in row[1:] if cell]
    titles = {folded(cell) for cell in present[0]} if present else set()
    counts_columns = len(cells) > 1 and cells == [str(number + 1) for number in range(len(cells))]
    if counts_columns or all(folded(cell) in titles for cell in cells):
        return False
    return is_value(cells[-1])


def _is_footnote(cell: str, present: Grid) -> bool:
    return not is_value(cell) and all(folded(cell) != folded(row[0]) for row in present) and len(cell.split()) > 2


def _titles(above: Grid, width: int, present: Grid) -> list[str] | None:
    """The lowest row that names the columns. A merged cell above it may have taken its first cell."""
    for row in reversed(above):
        row, names = _trimmed(row), [cell for cell in row if cell]
        is_units = len(names) > 1 and len(set(names[1:])) == 1 and len(names) > 2
        if len(row) >= width - 1 and (len(names) > 1 or width == 2) and not is_units:
            corner = present[0][0] if present and len(present[0]) == len(present[-1]) else ""
            columns = {folded(cell) for cell in present[0][1:]} if present else set()
            has_corner = len(row) >= width and folded(row[0]) not in columns
            return [row[0] or corner, *row[1:]] if has_corner else [corner, *row]
    return None


def _under_present_titles(body: Grid, present: Grid) -> tuple[list[str], Grid]:
    """For rows that were copied without titles, or values without titles and labels."""
    width = max(map(len, body))
    labels = {folded(row[0]) for row in present[1:]}
    is_labelled = all(folded(row[0]) in labels or not is_value(row[0]) for row in body)
    if present and is_labelled and max(map(len, map(_trimmed, body))) <= len(present[-1]) <= width:
        return present[0], body
    if present and not is_labelled and (len(body), width) == (len(present) - 1, len(present[-1]) - 1):
        return present[0], [[old[0], *row] for old, row in zip(present[1:], body, strict=True)]
    hint = say("copy the whole table, with its row of titles")
    raise refusal("paste", say("the pasted rows have no titles, and do not fit those of this table"), hint=hint)


def _fitted(row: list[str], titles: list[str], present: Grid) -> list[str]:
    """A short row is filled out only where the present table has no values in the same last columns."""
    width = max(len(titles), len(present[-1]) if present and titles is present[0] else 0)
    row = row[: max(width, len(_trimmed(row)))]
    old = next((old for old in present[1:] if folded(old[0]) == folded(row[0])), [])
    same_columns = bool(present) and [*map(folded, titles[1:])] == [*map(folded, present[0][1:])]
    if same_columns and len(old) == width and all(cell in NO_VALUE for cell in old[len(row) :]):
        row += [DASH] * (width - len(row))
    return [row[0], *(cell or DASH for cell in row[1:])]
