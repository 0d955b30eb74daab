"""The cells of a table, read as a case file's values are. Plain numbers in bulk; anything else once for each text."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from math import ceil, floor, lcm
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from vigente.base.documents import Item
from vigente.base.problems import Problem, VigenteError, refusal
from vigente.base.text import say
from vigente.batch.arrays import PLAIN_DIGITS, POWERS_OF_TEN, Figures, as_text, coded, figures_of
from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios
from vigente.batch.columns.lanes import LARGEST, Array, Space, by_row
from vigente.batch.columns.moments import FIRST_DAY, LAST_DAY, UNIX_EPOCH
from vigente.batch.headers import DATE, Column
from vigente.core.program import Definition, Program
from vigente.readers.case_spelling import Spelling
from vigente.readers.case_values import ValueReader

# Stands, among a column's options, for the cells whose figure was read in bulk.
PLAIN = object()
_EVIDENCE_ROWS, _EVIDENCE_TEXTS = 2**15, 400
_MOST_DAYS_APART = 4000
# More decimals than these would make the integers of every other row long too.
_USUAL_PLACES, _USUAL_DIGITS = 7, 10**12
_BARE = re.compile(r"[-+−–]?[0-9.,]+(?:[eE][-+]?[0-9]+)?")


class Refused(NamedTuple):
    problems: tuple[Problem, ...]


class Cells(NamedTuple):
    """Each row's code, or one for all, leads to an option: a value, None for an empty cell, Refused or PLAIN."""

    codes: Any
    options: list[Any]
    figures: Figures | None = None
    factor: Fraction = ratios.ONE
    # Of the figures' digits, if they are known.
    ends: tuple[int, int] | None = None

    def rows_where(self, holds: Iterable[bool]) -> Any:
        """From a truth for each option. A plain truth if all the rows agree."""
        truths = np.fromiter(holds, bool)
        if isinstance(self.codes, int) or truths.all() or not truths.any():
            return bool(truths[self.codes if isinstance(self.codes, int) else 0])
        found = self.codes == int(truths.argmax()) if np.count_nonzero(truths) == 1 else truths.take(self.codes)
        return found if 0 < np.count_nonzero(found) < len(found) else bool(found[0])

    def value(self, row: int) -> Any:
        option = self.options[self.codes if isinstance(self.codes, int) else self.codes[row]]
        if option is not PLAIN or self.figures is None:
            return option
        digits, places, _ = self.figures
        return Fraction(int(digits[row]), 10 ** int(places if isinstance(places, int) else places[row])) * self.factor

    def unusual(self) -> Any:
        """The rows that would force long integers on the rest."""
        if self.figures is None:
            return False
        digits, places, _ = self.figures
        found = self.rows_where(isinstance(option, Fraction) for option in self.options)
        if not isinstance(places, int) and places.max() > _USUAL_PLACES:
            found = found | (places > _USUAL_PLACES)
        if isinstance(places, int) and places > _USUAL_PLACES:
            return found
        return found | (digits > _USUAL_DIGITS) if digits.itemsize > 4 and digits.max() > _USUAL_DIGITS else found

    def quantities(self, space: Space, rows: Any) -> Any:
        assert self.figures is not None
        digits, places, _ = self.figures
        numerator = by_row(space, digits[rows], self.ends if space.rows == len(digits) else None)
        if not isinstance(places, int):
            shifts, places = places[rows], int(places[rows].max())
            if shifts.min() < places:
                numerator = ints.settled(ints.multiply(numerator, by_row(space, POWERS_OF_TEN.take(places - shifts))))
        value = ratios.ratio(numerator, 1, self.factor / 10**places)
        others = [option if isinstance(option, Fraction) else ratios.ZERO for option in self.options]
        if not any(others):
            return value
        common = lcm(*(other.denominator for other in others))
        numerators = ints.exact_array([int(other * common) for other in others])
        found = (
            int(numerators[self.codes]) if isinstance(self.codes, int) else by_row(space, numerators[self.codes[rows]])
        )
        return ratios.add(value, ratios.ratio(found, 1, Fraction(1, common)))


def spelling_of(program: Program, columns: list[Column], head: pl.DataFrame, stated: Spelling, usual: str) -> Spelling:
    """How the top of a table writes numbers and dates. A stray cell does not outweigh the rest.

    `usual` is the style of numbers that the file's separator suggests, if any.
    """
    styles, orders = Counter[str](), Counter[str]()
    for column in columns:
        kind, cells = _kind(program, column), head[column.header].head(_EVIDENCE_ROWS)
        if kind in ("number", "date", "period") and not (cells.dtype.is_numeric() or cells.dtype.is_temporal()):
            counts = as_text(cells).drop_nulls().str.strip_chars().alias("text").value_counts()
            if kind == "number":
                counts = counts.filter(pl.col("text").str.contains("[.,]"))
                counts = counts.sort(pl.col("text").str.contains(r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}\b"), "text")
            else:
                counts = counts.filter(~pl.col("text").str.contains("^[0-9]{4}-")).sort("text", descending=True)
            for text, count in counts.gather_every(len(counts) // _EVIDENCE_TEXTS + 1).iter_rows():
                seen, weight = Spelling().seeing([text]), count * (len(counts) // _EVIDENCE_TEXTS + 1)
                styles.update(dict.fromkeys(seen.number_styles, weight))
                orders.update(dict.fromkeys(seen.date_orders, weight))
    shown = [frozenset(name for name, count in seen.items() if count * 20 > seen.total()) for seen in (styles, orders)]
    numbers = shown[0] or frozenset([usual] if usual else [])
    return stated._replace(
        number_styles=numbers, date_orders=shown[1] or frozenset(["day-first"] if usual == "es" else [])
    )


def _kind(program: Program, column: Column) -> str:
    return "date" if column.key == DATE else program.definitions[column.key].type.kind


def require_units(program: Program, columns: list[Column], head: pl.DataFrame) -> None:
    """A column of bare numbers under a header with no unit is a fault of the table, not of each row."""
    problems: list[Problem] = []
    for column in (column for column in columns if _kind(program, column) == "number" and not column.unit):
        definition, texts = program.definitions[column.key], as_text(head[column.header].drop_nulls().head(100))
        bare = texts.drop_nulls().str.strip_chars().str.contains(f"^{_BARE.pattern}$").all()
        if definition.type.unit.powers and bare and texts.str.contains("[1-9]").any():
            hint = say("write {text} {unit}", text=column.header, unit=f"[{definition.type.unit.spelt()}]")
            problems += refusal("unit", say("{name} needs a unit", name=column.header), hint=hint).problems
    if problems:
        raise VigenteError(problems)


class CellReader:
    def __init__(self, program: Program, spelling: Spelling) -> None:
        self.program, self.spelling = program, spelling
        self.reader = ValueReader(program, spelling, None)

    def read(self, column: Column, cells: pl.Series) -> Cells:
        kind = _kind(self.program, column)
        if kind == "number":
            return self.numbers(column, self.program.definitions[column.key], cells)
        if kind in ("date", "period") and cells.dtype == pl.Date and not cells.has_nulls():
            days = cells.to_physical().to_numpy()
            low, high = int(days.min()), int(days.max())
            if high - low < _MOST_DAYS_APART and FIRST_DAY <= low + UNIX_EPOCH <= LAST_DAY - _MOST_DAYS_APART:
                options = [date.fromordinal(day + UNIX_EPOCH) for day in range(low, high + 1)]
                codes = np.subtract(days, low, np.empty(len(days), np.uint16), casting="unsafe") if low < high else 0
                return Cells(codes, options)
        codes, texts = coded(cells)
        return Cells(codes, [self.value(column, text, self.reader) for text in texts])

    def value(self, column: Column, text: str | None, reader: ValueReader) -> Any:
        text = (text or "").strip()
        if not text:
            return None
        try:
            if column.key == DATE or column.end:
                return self.spelling.date(text, None)
            definition = self.program.definitions[column.key]
            name = definition.name + (f"[{', '.join(column.cell)}]" if column.cell else "")
            if definition.type.kind == "list":
                return reader.scalar(
                    definition, name, Item([Item(word) for word in re.split("[,;]", text.strip("{}[]"))])
                )
            with_unit = column.unit not in ("", "number") and _BARE.fullmatch(text)
            return reader.scalar(definition, name, Item(f"{text} {column.unit}" if with_unit else text))
        except VigenteError as error:
            return Refused(tuple(_in_column(problem, column) for problem in error.problems))

    def numbers(self, column: Column, definition: Definition, cells: pl.Series) -> Cells:
        stored = cells.dtype.is_numeric()
        reader = ValueReader(self.program, Spelling("en"), None) if stored else self.reader
        mark = "," if (reader.spelling.numbers or "".join(reader.spelling.number_styles)) == "es" else "."
        unit, bare = (column.unit, cells) if stored else self.without_unit(column, definition, as_text(cells))
        digits, places, unread = figures_of(bare, mark)
        factor = self.program.manifest.units.parse(unit or "number").factor
        doubtful = [] if unread is None else [unread]
        if not unit and definition.type.unit.powers:
            doubtful.append(digits != 0)
        if not _reads_as_decimals(reader.spelling, f"1{mark}001 {unit}".strip()):
            doubtful.append(np.broadcast_to(places == 3, digits.shape))
        ends = int(digits.min()), int(digits.max())
        doubtful += _out_of_bounds(definition, digits, ends, places, factor)
        if not any(marks.any() for marks in doubtful):
            return Cells(0, [PLAIN], Figures(digits, places, None), factor, ends)
        unread = np.logical_or.reduce(doubtful)
        rows, codes = np.flatnonzero(unread), np.zeros(len(digits), np.uint32)
        found, texts = coded(cells.gather(rows))
        codes[rows] = found + 1
        options = [PLAIN, *(self.value(column, text, reader) for text in texts)]
        places = places if isinstance(places, int) else places * ~unread
        return Cells(codes, options, Figures(digits * ~unread, places, None), factor)

    def without_unit(self, column: Column, definition: Definition, cells: pl.Series) -> tuple[str, pl.Series]:
        """Where the first cell has spaces or a unit, so will the rest. Those that do not are read one by one."""
        first = next((text for text in cells.head(1000) if text), "")
        written = re.fullmatch(r"\s*-?[0-9.,]*[0-9]( ?[^\s\deE.,].*?|)\s*", first)
        if not written or not (written[1] or first != first.strip()):
            return column.unit, cells
        cells, unit = cells.str.strip_chars(), written[1].strip()
        try:
            if not unit or self.program.manifest.units.parse(unit).dimensions != definition.type.unit.dimensions:
                return column.unit, cells
        except VigenteError:
            return column.unit, cells
        return unit, pl.select(
            pl.when(cells.str.ends_with(written[1])).then(cells.str.strip_suffix(written[1]))
        ).to_series()


def _reads_as_decimals(spelling: Spelling, text: str) -> bool:
    try:
        return spelling.quantity(text, None)[0] < 2
    except VigenteError:
        return False


def _out_of_bounds(
    definition: Definition, digits: Array, ends: tuple[int, int], places: Any, factor: Fraction
) -> list[Array]:
    found = []
    for bound, whole, beyond in ((definition.at_least, ceil, np.less), (definition.at_most, floor, np.greater)):
        if bound is not None and (bound or beyond(ends, 0).any()):
            limits = [max(min(whole(bound / factor * 10**n), LARGEST), -LARGEST) for n in range(PLAIN_DIGITS + 1)]
            found.append(beyond(digits, np.array(limits)[places]))
    return found


def _in_column(problem: Problem, column: Column) -> Problem:
    hint = problem.hint
    if problem.code == "ambiguous":
        hint = say("pass --numbers es or en, or --dates day-first or month-first")
    return problem._replace(
        message=say("column {column}: {fault}", column=column.header, fault=problem.message), hint=hint
    )
