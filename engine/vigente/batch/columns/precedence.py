"""Which wording governs in each lane. evaluate/precedence.py decides it, for one day of each run of like days."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from functools import partial
from itertools import pairwise, zip_longest
from typing import Any

from vigente.batch.columns import integers as ints
from vigente.batch.columns import values
from vigente.batch.columns.formulas import Formulas
from vigente.batch.columns.lanes import Space, Unsupported, ends
from vigente.batch.columns.masks import ALONE, Mask
from vigente.batch.columns.moments import FIRST_DAY, LAST_DAY, Cut, Moment
from vigente.core.program import Definition, Key, Wording
from vigente.core.types import Band
from vigente.evaluate.missing import Lacking
from vigente.evaluate.moments import on_day
from vigente.evaluate.precedence import Timelines
from vigente.evaluate.trace import bindings_of

NO_WORDING = "no wording"


class _Diverges(Exception):
    """The condition of an exception holds in some lanes only."""

    def __init__(self, wording: Wording, holds: Any) -> None:
        self.wording, self.holds = wording, holds


class Precedence(Formulas):
    """A `cell` is arguments as single values: for a quantity or a date, one that lies in the same bands."""

    def __init__(self, space: Space, timelines: Timelines) -> None:
        super().__init__(space)
        self.timelines = timelines
        self.edges: dict[tuple[Definition, Key | None], list[int]] = {}

    def edges_of(self, definition: Definition, cell: Key | None) -> list[int]:
        """The days on which a wording starts, or has just ended."""
        if (definition, cell) not in self.edges:
            spans = [held.days for held in self.timelines.covering(definition, cell)]
            edges = {edge for first, last in spans for edge in (first.toordinal(), last.toordinal() + 1)}
            self.edges[definition, cell] = sorted(edges)
        return self.edges[definition, cell]

    def runs(self, edges: list[int], day: Any) -> Iterator[tuple[Mask, date]]:
        """The lanes whose day lies between the same two edges, and a day there."""
        low, high = ends(day)
        inside = edges[bisect_right(edges, low) : bisect_right(edges, high)]
        for first, after in pairwise([low, *inside, high + 1]):
            if mask := self.active.narrowed(ints.between(first, day, after - 1)):
                yield mask, _date_of(first)

    def governing(self, definition: Definition, arguments: Key, cell: Key | None, moment: Moment) -> Any:
        """A Held or NO_WORDING, or a Choice of them. With no cell, among the unconditional wordings of any."""
        winner = self.winner(definition, arguments, cell, moment)
        if not moment.cutting:
            return winner
        edges = self.edges_of(definition, cell)
        (first, last), uncut, end = moment.range, self.active.narrowed(True), moment.range.last
        for edge in edges[bisect_right(edges, ends(first)[0]) : bisect_right(edges, ends(last)[1])]:
            crossing = uncut and uncut.narrowed(ints.both(ints.less(first, edge), ints.at_most(edge, last)))
            if uncut and crossing:
                other = self.under(crossing, self.winner, definition, arguments, cell, moment._replace(day=edge))
                changed = crossing.narrowed(self.under(crossing, self.differ, winner, other))
                if not (changed and changed.inhabited()):
                    continue
                if changed.rows is not self.active.rows:
                    if end is last:
                        raise Cut(ints.where(changed.keys, edge - 1, last), changed.rows)
                    break
                end, uncut = ints.where(changed.keys, edge - 1, end), uncut.narrowed(ints.opposite(changed.keys))
        if end is not last:
            raise Cut(end, self.active.rows)
        return winner

    def differ(self, one: Any, other: Any) -> Any:
        return self.by_case(one, lambda mine: self.by_case(other, lambda theirs: mine is not theirs)) or False

    def winner(self, definition: Definition, arguments: Key, cell: Key | None, moment: Moment) -> Any:
        if type(moment.day) is int:
            return self.winner_on(definition, arguments, cell, moment, _date_of(moment.day), {})
        decide = partial(self.winner_on, definition, arguments, cell, moment)
        runs = self.runs(self.edges_of(definition, cell), moment.day)
        return self.merged((mask, self.under(mask, decide, day, {})) for mask, day in runs)

    def winner_on(
        self,
        definition: Definition,
        arguments: Key,
        cell: Key | None,
        moment: Moment,
        day: date,
        decided: dict[Wording, bool],
    ) -> Any:
        def applies(wording: Wording, _: object) -> bool:
            if wording.condition is None or cell is None:
                return wording.condition is None
            if wording not in decided:
                holds = self.value(wording.condition, bindings_of(wording, arguments), moment)
                mask = self.active.narrowed(holds)
                if mask is not None and mask is not self.active:
                    raise _Diverges(wording, holds)
                decided[wording] = mask is not None
            return decided[wording]

        try:
            return self.timelines.governing(definition, cell, on_day(day), applies) or NO_WORDING
        except Lacking:
            return self.fail(ALONE)
        except _Diverges as split:
            sides = {True: split.holds, False: ints.opposite(split.holds)}
            again = partial(self.winner_on, definition, arguments, cell, moment, day)
            return self.merged(
                (mask, self.under(mask, again, decided | {split.wording: holds}))
                for holds, truth in sides.items()
                if (mask := self.active.narrowed(truth))
            )

    def run_out(self, definition: Definition, cell: Key | None, day: Any) -> Any:
        runs = self.runs(self.edges_of(definition, cell), day)
        return self.merged((mask, self.timelines.run_out(definition, cell, on) or NO_WORDING) for mask, on in runs)

    def cells(self, definition: Definition, arguments: Key) -> list[tuple[Mask, Key, Key]]:
        """The lanes that read one cell, their arguments, and that cell."""
        found: list[tuple[Mask, Key, Key]] = [(self.active, (), ())]
        for position, argument in enumerate(arguments):
            kind = definition.indexes[position].type.kind
            if kind in ("number", "date") and values.varies(argument):
                singles = self.band_of(definition, position, argument)
            elif type(argument) is not values.Choice and (values.varies(argument) or kind == "period"):
                raise Unsupported
            else:
                singles = argument
            found = [
                (lanes, (*given, argument if singles is not argument else single), (*cell, _dated(single, kind)))
                for mask, given, cell in found
                for lanes, single in values.cases(mask, singles)
            ]
        return found

    def band_of(self, definition: Definition, position: int, argument: Any) -> values.Choice:
        parts = {key[position] for wording in definition.wordings for key in wording.cells or ()}
        limits = {end for part in parts for end in ((part.low, part.high) if isinstance(part, Band) else (part,))}
        thresholds = sorted(values.of_single(limit) for limit in limits if limit is not None)
        is_date = definition.indexes[position].type.kind == "date"
        singles: list[Any] = [thresholds[0] - 1 if thresholds else FIRST_DAY if is_date else Fraction(0)]
        codes: Any = 0
        for threshold, following in zip_longest(thresholds, thresholds[1:]):
            singles += [threshold, threshold + 1 if is_date or following is None else (threshold + following) / 2]
            for comparison in "≥>":
                codes = ints.add(codes, ints.counted(self.compare(comparison, argument, threshold)))
        return values.Choice(ints.plain(codes), tuple(singles))


def _date_of(day: int) -> date:
    return date.fromordinal(min(max(day, FIRST_DAY), LAST_DAY))


def _dated(single: Any, kind: str) -> Any:
    return date.fromordinal(single) if kind == "date" else single
