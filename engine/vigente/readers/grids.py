"""Rows of cells, whatever they were saved as, and how a fault in one is reported."""

import csv
import io
import re
from collections import Counter
from dataclasses import dataclass

from vigente.base import limits
from vigente.base.problems import Problem, Source, Span, VigenteError, problem, refusal
from vigente.base.text import Text, say, verbatim
from vigente.readers.unpacking import Budget

FAULTS_SHOWN = 10
_SEPARATORS = ";\t|,"


class Stored(str):
    """A number that its file stores as a number, so that its point is surely a decimal point."""

    __slots__ = ()


@dataclass
class Grid:
    """`numbers` has each row's line, spreadsheet row or JSON record. `separator` is set for text alone."""

    name: str
    rows: list[list[str]]
    numbers: list[int]
    source: Source | None = None
    separator: str = ""
    sheet: str = ""
    is_json: bool = False

    @property
    def title(self) -> Text:
        return say("{name}, sheet {sheet}", name=self.name, sheet=self.sheet) if self.sheet else verbatim(self.name)

    def place(self, row: int) -> Text:
        number = self.numbers[row]
        if self.is_json:
            return say("{name}, record {number}", name=self.name, number=number)
        if self.source:
            return say("{name}, line {number}", name=self.name, number=number)
        return say("{name}, row {number}", name=self.title, number=number)

    def span(self, row: int) -> Span | None:
        return self.source.line(self.numbers[row]) if self.source else None

    def fault(self, row: int, code: str, message: Text, hint: Text | None = None) -> Problem:
        return problem(code, say("{place}: {fault}", place=self.place(row), fault=message), self.span(row), hint=hint)

    def refusal(self, code: str, message: Text, hint: Text | None = None) -> VigenteError:
        return refusal(code, say("{place}: {fault}", place=self.title, fault=message), hint=hint)


class Faults:
    """Gathers the faults of many rows, to show the first few and count the rest."""

    def __init__(self) -> None:
        self._shown: list[Problem] = []
        self._count = 0

    def wants_more(self) -> bool:
        """Count a fault, and say whether to `keep` its problem, which is costly to build."""
        self._count += 1
        return self._count <= FAULTS_SHOWN

    def keep(self, fault: Problem) -> None:
        self._shown.append(fault)

    def add(self, grid: Grid, row: int, code: str, message: Text, hint: Text | None = None) -> None:
        if self.wants_more():
            self.keep(grid.fault(row, code, message, hint))

    def raise_any(self) -> None:
        if self._count > FAULTS_SHOWN:
            more = say("and {count} more rows with faults", count=self._count - FAULTS_SHOWN)
            raise VigenteError([*self._shown, problem(self._shown[-1].code, more)])
        if self._shown:
            raise VigenteError(self._shown)


def separators_of(text: str) -> list[str]:
    """Those that the text may use, likeliest first."""
    if declared := re.match(r'"?sep=([^\n"])"?\n', text):
        return [declared[1]]
    lines = [line for line in text[:30_000].split("\n")[:80] if line.strip()]
    share = Counter(mark for line in lines for mark in _SEPARATORS if mark in line)
    # A comma may be a decimal mark, so the others go first when most lines have them.
    usual = [mark for mark in _SEPARATORS if share[mark] * 2 > len(lines)]
    spaces = [" "] if usual in ([], [","]) else []
    return usual + [mark for mark in _SEPARATORS if share[mark] and mark not in usual] + spaces


def text_grid(name: str, text: str, separator: str, budget: Budget) -> Grid:
    budget.spend(limits.SERIES_ROWS, text.count("\n"), name)
    budget.spend(limits.SERIES_CELLS, text.count(separator), name)
    grid = Grid(name, [], [], Source(name, text), separator)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for row in reader:
            if len(row) == 1 and separator in row[0]:  # a spreadsheet saved the whole line as one quoted cell
                row = next(csv.reader([row[0].replace("\n", " ")], delimiter=separator))
            cells = [cell.strip() for cell in row]
            if any(cells):
                grid.rows.append(cells)
                grid.numbers.append(line)
            line = reader.line_num + 1
    except csv.Error:
        grid.numbers.append(line)
        raise VigenteError(
            [grid.fault(-1, "file-row", say("a cell is too long, or its quote is never closed"))]
        ) from None
    return grid
