"""Series as flat arrays, and evaluate/series.py on them."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import ceil, floor, gcd, lcm
from typing import Any, Protocol

import numpy as np

from vigente.base.series import Series, SeriesRequest, SeriesSource
from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios
from vigente.batch.columns.lanes import Array, ends
from vigente.core.program import Definition

_MOST_SLOTS_OF_A_CURVE = 2**22


@dataclass
class Curves:
    """Curve n has `lengths[n]` slots from the instant `origins[n]`, at `offsets[n]` in the flat arrays.

    A figure is `digits` × `scale`, in `unit`. A curve that could not be laid out here has no slots.
    """

    step: int
    unit: str
    scale: Fraction
    origins: Array
    offsets: Array
    lengths: Array
    digits: Array
    gaps: Array | None = None
    estimated: Array | None = None
    # The most slots that one amount was spread over.
    spread: int = 1
    # As in a Series, for any of the curves.
    assumed: str = ""


class CurveSource(Protocol):
    def curves(self, request: SeriesRequest, adds_up: bool, wanted: Array) -> Curves:
        """Those whose position is in `wanted`, at least. Raises VigenteError if it holds no such series."""

    def single(self, position: int) -> Series | SeriesSource: ...


def curves_of(found: list[Series | None], adds_up: bool) -> Curves:
    """In the unit of the first and the finest step of all."""
    unit = next((series.unit for series in found if series and series.values), "")
    found = [series if series and series.values and series.unit == unit else None for series in found]
    step = gcd(*(series.step for series in found if series)) or 1
    denominator = lcm(*{value.denominator for series in found if series for value in series.values.values()})
    parts = lcm(*(series.step // step for series in found if series)) if adds_up else 1
    origins, lengths = np.zeros(len(found), np.int64), np.zeros(len(found), np.int64)
    digits, gaps, estimated = [np.zeros(1, np.int64)], [np.zeros(1, bool)], [np.zeros(1, bool)]
    for position, series in enumerate(found):
        if series is None:
            continue
        starts, repeats = np.array(list(series.values)), series.step // step
        slots, off_step = np.divmod(starts - starts.min(), series.step)
        if off_step.any() or slots.max() * repeats > _MOST_SLOTS_OF_A_CURVE:
            continue
        factor = parts // repeats if adds_up else 1
        figures = ints.exact_array(
            [v.numerator * (denominator // v.denominator) * factor for v in series.values.values()]
        )
        guessed = np.isin(starts, list(series.estimated))
        for arrays, blank, filled in ((digits, 0, figures), (gaps, True, np.False_), (estimated, False, guessed)):
            array = np.full(slots.max() + 1, blank, filled.dtype)
            array[slots] = filled
            arrays.append(array.repeat(repeats))
        origins[position], lengths[position] = starts.min(), len(digits[-1])
    offsets = np.cumsum(lengths) - lengths + 1
    flat, absent, guesses = (np.concatenate(arrays) for arrays in (digits, gaps, estimated))
    assumed = max((series.assumed for series in found if series), default="")
    scale = Fraction(1, denominator * parts)
    return Curves(step, unit, scale, origins, offsets, lengths, flat, absent, guesses, parts, assumed)


class OpenCurves:
    """Curves as the input of a definition: in base units, with the slots that cannot be used."""

    def __init__(self, curves: Curves, definition: Definition, factor: Fraction) -> None:
        self.curves, self.scale = curves, curves.scale * factor
        self.adds_up = bool(definition.series and definition.series.adds_up)
        self.bounds = int(curves.digits.min()), int(curves.digits.max())
        unusable = curves.gaps
        # An amount that was spread over finer slots met its bounds whole, so here it must meet them with room to spare.
        for bound, is_least in ((definition.at_least, True), (definition.at_most, False)):
            if bound is not None:
                limit = (max if is_least else min)(bound, bound / curves.spread) / self.scale
                if self.bounds[0] < limit if is_least else self.bounds[1] > limit:
                    outside = curves.digits < ceil(limit) if is_least else curves.digits > floor(limit)
                    unusable = outside if unusable is None else unusable | outside
        self.unusable, self.estimated = (
            np.flatnonzero(marks) if marks is not None else np.zeros(0, np.int64)
            for marks in (unusable, curves.estimated)
        )

    @cached_property
    def totals(self) -> Array:
        return ints.running_total(self.curves.digits)

    @cached_property
    def changes(self) -> Array:
        return np.flatnonzero(self.curves.digits[1:] != self.curves.digits[:-1])

    def locate(self, curve: Any, start: Any, end: Any) -> tuple[Any, Any, Any, Any]:
        """The first slot and the one after the last, in the flat arrays; whether they exist, and fit exactly."""
        curves = self.curves
        origin, offset, length = (
            ints.looked_up(table, curve) for table in (curves.origins, curves.offsets, curves.lengths)
        )
        start, end = ints.subtract(start, origin), ints.subtract(end, origin)
        first, after = (
            ints.floor_divide(start, curves.step),
            ints.floor_divide(ints.add(end, curves.step - 1), curves.step),
        )
        exist = ints.both(ints.at_most(0, first), ints.at_most(after, length))
        exact = ints.equal(ints.multiply(ints.subtract(after, first), curves.step), ints.subtract(end, start))
        return ints.plain(ints.add(first, offset)), ints.plain(ints.add(after, offset)), exist, exact

    def over(self, curve: Any, start: Any, end: Any) -> tuple[Any, Any, Any]:
        """The value from one instant to another, where it is lacking, and where it rests on estimates."""
        first, after, exist, exact = self.locate(curve, start, end)
        lacking = ints.either(ints.opposite(exist), any_between(self.unusable, first, after))
        estimated, step = any_between(self.estimated, first, after), self.curves.step
        if not self.adds_up:
            last = ints.subtract(after, 1)
            if not ints.same(first, last):
                lacking = ints.either(lacking, any_between(self.changes, first, last))
            return ratios.ratio(self.digit(first), 1, self.scale), lacking, estimated
        total = ints.subtract(ints.looked_up(self.totals, after), ints.looked_up(self.totals, first))
        most = ends(ints.subtract(end, start))[1] // step + 2
        total = ints.least(ints.greatest(total, min(self.bounds[0], 0) * most), max(self.bounds[1], 0) * most)
        if exact is True:
            return ratios.ratio(total, 1, self.scale), lacking, estimated
        total = ints.multiply(total, step)
        origin = ints.looked_up(self.curves.origins, curve)
        for slot, outside in (
            (first, ints.subtract(start, origin)),
            (ints.subtract(after, 1), ints.subtract(origin, end)),
        ):
            total = ints.subtract(total, ints.multiply(self.digit(slot), ints.remainder(outside, step)))
        return ratios.ratio(total, 1, self.scale / step), lacking, estimated

    def digit(self, slot: Any) -> Any:
        return ints.looked_up(self.curves.digits, slot, self.bounds)


def any_between(marked: Array, first: Any, after: Any) -> Any:
    """Whether one of the marked positions, which are in order, lies from `first` to just before `after`."""
    if not len(marked):
        return False
    return ints.less(*(ints.rank(marked, position) for position in (first, after)))
