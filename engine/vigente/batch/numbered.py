"""Distributors' curves with a date and a numbered hour, `CUPS;Fecha;Hora;Consumo_kWh;…`, read in bulk.

Only a curve of whole days in order, each counted from 1 to its own length, is laid out here. Any other is the readers'.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from vigente.base.problems import VigenteError
from vigente.base.series import SeriesRequest
from vigente.batch.arrays import coded
from vigente.batch.columns.curves import Curves
from vigente.batch.columns.lanes import Array
from vigente.batch.columns.moments import midnights_of
from vigente.batch.packed import HOUR, NO_TIME, Readings, Rewritten, rewritten, with_one_scale
from vigente.batch.tables import TextTable
from vigente.readers.columns import read_header
from vigente.readers.measures import is_metered
from vigente.readers.tracks import is_estimate
from vigente.readers.words import squeeze

# A reading's time is day × 64 + hour × 2, and 1 more if it is an estimate.
_DAY, _HOUR = 64, 2
_MOST_HOURS = 25


class NumberedHours:
    """The layout of such a file."""

    tolerated = 0.001

    def __init__(self, roles: dict[str, str], value: str, unit: str) -> None:
        self.id, self.value, self.unit, self.method = roles["supply"], value, unit, roles.get("method")
        self.time_headers = [roles["date"], roles["time"], *filter(None, [self.method])]

    def times(self, frame: pl.DataFrame) -> Array:
        readers: list[Callable[[str], int]] = [_day, _hour, partial(is_estimate, self.method or "")]
        total = np.zeros(len(frame), np.int64)
        for header, read in zip(self.time_headers, readers, strict=False):
            codes, texts = coded(frame[header])
            total += np.array([read((text or "").strip()) for text in texts], np.int64)[codes]
        return np.where(total < 0, NO_TIME, total).astype(np.int32)

    def time_cells(self, time: int) -> list[str]:
        method = ["E" if time % _HOUR else "R"] if self.method else []
        return [f"{date.fromordinal(time // _DAY):%d/%m/%Y}", str(time % _DAY // _HOUR), *method]

    def source(self, readings: Readings) -> tuple[Any, Array]:
        return _Days(self, readings), np.zeros(len(readings.counts), np.int64)


def numbered_hours(table: TextTable, measure: str) -> NumberedHours | None:
    roles, columns = read_header(table.headers)
    named = {role: table.headers[position] for role, position in roles.items()}
    columns = [column for column in columns if column.measure == measure and is_metered(measure)]
    if roles.keys() - {"method"} != {"supply", "date", "time"} or len(columns) != 1 or not columns[0].unit:
        return None
    is_usual = table.separator == ";" and [squeeze(named["date"]), squeeze(named["time"])] == ["fecha", "hora"]
    unique = len(set(table.headers)) == len(table.headers)
    return NumberedHours(named, columns[0].header, columns[0].unit) if is_usual and unique else None


def _day(text: str) -> int:
    with suppress(ValueError):
        if written := re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})/(2[0-9]{3})", text):
            return date(*map(int, reversed(written.groups()))).toordinal() * _DAY
    return NO_TIME


def _hour(text: str) -> int:
    return int(text) * _HOUR if re.fullmatch("[0-9]{1,2}", text) and 0 < int(text) <= _MOST_HOURS else NO_TIME


class _Days:
    def __init__(self, layout: NumberedHours, readings: Readings) -> None:
        self.layout, self.readings = layout, readings
        self.by_zone: dict[str, Curves] = {}

    def curves(self, request: SeriesRequest, adds_up: bool, wanted: Array) -> Curves:
        if request.named_only or not len(self.readings.times):
            raise VigenteError(())
        if request.time_zone not in self.by_zone:
            self.by_zone[request.time_zone] = self.laid_out(request.time_zone)
        return self.by_zone[request.time_zone]

    def laid_out(self, zone: str) -> Curves:
        readings = self.readings
        days, hours = np.divmod(readings.times // _HOUR, _DAY // _HOUR)
        first = int(days.min())
        days -= first
        midnights = midnights_of(zone, np.arange(first, first + int(days.max()) + 2))
        is_last = hours == (np.diff(midnights) // HOUR).astype(np.int32)[days]
        follows = np.where(
            is_last[:-1], (np.diff(days) == 1) & (hours[1:] == 1), (np.diff(days) == 0) & (np.diff(hours) == 1)
        )
        ends = np.cumsum(readings.counts)
        offsets, breaks = ends - readings.counts, np.flatnonzero(~follows)
        starts = offsets.clip(max=len(days) - 1)
        whole = (
            (breaks.searchsorted(ends - 1) == breaks.searchsorted(offsets)) & (hours[starts] == 1) & is_last[ends - 1]
        )
        whole[list(readings.unusual)] = False
        whole[ends.searchsorted(np.flatnonzero(readings.digits < 0), "right")] = False
        digits, scale = with_one_scale(readings.digits, readings.places)
        estimated = (readings.times % _HOUR).astype(bool)
        return Curves(
            HOUR,
            self.layout.unit,
            scale,
            midnights[days[starts]],
            offsets,
            readings.counts * whole,
            digits,
            None,
            estimated,
        )

    def single(self, position: int) -> Rewritten:
        return rewritten(self.readings, position, self.layout)
