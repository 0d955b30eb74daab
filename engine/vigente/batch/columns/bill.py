"""evaluate/bill.py and evaluate/run.py in lanes."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from vigente.base.days import time_zone
from vigente.base.problems import VigenteError
from vigente.base.series import SeriesRequest
from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios, values
from vigente.batch.columns.blocks import at_rows
from vigente.batch.columns.curves import OpenCurves
from vigente.batch.columns.formulas import Bindings, Formulas, Total, Turn
from vigente.batch.columns.hourly import Hourly, Shared
from vigente.batch.columns.lanes import Lanes, Unsupported, by_row, ends, keyed, storage_for
from vigente.batch.columns.masks import ALONE, Failure, Log, Mask, Used
from vigente.batch.columns.moments import Moment, on_day
from vigente.batch.columns.names import Cases, GivenSeries, Names
from vigente.batch.columns.precedence import NO_WORDING
from vigente.batch.columns.slots import Calendar, days_covered
from vigente.batch.doubts import AssumedHours, Estimated, Noticed
from vigente.core.case import Options
from vigente.core.expressions import Expr, Loop, Read, walk
from vigente.core.program import BILL_KINDS, Calculation, Definition, Entry, Key, Program
from vigente.evaluate.moments import SLOT_SECONDS
from vigente.evaluate.precedence import Held, Timelines
from vigente.evaluate.trace import bindings_of

_NO_DOUBTS = (Failure, Used)
# An amount that fewer than one row in this many have is computed for those rows alone.
_SPARSE = 16


class Item(NamedTuple):
    """One amount of a line for some lanes: in steps of the rounding, if there is one. Or the truth of a check."""

    key: Key
    mask: Mask
    value: Any
    held: Held


class Worked(NamedTuple):
    """`logs` has the events of each index, and under `()` those of the line as a whole."""

    items: list[Item]
    logs: dict[Key, Log]


class Bills(Names):
    def __init__(
        self, program: Program, calculation: Calculation, cases: Cases, options: Options, timelines: Timelines
    ) -> None:
        super().__init__(cases.space, program, cases, options, timelines)
        self.calculation, self.root = calculation, on_day(cases.day)
        self.entries = {entry.read.key: entry for entry in calculation.entries if entry.action != "show"}
        self.added = [program.definitions[key] for key, entry in self.entries.items() if entry.action == "add"]
        self.zone: tuple[Any, Log] | None = None
        self.worked: dict[Definition, Worked] = {}
        self.totals: dict[tuple[Definition, Key], Any] = {}
        self.under_way: list[Definition] = []
        self.calendars: dict[tuple[Any, ...], Shared] = {}
        self.open_curves: dict[tuple[Any, ...], OpenCurves | None] = {}
        self.inputs_under: dict[int, list[str]] = {}

    def calculate(self) -> None:
        """Leaves each line in `worked`, and in `log` all that befell the rows."""
        self.settle()
        for entry in self.calculation.entries:
            definition = self.program.definitions[entry.read.key]
            if entry.action == "show":
                self.each(entry.loops, {}, self.root, Total("list", partial(self.show, entry), entry.read))
                continue
            worked = self.items_of(definition)
            for log in worked.logs.values():
                self.log.take(log, only=() if entry.action == "add" else _NO_DOUBTS)
            for item in worked.items if entry.action == "check" else ():
                if definition.kind == "notice":
                    self.log.add(Noticed(definition, item.held.wording), item.mask.narrowed(item.value))
                elif definition.kind == "requirement":
                    self.log.add(Failure(item.held), item.mask.narrowed(ints.opposite(item.value)))

    def settle(self) -> None:
        setting, log = self.calculation.setting, Log()
        self.zone = self.program.manifest.time_zone, Log()
        day = self.recording(log, self.value, setting.on, {}, self.root) if setting.on else None
        self.root = self.root if day is None else on_day(self.shared(day, day).first)
        period = self.recording(log, self.value, setting.period, {}, self.root) if setting.period else None
        self.root = self.root if period is None else self.root._replace(range=self.recording(log, self.bounded, period))
        self.log.take(log, only=_NO_DOUBTS)
        for event, mask in log:
            if isinstance(event, Failure):
                # Such a case is told what it lacks on stand-in dates, which only its like share.
                self.log.add(Failure("unsettled", (keyed(np.arange(self.space.keys)),)), mask)
        self.zone = None
        self.memo.clear()

    def show(self, entry: Entry, evaluator: Formulas, bindings: Bindings, moment: Moment) -> None:
        log = Log()
        self.recording(log, self.value, entry.read, bindings, moment)
        for event, mask in log:
            # A value that is left out while no law gives it is for each row's own evaluation to judge.
            self.log.add(ALONE if entry.while_in_force and isinstance(event, Failure) else event, mask)

    def time_zone(self) -> Any:
        if self.zone is None:
            self.zone = self.program.manifest.time_zone, Log()
            if formula := self.calculation.setting.time_zone:
                log = Log()
                self.zone = self.under(self.everyone, self.recording, log, self.value, formula, {}, self.root), log
        zone, log = self.zone
        self.log.take(log, self.active, only=_NO_DOUBTS)
        self.by_case(zone, lambda name: time_zone(name) and None)
        return zone

    def read_bill(self, definition: Definition, arguments: Key) -> Any:
        if any(map(values.varies, arguments)):
            raise Unsupported
        for key, log in self.items_of(definition).logs.items():
            only = () if not arguments or key in (arguments, ()) else (Used,)
            self.log.take(log, None if self.active is self.everyone else self.active, only)
        return self.total_of(definition, arguments)

    def total_of(self, definition: Definition, arguments: Key = ()) -> Any:
        if (definition, arguments) not in self.totals:
            items = [item for item in self.items_of(definition).items if not arguments or item.key in (arguments, ())]
            turns, rounding = [(item.mask, item.value) for item in items], self.calculation.rounding
            if definition.kind == "line" and rounding:
                total = ratios.ratio(self.summed(turns), 1, rounding)
            else:
                reducer = {"line": "sum", "requirement": "all", "notice": "any"}[definition.kind]
                total = self.under(self.everyone, self.combined, reducer, turns)
            self.totals[definition, arguments] = total
        return self.totals[definition, arguments]

    def summed(self, turns: list[Turn]) -> Any:
        """Whole numbers, each for some lanes."""
        by_mask: dict[tuple[Any, Any], Any] = {}
        for mask, value in turns:
            same = (known for known in by_mask if ints.same(known[0], mask.keys) and known[1] is mask.rows)
            truths = next(same, (mask.keys, mask.rows))
            by_mask[truths] = ints.add(by_mask.get(truths, 0), value)
        total: Any = 0
        few: list[Turn] = []
        for truths, value in by_mask.items():
            mask = Mask(self.space, *truths)
            if ints.is_by_row(value) and mask.count() * _SPARSE < self.space.rows:
                few.append((mask, ints.plain(value)))
            else:
                total = ints.add(total, ints.where(ints.both(*truths), ints.plain(value), 0))
        return ints.kept(ints.add(total, self.scattered(few)) if few else total)

    def scattered(self, turns: list[Turn]) -> Any:
        """The sum, with each number computed for its own rows alone."""
        most = sum(max(map(abs, ends(value))) for _, value in turns)
        array = np.zeros(self.space.rows, storage_for(-most, most))
        for mask, value in turns:
            rows = np.flatnonzero(mask.array())
            array[rows] += at_rows(self.space, value, rows).astype(array.dtype, copy=False)
        return by_row(self.space, array)

    def subtotal(self) -> Any:
        if self.under_way and self.under_way[-1] not in self.added:
            raise Unsupported
        lines = self.added[: self.added.index(self.under_way[-1])] if self.under_way else self.added
        return self.combined("sum", [(self.active, self.read_bill(line, ())) for line in lines])

    def items_of(self, definition: Definition) -> Worked:
        if definition not in self.worked:
            if definition in self.under_way:
                raise Unsupported
            self.under_way.append(definition)
            worked, log = Worked([], {}), Log()
            try:
                worked.items.extend(self.under(self.everyone, self.recording, log, self.work_out, definition, worked))
            finally:
                self.under_way.pop()
            worked.logs.setdefault((), Log()).take(log, only=_NO_DOUBTS)
            self.worked[definition] = worked
        return self.worked[definition]

    def work_out(self, definition: Definition, worked: Worked) -> list[Item]:
        def items(key: Key, days: Any) -> list[Item]:
            if days is None:
                return self.items(definition, key, self.root)
            return [
                item for _, found in self.stretches(days, None, partial(self.items, definition, key)) for item in found
            ]

        shape = next(wording for wording in definition.wordings if wording.formula)
        if shape.stretch:
            period = self.value(shape.stretch_of, {}, self.root) if shape.stretch_of else self.root.range
            if period is None:
                return []
            runs = self.stretches(period, None, lambda moment: (moment.range, self.keys_of(definition, moment)))
            todo: list[tuple[Mask, Key, Any]] = [(mask, key, days) for _, (days, keys) in runs for mask, key in keys]
        else:
            todo = [(mask, key, None) for mask, key in self.keys_of(definition, self.root)]
        return [
            item
            for mask, key, days in todo
            for item in self.under(mask, self.recording, worked.logs.setdefault(key, Log()), items, key, days)
        ]

    def keys_of(self, definition: Definition, moment: Moment) -> list[tuple[Mask, Key]]:
        entry, found = self.entries.get(definition.key), list[tuple[Mask, Key]]()

        def listed(held: Held) -> None:
            keys: list[tuple[Mask, Key]] = [(self.active, ())]
            for domain in held.wording.domains:
                keys = [
                    (lanes, (*key, member))
                    for mask, key in keys
                    for lanes, members in values.cases(
                        mask, self.under(mask, self.value, domain, bindings_of(held.wording, key), moment)
                    )
                    for member in members or ()
                ]
            found.extend(keys)

        if entry and entry.while_in_force:
            self.by_case(
                self.governing(definition, (), None, moment), lambda held: None if held is NO_WORDING else listed(held)
            )
        else:
            self.with_wording(definition, (), None, moment, listed)
        return found

    def items(self, definition: Definition, key: Key, moment: Moment) -> list[Item]:
        self.count_step()
        found: list[Item] = []
        log = Log()

        def amount(held: Held) -> None:
            wording, at = held.wording, moment
            if wording.on:
                if (day := self.value(wording.on, {}, moment)) is None:
                    return
                at = moment._replace(day=self.shared(day, day).first, cutting=False)
            mask = self.active.narrowed(
                self.value(wording.when, bindings_of(wording, key), at) if wording.when else True
            )
            if mask and (value := self.under(mask, self.apply, definition, held, key, key, at)) is not None:
                if definition.kind == "line" and self.calculation.rounding:
                    value = self.under(mask, self.steps_in, value, self.calculation.rounding, "round")
                found.append(Item(key, mask, value, held))

        self.recording(log, self.with_wording, definition, key, key, moment, amount)
        self.log.take(log, only=_NO_DOUBTS)
        for item in found:
            self.log.take(log, None if item.mask is self.active else item.mask)
        return found

    def opened(self, definition: Definition, given: GivenSeries, selectors: Key, zone: str) -> OpenCurves | None:
        """None if it cannot be read at all."""
        spec, key = definition.series, (definition, given, selectors, zone)
        assert spec is not None
        if key not in self.open_curves:
            wanted = np.array([given.curve])
            if isinstance(given.curve, Lanes):
                zones = values.cases(self.everyone, self.zone[0] if self.zone else zone)
                wanted = next((mask for mask, name in zones if name == zone), self.everyone).seen(given.curve)
            request = SeriesRequest(definition.name, spec.measure, zone, selectors, given.named_only)
            self.open_curves[key] = None
            with suppress(VigenteError):
                curves = given.source.curves(request, spec.adds_up, wanted)
                unit = self.program.manifest.units.parse(curves.unit or "number")
                if unit.dimensions == definition.type.unit.dimensions:
                    self.open_curves[key] = OpenCurves(curves, definition, unit.factor)
        return self.open_curves[key]

    def from_series(self, definition: Definition, given: GivenSeries, selectors: Key, moment: Moment) -> Any:
        def read(zone: str) -> Any:
            if (series := self.opened(definition, given, selectors, zone)) is None:
                return self.fail(Failure((definition, selectors, zone), (given.curve,)))
            if series.curves.assumed:
                self.log.add(AssumedHours(definition, series.curves.assumed), self.active)
            value, lacking, estimated = series.over(given.curve, *moment.instants(moment.zone or zone))
            self.fail(Failure((definition, selectors, zone, moment.zone), (given.curve, *moment.range)), lacking)
            self.log.add(Estimated(definition), self.active.narrowed(estimated))
            return value

        return self.by_case(self.time_zone(), read)

    def over_slots(self, loops: tuple[Loop, ...], bindings: Bindings, within: Moment, total: Total) -> list[Turn]:
        seconds, turns = SLOT_SECONDS[loops[0].step or ""], list[Turn]()

        def run(zone: str, settled: dict[Any, Any]) -> None:
            # The days of all the bills, so that the loops of every line and stretch share one calendar.
            days = np.union1d(days_covered(self.everyone, self.root.range), days_covered(self.active, within.range))
            key = (days.tobytes(), seconds, zone, within.zone, *settled.items())
            if key not in self.calendars:
                self.calendars[key] = Shared(Calendar(days, seconds, within.zone or zone, within.zone))
            turns.extend(Hourly(self, self.calendars[key], within, zone, settled).run(loops, bindings, total))

        given = (value for key in self.inputs_read_by(total.formula) for value in self.cases.inputs[key].values())
        discrete = [v for v in given if type(v) is values.Choice or (isinstance(v, Lanes) and v.boolean)]
        for mask, zone in values.cases(self.active, self.time_zone()):
            for lanes, settled in _alike(mask, discrete) if zone else ():
                self.under(lanes, run, zone, settled)
        return turns

    def inputs_read_by(self, formula: Expr) -> list[str]:
        """Those that the rows give, under any wording."""
        if id(formula) not in self.inputs_under:
            pending, seen = [formula], set[str]()
            while pending:
                for key in {expr.key for expr in walk(pending.pop()) if isinstance(expr, Read)} - seen:
                    seen.add(key)
                    definition = self.program.definitions[key]
                    pending += () if definition.kind in BILL_KINDS else definition.expressions
            self.inputs_under[id(formula)] = [key for key in self.cases.inputs if key in seen]
        return self.inputs_under[id(formula)]

    def amounts(self, step: Fraction) -> tuple[dict[str, Any], Any]:
        """Each line and the total, in whole steps. An amount that the rules leave unrounded is rounded to one."""
        lines = {}
        for line in self.added:
            if self.calculation.rounding:
                lines[line.key] = self.steps_in(self.total_of(line), step, "round")
            else:
                items = self.items_of(line).items
                lines[line.key] = self.summed(
                    [(item.mask, self.under(item.mask, self.steps_in, item.value, step, "round")) for item in items]
                )
        total = self.combined("sum", [(self.active, self.total_of(line)) for line in self.added])
        return lines, self.steps_in(total, step, "round")


def _alike(mask: Mask, discrete: list[Any]) -> Iterator[tuple[Mask, dict[Any, Any]]]:
    if not discrete:
        yield mask, {}
        return
    value = discrete[0]
    choice = value if type(value) is values.Choice else values.Choice(ints.counted(value), (False, True))
    for lanes, option in values.cases(mask, choice):
        yield from ((found, {value: option, **settled}) for found, settled in _alike(lanes, discrete[1:]))
