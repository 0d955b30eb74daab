"""The rows of a partition: their cells as cases, and their results as a table."""

from collections.abc import Mapping
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from vigente.base.days import Period
from vigente.base.problems import VigenteError, problem
from vigente.base.text import Text, say
from vigente.batch.amounts import Amounts
from vigente.batch.arrays import combinations, groups
from vigente.batch.cells import CellReader, Cells, Refused
from vigente.batch.columns import values
from vigente.batch.columns.lanes import Array, Space, by_row, keyed
from vigente.batch.columns.names import Cases, GivenSeries
from vigente.batch.decimals import DECIMAL_DIGITS
from vigente.batch.doubts import Tally, in_general
from vigente.batch.headers import DATE, PERIOD_ENDS, Column
from vigente.batch.outputs import ERROR, ID, Outputs, error_text
from vigente.batch.series import ABSENT, SeriesOfRows
from vigente.batch.threads import side_by_side
from vigente.core.case import Case, Options, Supplied
from vigente.core.program import Key, Program
from vigente.diff.law import Law
from vigente.diff.pricing import ChosenTimelines, price
from vigente.evaluate.doubts import Doubt, doubts_of
from vigente.evaluate.names import ALWAYS
from vigente.evaluate.precedence import Timelines
from vigente.evaluate.run import run_calculation
from vigente.readers.case_spelling import Spelling


class Job(NamedTuple):
    """What every partition of a batch shares, but for the rules. With `law_on`, that day's law holds on every day."""

    calculation: str
    id_header: str
    columns: list[Column]
    spelling: Spelling
    options: Options
    lang: str
    law_on: date | None = None


class Partition(NamedTuple):
    frame: pl.DataFrame
    faults: Mapping[int, Text]
    series: Mapping[str, SeriesOfRows]


def no_readings(name: str) -> Text:
    return say("{name} has no readings under this id", name=name)


class Rows:
    """The cells of a partition, and its results so far."""

    def __init__(self, program: Program, job: Job, partition: Partition) -> None:
        self.program, self.job, self.partition, self.count = program, job, partition, len(partition.frame)
        self.calculation = program.calculations[job.calculation]
        self.outputs, self.law = Outputs(program, self.calculation), Law(program, job.law_on, job.options.known_on)
        self.timelines = ChosenTimelines(lambda _: self.law) if job.law_on else Timelines(job.options.known_on)
        reader = CellReader(program, job.spelling)
        given = {column: partition.frame[column.header] for column in job.columns if self.count}
        self.cells = dict(zip(given, side_by_side(lambda pair: reader.read(*pair), given.items()), strict=True))
        self.amounts = Amounts(self.outputs.amounts, self.count, self.outputs.places)
        self.texts: dict[str, dict[int, str]] = {name: {} for name in self.outputs.values}
        self.errors: dict[str, int] = {}
        self.error_of_row = np.zeros(self.count, np.int32)
        self.tally, self.alone = Tally(), 0

    def in_groups(self) -> list[Array | None]:
        """The readable rows, by the cells that they give. None stands for all the rows."""
        self.refuse_unreadable()
        traits = [cells.rows_where(option is None for option in cells.options) for cells in self.cells.values()]
        unusual: Any = False
        for cells in self.cells.values():
            unusual = unusual | cells.unusual()
        traits += [unusual, *(series.curves == ABSENT for series in self.partition.series.values())]
        traits += [self.error_of_row > 0] if self.errors else []
        columns = [(trait, 2) for trait in traits if isinstance(trait, np.ndarray)]
        kinds = (series.kinds for series in self.partition.series.values())
        columns += [(kind, int(kind.max()) + 1) for kind in kinds if isinstance(kind, np.ndarray)]
        combined, examples = combinations(columns)
        found = [None] if combined is None else groups(combined, len(examples))
        return [group for group, example in zip(found, examples, strict=True) if not self.error_of_row[example]]

    def refuse_unreadable(self) -> None:
        faulty = {
            column: cells.rows_where(isinstance(o, Refused) for o in cells.options)
            for column, cells in self.cells.items()
        }
        marks = [mark for mark in faulty.values() if mark is not False]
        ends = {column: cells for column, cells in self.cells.items() if column.end}
        if marks or ends:
            suspects = np.flatnonzero(
                np.logical_or.reduce([np.broadcast_to(m, self.count) for m in [*marks, bool(ends)]])
            )
            coded = [(cells, faulty[column] | bool(column.end)) for column, cells in self.cells.items()]
            columns = [
                (
                    cells.codes[suspects] * np.broadcast_to(mark, self.count)[suspects]
                    + np.broadcast_to(mark, self.count)[suspects],
                    len(cells.options) + 1,
                )
                for cells, mark in coded
                if mark is not False and not isinstance(cells.codes, int)
            ]
            combined, examples = combinations(columns)
            for alike in [suspects] if combined is None else (suspects[g] for g in groups(combined, len(examples))):
                try:
                    self.inputs(int(alike[0]))
                except VigenteError as error:
                    self.refuse(alike, error.problems)
        for row, fault in self.partition.faults.items():
            self.refuse(row, [problem("file-row", fault)])

    def inputs(self, row: int) -> dict[str, dict[Key, Any]]:
        found = {column: value for column, cells in self.cells.items() if (value := cells.value(row)) is not None}
        if refused := [cause for value in found.values() if isinstance(value, Refused) for cause in value.problems]:
            raise VigenteError(refused)
        inputs = _by_input(found, Period)
        for column in (column for column in found if column.end):
            period, name = inputs[column.key][column.cell], self.program.definitions[column.key].name
            if None in period:
                raise VigenteError(
                    [problem("case", say("a period takes two columns, {name}.from and {name}.to", name=name))]
                )
            if period.last < period.first:
                message = say(
                    "a period would start on {first} and end on {last}: it has no days",
                    first=period.first,
                    last=period.last,
                )
                raise VigenteError([problem("date", message)])
        return inputs

    def curves_of(self, row: int) -> dict[str, int]:
        return {
            key: int(np.broadcast_to(series.curves, self.count)[row]) for key, series in self.partition.series.items()
        }

    def series_lacking(self, row: int) -> list[str]:
        return [self.program.definitions[key].name for key, curve in self.curves_of(row).items() if curve == ABSENT]

    def cases(self, group: Array | None) -> Cases:
        rows, example = (slice(None), 0) if group is None else (group, int(group[0]))
        given = {column: cells for column, cells in self.cells.items() if cells.value(example) is not None}
        codes = {
            c: cells.codes[rows]
            for c, cells in given.items()
            if cells.figures is None and not isinstance(cells.codes, int)
        }
        key_of_row, examples = combinations([(found, len(given[column].options)) for column, found in codes.items()])
        space = Space(self.count if group is None else len(group), len(examples), key_of_row)
        inputs = _by_input(
            {
                column: cells.quantities(space, rows)
                if cells.figures
                else _discrete(cells, codes[column][examples] if column in codes else np.array([cells.codes]))
                for column, cells in given.items()
            },
            values.Days,
        )
        for key, curve in self.curves_of(example).items():
            source, curves, _ = self.partition.series[key]
            if curve != ABSENT:
                inputs[key] = {
                    (): GivenSeries(source, curves if isinstance(curves, int) else by_row(space, curves[rows]))
                }
        return Cases(space, inputs, inputs.pop(DATE)[()] if DATE in inputs else self.job.options.today.toordinal())

    def positions(self, group: Array | None) -> Array:
        return np.arange(self.count) if group is None else group

    def one_by_one(self, rows: Array) -> None:
        for row in rows.tolist():
            self.evaluate(row)

    def refuse_alike(self, rows: Array) -> None:
        """The columns found the same failures in them all, so one refusal serves."""
        self.evaluate(int(rows[0]))
        if self.error_of_row[rows[0]]:
            self.error_of_row[rows] = self.error_of_row[rows[0]]
        else:
            self.one_by_one(rows[1:])

    def evaluate(self, row: int) -> None:
        self.alone += 1
        inputs, lacking = self.inputs(row), self.series_lacking(row)
        for key, curve in self.curves_of(row).items():
            inputs |= {} if curve == ABSENT else {key: {(): self.partition.series[key].source.single(curve)}}
        day = inputs.pop(DATE, {}).get(())
        case = Case(self.job.calculation, {key: (Supplied(ALWAYS, cells),) for key, cells in inputs.items()}, day)
        try:
            options = self.job.options
            outcome = price(self.law, case, options) if self.law.on else run_calculation(self.program, case, options)
            found = self.outputs.of_outcome(outcome)
        except VigenteError as error:
            absent = any(cause.code == "missing-input" for cause in error.problems)
            return self.refuse(row, [*error.problems, *(problem("series", no_readings(n)) for n in lacking if absent)])
        for name, value in found.items():
            if self.outputs.lines:
                self.amounts.put(name, row, value)
            else:
                self.texts[name][row] = value
        for doubt in [*doubts_of(outcome), *(Doubt("no-readings", no_readings(name)) for name in lacking)]:
            self.tally.count(*in_general(doubt), 1)

    def refuse(self, rows: Any, problems: Any) -> None:
        self.error_of_row[rows] = self.errors.setdefault(error_text(problems, self.job.lang), len(self.errors) + 1)

    def table(self) -> pl.DataFrame:
        if np.any(too_long := self.amounts.too_long()):
            message = say("an amount has more than {count} digits", count=DECIMAL_DIGITS)
            self.refuse(too_long & (self.error_of_row == 0), [problem("limit", message)])
        refused = np.flatnonzero(self.error_of_row) if self.errors else np.zeros(0, np.intp)
        columns = self.amounts.columns(refused)
        columns |= {
            name: pl.Series(map(texts.get, range(self.count)), dtype=pl.String) for name, texts in self.texts.items()
        }
        messages = pl.Series([None, *self.errors], dtype=pl.String)
        columns[ERROR] = messages.gather(self.error_of_row) if len(refused) else pl.lit(None, pl.String)
        ids = self.partition.frame[self.job.id_header].to_frame(ID)
        return ids.with_columns(column.alias(name) for name, column in columns.items())


def _by_input(found: dict[Column, Any], period: Any) -> dict[str, dict[Key, Any]]:
    inputs: dict[str, dict[Key, Any]] = {}
    ends = {column[1:4]: value for column, value in found.items()}
    for column, value in found.items():
        whole = period(*(ends.get((column.key, column.cell, end)) for end in PERIOD_ENDS)) if column.end else value
        inputs.setdefault(column.key, {})[column.cell] = whole
    return inputs


def _discrete(cells: Cells, code_of_key: Array) -> Any:
    distinct, codes = np.unique(code_of_key, return_inverse=True)
    return values.chosen(keyed(codes), [values.of_single(cells.options[code]) for code in distinct.tolist()])
