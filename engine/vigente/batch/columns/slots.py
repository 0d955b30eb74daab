"""Loops over hours and quarters. Inside one, a key is a slot of the calendar and a row is one supply in one slot.

So the calendar and the shared prices are worked out once for each slot, whatever the number of supplies.
"""

from collections.abc import Callable, Iterator
from functools import cached_property
from math import lcm
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios, values
from vigente.batch.columns.blocks import at_rows, computed, row_array
from vigente.batch.columns.curves import OpenCurves, any_between
from vigente.batch.columns.lanes import (
    BLOCK_ROWS,
    Array,
    Block,
    Keyed,
    Lanes,
    Rows,
    Space,
    Unsupported,
    by_row,
    ends,
    fits,
    keyed,
)
from vigente.batch.columns.masks import Mask
from vigente.batch.columns.moments import Moment, midnights_of
from vigente.batch.columns.values import Days


class Calendar:
    """The slots of some days, in order."""

    def __init__(self, days: Array, seconds: int, zone: str, moment_zone: str | None) -> None:
        midnights = midnights_of(zone, days)
        counts, uneven = np.divmod(midnights_of(zone, days + 1) - midnights, seconds)
        if uneven.any() or not counts.all():
            raise Unsupported
        self.days, self.seconds, self.firsts = days, seconds, ints.running_total(counts)
        self.starts = (midnights - self.firsts[:-1] * seconds).repeat(counts) + np.arange(self.firsts[-1]) * seconds
        day = keyed(days.repeat(counts))
        slot = keyed(self.starts), keyed(self.starts + seconds)
        self.moment = Moment(day, Days(day, day), slot, False, moment_zone)

    def positions(self, days: Days) -> tuple[Any, Any]:
        """The first slot of those days, and the one after their last."""
        first, after = (ints.rank(self.days, day) for day in (days.first, ints.add(days.last, 1)))
        return ints.looked_up(self.firsts, first), ints.looked_up(self.firsts, after)


def days_covered(mask: Mask, days: Days) -> Array:
    first, last = (mask.seen(day) if isinstance(day, Lanes) else np.array([day]) for day in days)
    if ints.is_by_row(days.first) != ints.is_by_row(days.last):
        first, last = (row_array(mask.space, ints.plain(day))[mask.array()] for day in days)
    if not (len(first) and len(last)):
        return np.zeros(0, np.int64)
    first, last = np.broadcast_arrays(first, last)
    low, size = int(first.min()), int(last.max() - first.min()) + 2
    open_periods = np.cumsum(np.bincount(first - low, minlength=size) - np.bincount(last + 1 - low, minlength=size))
    return np.flatnonzero(open_periods) + low


class Layout(NamedTuple):
    """The supplies by rising number of slots, with the first slot and that number for each."""

    supplies: Array
    firsts: Array
    lengths: Array


class SlotSpace(Space):
    """Rows are laid out only if something that differs by supply is read."""

    def __init__(self, calendar: Calendar, outer: Mask, days: Days) -> None:
        super().__init__(0, len(calendar.starts))
        self.calendar, self.outer, self.days = calendar, outer, days
        self.first, self.after = calendar.positions(days)

    @cached_property
    def layout(self) -> Layout:
        supplies = np.flatnonzero(self.outer.array())
        firsts, afters = (at_rows(self.outer.space, position, supplies) for position in (self.first, self.after))
        order = np.lexsort((firsts, afters - firsts))
        return Layout(supplies[order], firsts[order], (afters - firsts)[order])

    @cached_property
    def rows(self) -> int:
        return int(self.layout.lengths.sum())

    def blocks(self) -> Iterator[Block]:
        lengths, supply, row = self.layout.lengths, 0, 0
        while supply < len(lengths):
            length = int(lengths[supply])
            after = min(int(lengths.searchsorted(length, "right")), supply + max(BLOCK_ROWS // length, 1))
            yield Block(slice(row, row + (after - supply) * length), slice(supply, after), length)
            supply, row = after, row + (after - supply) * length

    def spread(self, by_key: Array, block: Block) -> Array:
        return _windows(by_key, self.layout.firsts[block.supplies], block.length).ravel()

    def of_supplies(self, value: Any) -> Array:
        return at_rows(self.outer.space, ints.plain(value), self.layout.supplies)

    def lifted(self, value: Any) -> Any:
        """A value of the supplies, in each of their slots."""
        if isinstance(value, ratios.Ratio):
            return ratios.ratio(self.lifted(value.numerator), self.lifted(value.denominator), value.scale)
        if isinstance(value, ratios.Enclosure | Days):
            return type(value)(*map(self.lifted, value))
        if isinstance(value, values.Choice):
            codes = self.lifted(value.codes)
            return value._replace(codes=codes) if isinstance(codes, Lanes) else value.options[codes]
        if not isinstance(value, Lanes):
            return value
        found = keyed(self.of_supplies(value)) if len(self.layout.supplies) else ends(value)[0]
        if type(found) is not Keyed:
            return found
        array = found.array
        return Rows(self, found.low, found.high, lambda b: array[b.supplies].repeat(b.length), boolean=found.boolean)

    def readings(self, series: OpenCurves, curve: Any) -> tuple[Any, Any, Any] | None:
        """Each supply's own curve; then, by supply, where it lacks a slot and where it has estimates.

        None if the slots here are not whole slots, or whole parts of slots, of the curves.
        """
        seconds, step, digits = self.calendar.seconds, series.curves.step, series.curves.digits
        start, last = (ints.looked_up(self.calendar.starts, at) for at in (self.first, ints.subtract(self.after, 1)))
        first, after, exist, exact = series.locate(curve, start, ints.add(last, seconds))
        if (seconds % step and step % seconds) or (seconds > step and not series.adds_up) or digits.dtype == object:
            return None
        usable = ints.both(ints.both(exist, exact), ints.opposite(any_between(series.unusable, first, after)))
        positions = self.of_supplies(first)
        joined, parts = max(seconds // step, 1), max(step // seconds, 1)
        low, high = (bound * joined for bound in series.bounds)
        if not fits(low, high):
            return None

        def read(block: Block) -> Array:
            length = -(-block.length * joined // parts)
            if length > len(digits):
                return np.full(block.length * len(positions[block.supplies]), low)
            found = _windows(digits, positions[block.supplies].clip(0, len(digits) - length), length)
            found = found.astype(np.int64, copy=False)
            if joined > 1:
                return np.einsum("ij->i", found.reshape(-1, joined))  # type: ignore[no-any-return]
            return (found.repeat(parts, axis=1)[:, : block.length] if parts > 1 else found).ravel()

        scale = series.scale / parts if series.adds_up else series.scale
        value = ratios.ratio(Rows(self, low, high, read) if low < high else low, 1, scale)
        return value, ints.opposite(usable), any_between(series.estimated, first, after)

    def sum(self, value: Any) -> Any:
        """For each supply, over its slots."""
        if isinstance(value, ratios.Enclosure):
            return ratios.Enclosure(*map(self.sum, value))
        numerator, denominator, scale = ratios.parts(value)
        if ints.is_by_row(denominator):
            raise Unsupported
        if type(denominator) is Keyed:
            common = lcm(*np.unique(denominator.array).tolist())
            numerator, scale = ints.multiply(numerator, ints.floor_divide(common, denominator)), scale / common
        return ratios.ratio(self.count(numerator), 1, scale)

    def count(self, value: Any) -> Any:
        value = ints.plain(value)
        if type(value) is Rows:
            wide = not fits(*(end * self.keys for end in ends(value)))
            return self.by_supply(value, lambda slots: (slots.astype(object) if wide else slots).sum(axis=1), wide)
        if type(value) is not Keyed:
            return ints.multiply(ints.subtract(self.after, self.first), int(value))
        totals = ints.running_total(value.array)
        return ints.subtract(ints.looked_up(totals, self.after), ints.looked_up(totals, self.first))

    def any(self, truth: Any) -> Any:
        return ints.less(0, self.count(truth)) if isinstance(truth, Lanes) else truth

    def extreme(self, name: str, value: Any, among: Any) -> Any:
        if not isinstance(value, ratios.Ratio) or isinstance(value.denominator, Lanes):
            if values.varies(value):
                raise Unsupported
            return value
        low, high = ends(value.numerator)
        padded = ints.plain(ints.where(among, value.numerator, high if name == "min" else low))
        node = Rows(self, low, high, lambda part: part, (padded,))
        found = self.by_supply(node, lambda slots: getattr(slots, name)(axis=1), not fits(low, high))
        return ratios.ratio(found, 1, value.scale)

    def by_supply(self, node: Rows, total: Callable[[Array], Array], wide: bool) -> Any:
        totals = np.zeros(self.outer.space.rows, object if wide else np.int64)
        for block, slots in computed(node, self.blocks()):
            totals[self.layout.supplies[block.supplies]] = total(slots.reshape(-1, block.length))
        return by_row(self.outer.space, totals)


def _windows(array: Array, starts: Array, length: int) -> Array:
    found: Array = sliding_window_view(array, length)[starts]
    return found
