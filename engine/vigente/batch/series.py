"""The series of a batch: one shared by every row, or one for each supply."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple, Protocol

import numpy as np
import polars as pl

from vigente.base.problems import VigenteError, refusal
from vigente.base.series import Series, SeriesRequest, SeriesSource
from vigente.base.text import say
from vigente.batch.columns.curves import Curves, CurveSource, curves_of
from vigente.batch.columns.lanes import Array
from vigente.batch.headers import input_named
from vigente.core.program import Definition, Program
from vigente.readers.measures import ANY
from vigente.readers.series_files import open_series
from vigente.readers.tracks import supply_code

ABSENT = -1


class SeriesOfRows(NamedTuple):
    """`curves` has each row's position in the source, or ABSENT. Curves of different `kinds` are computed apart."""

    source: CurveSource
    curves: Any = 0
    kinds: Any = 0


class BatchSeries(Protocol):
    # For one supply, on average. Zero if shared.
    readings: int

    def of_rows(self, ids: pl.Series) -> SeriesOfRows: ...

    def close(self) -> None: ...


def positions_of(ids: pl.Series, supplies: Mapping[str, int]) -> Array:
    return np.array([supplies.get(supply_code(name or ""), ABSENT) for name in ids], np.int64)


class Shared:
    readings = 0

    def __init__(self, source: Series | SeriesSource) -> None:
        self.source = source
        self.laid_out: dict[SeriesRequest, Curves] = {}

    def of_rows(self, ids: pl.Series) -> SeriesOfRows:
        return SeriesOfRows(self)

    def curves(self, request: SeriesRequest, adds_up: bool, wanted: Array) -> Curves:
        if request.named_only and isinstance(self.source, Series):
            raise VigenteError(())
        if request not in self.laid_out:
            series = self.source if isinstance(self.source, Series) else self.source.select(request)
            self.laid_out[request] = curves_of([series], adds_up)
        return self.laid_out[request]

    def single(self, position: int) -> Series | SeriesSource:
        return self.source

    def close(self) -> None:
        pass


class MeterFiles:
    """Files of any layout that the readers know, which name their supplies."""

    def __init__(self, files: Any) -> None:
        self.files, self.names = files, files.supplies
        self.supplies = {name: position for position, name in enumerate(self.names)}
        self.readings = sum(len(track.rows) for track in files.tracks) // len(self.names)

    def of_rows(self, ids: pl.Series) -> SeriesOfRows:
        return SeriesOfRows(self, positions_of(ids, self.supplies))

    def curves(self, request: SeriesRequest, adds_up: bool, wanted: Array) -> Curves:
        found: list[Series | None] = [None] * len(self.names)
        for position in set(wanted.tolist()):
            try:
                found[position] = self.single(position).select(request)
            except VigenteError:
                continue  # the row's own evaluation meets it again, and says why
        return curves_of(found, adds_up)

    def single(self, position: int) -> SeriesSource:
        source: SeriesSource = self.files.for_supply(self.names[position])
        return source

    def close(self) -> None:
        pass


def open_input(program: Program, name: str, origin: Any, options: Mapping[str, str]) -> tuple[Definition, BatchSeries]:
    from vigente.batch.readings import readings_in

    definition = input_named(program, name)
    if not definition.series or definition.indexes:
        hint = say("give it as a column of the table")
        raise refusal("batch-input", say("{name} is not a single series", name=name), hint=hint)
    if isinstance(origin, Series):
        return definition, Shared(origin)
    found = None if options else readings_in(origin, name, definition.series.measure)
    if found:
        return definition, found
    files = open_series(Path(origin), options)
    if not any(track.measure in (definition.series.measure, ANY) for track in files.tracks):
        files.select(SeriesRequest(name, definition.series.measure, program.manifest.time_zone))
    return definition, MeterFiles(files) if files.supplies and "cups" not in options else Shared(files)
