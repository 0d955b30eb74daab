"""A table of supplies and its series, opened for one calculation and cut into partitions."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing
from itertools import chain
from typing import Any, NamedTuple, Self

import polars as pl

from vigente.base.numbers import NUMBER_STYLES
from vigente.base.problems import refusal
from vigente.base.text import say, suggestion
from vigente.batch.arrays import as_text
from vigente.batch.cells import require_units, spelling_of
from vigente.batch.doubts import Tally
from vigente.batch.headers import read_headers
from vigente.batch.partition import bill
from vigente.batch.results import Batch
from vigente.batch.rows import Job, Partition
from vigente.batch.series import BatchSeries, open_input
from vigente.batch.tables import PIECE_ROWS, Piece, in_partitions, open_table
from vigente.core.case import Options
from vigente.core.program import Program
from vigente.readers.case_spelling import DATE_ORDERS, Spelling

PARTITION_READINGS = 2**24


class Request(NamedTuple):
    """`supplies` and each series are a path or a data frame. `file_options` are the readers', by input."""

    calculation: str
    supplies: Any
    series: Mapping[str, Any]
    options: Options
    numbers: str | None = None
    dates: str | None = None
    lang: str = "en"
    partition_rows: int | None = None
    file_options: Mapping[str, Mapping[str, str]] = {}


class Portfolio(ExitStack):
    """Its partitions can be gone through once. Raises VigenteError for what would be wrong with every row."""

    def __init__(self, program: Program, request: Request, left_out: frozenset[str] = frozenset()) -> None:
        super().__init__()
        self.program, self.request = program, request
        _require_choices(program, request)
        table = open_table(request.supplies)
        id_header, columns = read_headers(program, table.headers, left_out)
        pieces = (piece for piece in table.pieces() if len(piece.frame))
        head = next(pieces, None) or Piece(pl.DataFrame(schema=dict.fromkeys(table.headers, pl.String)), {}, 1)
        self.head, self.pieces = head, chain([head], pieces)
        require_units(program, columns, head.frame)
        stated = Spelling(request.numbers, request.dates)
        spelling = spelling_of(program, columns, head.frame, stated, table.usual_numbers)
        self.job = Job(request.calculation, id_header, columns, spelling, request.options, request.lang)
        self.series: dict[str, BatchSeries] = {}
        with ExitStack() as opened:
            for name in (name for name in request.series if name not in left_out):
                definition, series = open_input(program, name, request.series[name], request.file_options.get(name, {}))
                self.series[definition.key] = opened.enter_context(closing(series))
            self.enter_context(opened.pop_all())
        readings = sum(series.readings for series in self.series.values())
        self.rows = request.partition_rows or max(min(PARTITION_READINGS // max(readings, 1), PIECE_ROWS), 1)

    def __enter__(self) -> Self:
        return self

    def cut(self) -> Iterator[Piece]:
        """At least one, so that an empty table still gives its headers."""
        return in_partitions(self.pieces, self.rows) if len(self.head.frame) else iter([self.head])

    def partition(self, piece: Piece) -> Partition:
        ids = piece.frame[self.job.id_header]
        series = {key: found.of_rows(as_text(ids) if found.readings else ids) for key, found in self.series.items()}
        return Partition(piece.frame, piece.faults, series)

    def in_memory(self) -> Batch:
        tables, tally = [], Tally()
        for piece in self.cut():
            billed = bill(self.program, self.job, self.partition(piece))
            tables.append(billed.table)
            tally.include(billed.tally)
        return Batch(pl.concat(tables, rechunk=False), tally.warnings())


def _require_choices(program: Program, request: Request) -> None:
    if (name := request.calculation) not in program.calculations:
        hint = suggestion(name, program.calculations) or say(
            "they are: {members}", members=", ".join(program.calculations)
        )
        raise refusal("unknown-name", say("there is no calculation {name}", name=name), hint=hint)
    for key, given, choices in (("numbers", request.numbers, NUMBER_STYLES), ("dates", request.dates, DATE_ORDERS)):
        if given is not None and given not in choices:
            raise refusal("case", say("{key} should be {what}", key=key, what=" | ".join(choices)))
    for name in request.file_options.keys() - request.series.keys():
        raise refusal("batch-input", say("there is an option for {name}, but no --input of that name", name=name))
