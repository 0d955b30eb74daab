"""Table rows to cells keyed by members or bands."""

import re
from typing import Any

from vigente.base import limits
from vigente.base.problems import Label, Span, VigenteError, refusal
from vigente.base.text import say
from vigente.checking.literals import band, cell_value
from vigente.checking.scope import Scope, already_reported
from vigente.core.program import Index, Key
from vigente.core.types import Band, Type
from vigente.syntax.mistakes import BLANK, blank_problem
from vigente.syntax.tree import Row

NO_VALUE = frozenset({"", "-", "–", "—", "−", "‒", "―"})
# A year may be the title of a column.
_PLAIN_VALUE = re.compile(r"(?!(?:19|20)\d\d$)-?\d[\d.,]*\s*%?")


def read_table(
    scope: Scope, rows: list[Row], indexes: tuple[Index, ...], fixed: tuple[str | None, ...], kind: Type
) -> dict[Key, Any]:
    limits.TABLE_CELLS.check(sum(len(row.cells) for row in rows), rows[0].span)
    before = len(scope.catalogue.problems)
    table = _Table(scope, indexes, fixed, kind)
    table.read(rows)
    if blanks := [cell for cell in table.places.values() if cell.text == BLANK]:
        scope.catalogue.problems.append(blank_problem(blanks[0], len(blanks)))
    if len(scope.catalogue.problems) > before:
        raise already_reported()
    return table.cells


def cell_places(
    scope: Scope, rows: list[Row], indexes: tuple[Index, ...], fixed: tuple[str | None, ...], kind: Type
) -> dict[Key, Span]:
    """Where each cell is written, those with no value too."""
    table = _Table(scope, indexes, fixed, kind)
    with scope.catalogue.reporting():
        table.read(rows)
    return table.places


def keys_overlap(some: Key, other: Key) -> bool:
    return all(a.overlaps(b) if isinstance(a, Band) else a == b for a, b in zip(some, other, strict=True))


def _without_empty_last_columns(rows: list[Row]) -> list[Row]:
    """A selection that is pasted may be wider than its table."""
    while all(len(row.cells) > 1 and not row.cells[-1].text for row in rows):
        rows = [Row(row.span, row.cells[:-1]) for row in rows]
    return rows


class _Table:
    def __init__(self, scope: Scope, indexes: tuple[Index, ...], fixed: tuple[str | None, ...], kind: Type) -> None:
        self.scope, self.indexes, self.fixed, self.kind = scope, indexes, fixed, kind
        self.free = [position for position, member in enumerate(fixed) if member is None]
        self.cells: dict[Key, Any] = {}
        self.places: dict[Key, Span] = {}

    def read(self, rows: list[Row]) -> None:
        if not self.free:
            raise refusal("table", say("a table needs an index; give a single value with ="), rows[0].span)
        if len(rows) < 2:
            raise refusal("table", say("a table needs a row of titles and at least one row of values"), rows[0].span)
        rows = _without_empty_last_columns(rows)
        if len(self.free) == 1 and not self.names_members(rows[0].cells[-1], self.free[0]):
            self.read_two_columns(rows)
        else:
            self.read_grid(rows[0], rows[1:])

    def names_members(self, cell: Span, position: int) -> bool:
        of = self.indexes[position].type.of
        return bool(of) and self.scope.catalogue.vocabularies[of].find(cell.text) is not None

    def read_two_columns(self, rows: list[Row]) -> None:
        if len(rows[0].cells) > 2:
            self.read_grid(rows[0], rows[1:])
            return
        first, position = rows[0].cells[0], self.free[0]
        # Without this, a table with no titles would lose its first row.
        has_titles = not (self.names_members(first, position) or self.is_band(first, position))
        has_titles = has_titles and not _PLAIN_VALUE.fullmatch(rows[0].cells[-1].text)
        if has_titles:
            self.require_stated_unit(first, self.indexes[position].type)
            self.require_stated_unit(rows[0].cells[-1], self.kind, is_of_values=True)
        for row in rows[has_titles:]:
            with self.scope.catalogue.reporting():
                self.require_width(row, 2, rows[0])
                self.put({position: self.key(row.cells[0], position)}, row.cells[1])

    def read_grid(self, titles: Row, rows: list[Row]) -> None:
        free, last_title = self.free, titles.cells[-1]
        if len(free) == 2 and self.names_members(last_title, free[0]) and not self.names_members(last_title, free[1]):
            free = free[::-1]
        *down, across = free
        # A pasted row of titles may have lost its empty first cell; a single row may have a label of its own.
        starts_with_member = self.names_members(titles.cells[0], across)
        labels = len(down) or (0 if starts_with_member or self.is_band(titles.cells[0], across) else 1)
        names = titles.cells if starts_with_member else titles.cells[labels:]
        for title in titles.cells[: len(titles.cells) - len(names)]:
            for kind in (self.kind, *(self.indexes[position].type for position in free)):
                self.require_stated_unit(title, kind)
        columns = []
        for name in names:
            with self.scope.catalogue.reporting():
                columns.append(self.key(name, across))
        for row in rows if len(columns) == len(names) else ():
            with self.scope.catalogue.reporting():
                self.require_width(row, labels + len(columns), titles)
                if labels and not down:
                    self.require_stated_unit(row.cells[0], self.kind, is_of_values=True)
                keys = {position: self.key(cell, position) for position, cell in zip(down, row.cells, strict=False)}
                for column, cell in zip(columns, row.cells[labels:], strict=True):
                    with self.scope.catalogue.reporting():
                        self.put(keys | {across: column}, cell)

    def require_stated_unit(self, title: Span, kind: Type, is_of_values: bool = False) -> None:
        """Titles are not read, so one that names another unit than the statement's would mislead."""
        for words in (title.text, *re.findall(r"\((.*)\)", title.text), *re.findall(r"\b(?:en|in) (.*)", title.text)):
            try:
                unit = self.scope.catalogue.manifest.units.parse(words)
            except VigenteError:
                continue
            is_alike = unit.dimensions == kind.unit.dimensions
            differs = unit.factor != kind.unit.factor if is_alike else is_of_values
            if kind.kind == "number" and unit.powers and differs:
                names = {"found": words, "wanted": self.scope.describe(kind)}
                message = say("this title says {found}, but the figures are read as {wanted}", **names)
                hint = say("write the unit of the figures after the name, and the same one in the title")
                raise refusal("unit", message, title, hint=hint)

    def is_band(self, cell: Span, position: int) -> bool:
        return not self.indexes[position].type.of and any(map(str.isdigit, cell.text))

    def require_width(self, row: Row, width: int, titles: Row) -> None:
        if len(row.cells) != width:
            message = say(
                "this row has {found} cells, but the table has {width} columns", found=len(row.cells), width=width
            )
            hint = say("write – where there is no value") if len(row.cells) < width else None
            raise refusal("table", message, row.span, Label(titles.span, say("the row of titles")), hint=hint)

    def key(self, cell: Span, position: int) -> Any:
        kind = self.indexes[position].type
        return self.scope.member(cell.text.strip('"*'), kind.of, cell) if kind.of else band(self.scope, cell, kind)

    def put(self, found: dict[int, Any], cell: Span) -> None:
        key = tuple(found.get(position, member) for position, member in enumerate(self.fixed))
        banded = any(isinstance(part, Band) for part in key)
        if banded:
            limits.TABLE_BANDS.check(len(self.places), cell)
        twin = next((other for other in self.places if keys_overlap(key, other)), None) if banded else key
        if twin in self.places:
            raise refusal(
                "table",
                say("this table gives the same cell twice"),
                cell,
                Label(self.places[twin], say("first given here")),
            )
        self.places[key] = cell
        if cell.text == BLANK:
            return
        if cell.text not in NO_VALUE:
            self.cells[key] = cell_value(self.scope, cell, self.kind)
        elif self.kind.kind in ("times", "list"):
            self.cells[key] = ()
