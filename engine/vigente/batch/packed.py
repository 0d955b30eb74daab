"""The curves of one partition, laid out for the columns. Any of them can also be had alone."""

import csv
import io
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, NamedTuple, Protocol

import numpy as np
import polars as pl

from vigente.base.numbers import decimal_string
from vigente.base.problems import VigenteError
from vigente.base.series import Series, SeriesRequest, SeriesSource
from vigente.batch.arrays import POWERS_OF_TEN, as_text, figures_of
from vigente.batch.columns import integers as ints
from vigente.batch.columns.curves import Curves
from vigente.batch.columns.lanes import BLOCK_ROWS, Array, fits
from vigente.readers.series_files import open_series_bytes

QUARTER, HOUR = 900, 3600
_MOST_GAPS = 10_000
NO_TIME = -(2**31)


class Readings(NamedTuple):
    """So many readings of each supply in turn, as a file wrote them: a time, and digits / 10^places.

    `unusual` has, by supply, the cells of the rows that were not plain.
    """

    name: str
    separator: str
    mark: str
    supplies: list[str]
    counts: Array
    times: Array
    digits: Array
    places: Array
    unusual: dict[int, list[tuple[str, ...]]]


class Layout(Protocol):
    """The headers of a file of readings, and its times as integers. `tolerated` is the share that may be NO_TIME."""

    id: str
    value: str
    unit: str
    time_headers: list[str]
    tolerated: float

    def times(self, frame: pl.DataFrame) -> Array: ...

    def time_cells(self, time: int) -> list[str]: ...

    def source(self, readings: Readings) -> tuple[Any, Array]:
        """A CurveSource, and the kind of each curve."""


class Rewritten(NamedTuple):
    """A supply's rows as a file of their own, opened only if they are read."""

    name: str
    text: str

    def select(self, request: SeriesRequest) -> Series:
        return open_series_bytes(self.name, self.text.encode(), {}).select(request)


@dataclass(eq=False)
class Packed:
    """Curve n has slots of `steps[kinds[n]]` seconds. `alone` has those that the readers must judge."""

    all_curves: Curves
    steps: list[int]
    kinds: Array
    alone: dict[int, Rewritten] = field(default_factory=dict)

    def curves(self, request: SeriesRequest, adds_up: bool, wanted: Array) -> Curves:
        if request.named_only:
            raise VigenteError(())
        return replace(self.all_curves, step=self.steps[self.kinds[wanted[0]]])

    def single(self, position: int) -> Series | SeriesSource:
        if position in self.alone:
            return self.alone[position]
        curves, step = self.all_curves, self.steps[self.kinds[position]]
        origin, offset, length = (int(table[position]) for table in (curves.origins, curves.offsets, curves.lengths))
        gaps = [False] * length if curves.gaps is None else curves.gaps[offset : offset + length].tolist()
        figures = enumerate(zip(curves.digits[offset : offset + length].tolist(), gaps, strict=True))
        return Series(step, curves.unit, {origin + n * step: d * curves.scale for n, (d, gap) in figures if not gap})


def with_one_scale(digits: Array, places: Any) -> tuple[Array, Fraction]:
    most, least = int(np.max(places, initial=0)), int(np.min(places, initial=len(POWERS_OF_TEN)))
    if least < most:
        small = fits(*(int(end) * 10 ** (most - least) for end in (digits.min(), digits.max())))
        digits = digits.astype(np.int64 if small else object, copy=False) * POWERS_OF_TEN.take(most - places)
    return digits, Fraction(1, 10**most)


def pack(readings: Readings, layout: Layout) -> Packed:
    """For times that are quarter-hours since the Unix epoch."""
    counts, quarters, unusual = readings.counts, readings.times, readings.unusual
    digits, scale = with_one_scale(readings.digits, readings.places)
    ends = np.cumsum(counts)
    offsets, lengths, origins, strides = ends - counts, counts.copy(), np.zeros_like(counts), np.full(len(counts), 4)
    several = counts > 1
    origins[counts > 0] = quarters[offsets[counts > 0]]
    strides[several] = quarters[offsets[several] + 1] - origins[several]
    # A curve is regular if the step from one reading to the next never changes inside it.
    starts = range(0, len(quarters) + 1, BLOCK_ROWS)
    changes = np.concatenate([np.flatnonzero(np.diff(quarters[at : at + BLOCK_ROWS + 2], 2)) + at for at in starts])
    irregular = changes.searchsorted(ends - 2) > changes.searchsorted(offsets)
    irregular |= ~several | ((strides != 1) & ((strides != 4) | (origins % 4 != 0)))
    irregular[list(unusual)] = True
    more, gaps, alone, size = (
        [digits, np.zeros(1, digits.dtype)],
        [np.zeros(len(digits) + 1, bool)],
        {},
        len(digits) + 1,
    )
    for n in np.flatnonzero(irregular).tolist():
        own = slice(ends[n] - counts[n], ends[n])
        times = np.unique(quarters[own]).astype(np.int64)
        hourly = len(times) == counts[n] > 1 and not (times % 4).any() and np.diff(times).min() == 4
        quarterly = len(times) == counts[n] > 1 and times[-1] - times[0] + 1 == len(times)
        strides[n], lengths[n] = 4 if hourly else 1, 0
        if n in unusual or not (hourly or quarterly) or (times[-1] - times[0]) // 4 > len(times) + _MOST_GAPS:
            alone[n] = rewritten(readings, n, layout)
            continue
        slots = (quarters[own] - times[0]) // strides[n]
        origins[n], offsets[n], lengths[n] = times[0], size, slots.max() + 1
        more.append(np.zeros(lengths[n], digits.dtype))
        gaps.append(np.ones(lengths[n], bool))
        more[-1][slots], gaps[-1][slots], size = digits[own], False, size + lengths[n]
    flat, absent = (np.concatenate(more), np.concatenate(gaps)) if irregular.any() else (digits, None)
    curves = Curves(HOUR, layout.unit, scale, origins * QUARTER, offsets, lengths, flat, absent)
    return Packed(curves, [HOUR, QUARTER], (strides == 1).astype(np.int64), alone)


def rewritten(readings: Readings, position: int, layout: Layout) -> Rewritten:
    text, first = io.StringIO(), int(readings.counts[:position].sum())
    writer = csv.writer(text, delimiter=readings.separator, lineterminator="\n")
    writer.writerow([*layout.time_headers, layout.value])
    own = slice(first, first + readings.counts[position])
    fields = (array[own].tolist() for array in (readings.times, readings.digits, readings.places))
    for time, digits, places in zip(*fields, strict=True):
        # Three decimals could be read as thousands.
        figure = decimal_string(Fraction(digits, 10**places), 4 if places == 3 else places)
        writer.writerow([*layout.time_cells(time), figure.replace(".", readings.mark)])
    writer.writerows(readings.unusual.get(position, []))
    supply = readings.supplies[position]
    return Rewritten(f"{readings.name} ({supply})" if supply else readings.name, text.getvalue())


def packed_lists(unit: str, origins: Array, steps: Array, lengths: Array, values: pl.Series) -> Packed:
    if values.dtype.is_integer() and values.dtype not in (pl.UInt64, pl.Int128) and not values.has_nulls():
        digits, scale, gaps = values.to_numpy(), Fraction(1), None
    else:
        digits, places, gaps = figures_of(values)
        digits, scale = with_one_scale(digits, places)
        finite = values.is_finite().fill_null(False) if values.dtype.is_float() else values.is_not_null()
        if gaps is not None and len(rows := np.flatnonzero(gaps & finite.to_numpy())):
            long = [Fraction(text) for text in as_text(values.gather(rows))]
            finer = max(scale.denominator, *(10 ** len(decimal_string(figure % 1)[2:]) for figure in long))
            exact = digits.astype(object) * (finer // scale.denominator)
            exact[rows], gaps = [int(figure * finer) for figure in long], gaps.copy()
            digits, scale, gaps[rows] = ints.exact_array(exact.tolist()), Fraction(1, finer), False
    distinct, kinds = np.unique(steps, return_inverse=True)
    lengths = lengths.astype(np.int64)
    curves = Curves(HOUR, unit, scale, origins, np.cumsum(lengths) - lengths, lengths, digits, gaps)
    return Packed(curves, distinct.tolist(), kinds)
