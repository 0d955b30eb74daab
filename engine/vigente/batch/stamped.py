"""Curves in the project's own layouts, whose times carry an offset: a row for each reading, or for each supply."""

import re
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
import polars as pl

from vigente.base.problems import refusal
from vigente.base.series import Series
from vigente.base.text import say
from vigente.batch.arrays import as_text, coded
from vigente.batch.columns.lanes import Array
from vigente.batch.packed import NO_TIME, QUARTER, Readings, pack, packed_lists
from vigente.batch.series import ABSENT, SeriesOfRows, Shared, positions_of
from vigente.readers.tracks import supply_code

_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:00(\.0+)?)?(Z|[-+]\d\d:?\d\d)")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def _quarter(text: str | None) -> int:
    try:
        written = (text or "").strip()
        quarters, rest = (
            divmod(int(datetime.fromisoformat(written).timestamp()), QUARTER) if _STAMP.fullmatch(written) else (0, 1)
        )
    except (ValueError, OverflowError):
        return NO_TIME
    return NO_TIME if rest else quarters


class Clock:
    """Times with an offset, as quarter-hours since the Unix epoch."""

    def __init__(self) -> None:
        self.known: dict[str | None, int] = {}
        self.texts: pl.Series | None = None

    def quarters(self, times: pl.Series) -> Array:
        if isinstance(times.dtype, pl.Datetime) and times.dtype.time_zone:
            ticks = QUARTER * {"ms": 10**3, "us": 10**6, "ns": 10**9}[times.dtype.time_unit]
            instants = times.to_physical().fill_null(1).to_numpy()
            found = instants // ticks
            return np.where(found * ticks == instants, found, NO_TIME).astype(np.int32)
        codes, texts = coded(times, self.texts)
        self.texts, listed = texts[1:], texts.to_list()
        self.known.update({text: _quarter(text) for text in listed if text not in self.known})
        found = np.array([self.known[text] for text in listed], np.int32)
        return np.full(len(times), found[codes]) if isinstance(codes, int) else found.take(codes)


class StampedReadings:
    """The layout `id,start,value [kWh]`. A shared series has no `id`."""

    tolerated = 0.5

    def __init__(self, roles: dict[str, str], unit: str) -> None:
        self.id, self.value, self.time_headers = roles.get("id", ""), roles["value"], [roles["start"]]
        self.unit, self.clock = unit, Clock()

    def times(self, frame: pl.DataFrame) -> Array:
        return self.clock.quarters(frame[self.time_headers[0]])

    def time_cells(self, time: int) -> list[str]:
        return [(_EPOCH + timedelta(seconds=time * QUARTER)).isoformat()]

    def source(self, readings: Readings) -> tuple[Any, Array]:
        packed = pack(readings, self)
        return packed, packed.kinds


class Lists:
    """A row for each supply: its first instant, the minutes of a slot, and a list of values."""

    def __init__(
        self, name: str, unit: str, ids: pl.Series, starts: pl.Series, minutes: pl.Series, values: pl.Series
    ) -> None:
        self.supplies = {supply_code(name or ""): position for position, name in enumerate(as_text(ids))}
        if len(self.supplies) < len(ids):
            raise refusal("duplicate-key", say("{name} has more than one row for a supply", name=name))
        quarters = Clock().quarters(starts)
        if (quarters == NO_TIME).any():
            raise refusal("date", say("start needs a date, a time and an offset: YYYY-MM-DDTHH:MM+01:00"))
        if not minutes.dtype.is_integer() or minutes.has_nulls() or (minutes <= 0).any():
            raise refusal("case", say("{name} should be a whole number above zero", name=minutes.name))
        if not isinstance(values.dtype, pl.List | pl.Array) or not values.dtype.inner.is_numeric():
            raise refusal("file-layout", say("{name} should hold lists of numbers", name=values.name))
        self.unit, self.values = unit, values
        self.origins, self.steps = quarters.astype(np.int64) * QUARTER, minutes.cast(pl.Int64).to_numpy() * 60
        self.lengths = (values.arr if isinstance(values.dtype, pl.Array) else values.list).len().fill_null(0).to_numpy()
        self.readings = int(self.lengths.mean()) + 1

    def of_rows(self, ids: pl.Series) -> SeriesOfRows:
        positions = positions_of(ids, self.supplies)
        positions[self.lengths[positions] == 0] = ABSENT
        wanted = np.unique(positions[positions != ABSENT])
        if not len(wanted):
            return SeriesOfRows(Shared(Series(QUARTER, self.unit, {})), positions)
        together = wanted[-1] - wanted[0] + 1 == len(wanted)
        lists = self.values.slice(int(wanted[0]), len(wanted)) if together else self.values.gather(wanted)
        packed = packed_lists(
            self.unit, self.origins[wanted], self.steps[wanted], self.lengths[wanted], lists.explode()
        )
        curves = np.where(positions == ABSENT, ABSENT, np.searchsorted(wanted, positions))
        return SeriesOfRows(packed, curves, packed.kinds[curves])

    def close(self) -> None:
        pass
