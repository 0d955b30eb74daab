"""Reads a name on a date: from the case, or from the wording that governs it."""

from abc import abstractmethod
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Any

from vigente.base.days import EARLIEST, LATEST, ONE_DAY, Period
from vigente.base.problems import VigenteError
from vigente.base.series import SeriesRequest, SeriesSource
from vigente.core.case import Case, Options, Supplied
from vigente.core.expressions import Read, Unknown
from vigente.core.program import BILL_KINDS, Definition, Key, Program, Wording
from vigente.core.words import Words
from vigente.evaluate.formulas import FormulaEvaluator
from vigente.evaluate.missing import Lack, Lacking, Missing, missing_among, present
from vigente.evaluate.moments import Moment, days_and_months, on_day
from vigente.evaluate.precedence import Held, Timelines, turning_days
from vigente.evaluate.series import OpenSeries, not_constant
from vigente.evaluate.trace import Bindings, Step, bindings_of

ALWAYS = Period(EARLIEST, LATEST)


class NameEvaluator(FormulaEvaluator):
    def __init__(self, program: Program, case: Case, options: Options, digits: int) -> None:
        super().__init__(digits)
        self.program, self.case, self.options, self.words = program, case, options, Words(program)
        self.timelines = Timelines(options.known_on)
        self.root = on_day(case.day or options.today)
        self.memo: dict[tuple[Definition, Key, Moment | date], Step] = {}
        self.open_series: dict[tuple[Any, ...], OpenSeries | Missing] = {}
        self.inputs_read: set[tuple[str, Period]] = set()

    @abstractmethod
    def read_bill(self, expr: Read, definition: Definition, arguments: Key) -> Any: ...

    def read(self, expr: Read, bindings: Bindings, moment: Moment) -> Any:
        definition = self.program.definitions[expr.key]
        arguments = (
            tuple([self.value(argument, bindings, moment) for argument in expr.arguments]) if expr.arguments else ()
        )
        if arguments and (missing := missing_among(arguments)):
            return missing
        if expr.mode != "value":
            return self.ask(expr.mode, definition, arguments, moment)
        if definition.kind in BILL_KINDS:
            return self.read_bill(expr, definition, arguments)
        step = self.step(definition, arguments, moment)
        self.reads.append((expr, step))
        return step.value

    def step(self, definition: Definition, arguments: Key, moment: Moment) -> Step:
        self.count_step()
        by_day = not (definition.reads_range or moment.cutting)
        key = (definition, arguments, moment.day if by_day else moment)
        step = self.memo.get(key)
        if step is None:
            step = Step(definition, arguments, on_day(moment.day) if by_day else moment)
            self.memo[key] = self.fill(
                step, {"input": self.from_case, "list": self.members}.get(definition.kind, self.from_law)
            )
        return step

    def fill(self, step: Step, work: Callable[[Step], Any]) -> Step:
        outer, self.reads = self.reads, step.reads
        try:
            step.value = work(step)
        except Lacking as lacking:
            step.value = lacking.missing
        finally:
            self.reads = outer
        return step

    def governing(self, definition: Definition, arguments: Key, moment: Moment) -> Held | None:
        def applies(wording: Wording, at: Moment) -> bool:
            return wording.condition is None or bool(
                present(self.value(wording.condition, bindings_of(wording, arguments), at))
            )

        return self.timelines.governing(definition, arguments, moment, applies)

    def find_wording(self, step: Step) -> Wording:
        definition, arguments, moment = step.definition, step.arguments, step.moment
        step.held = self.governing(definition, arguments, moment)
        if step.held is None:
            run_out = self.timelines.run_out(definition, arguments, moment.day)
            if not (run_out and self.options.assume_unchanged):
                raise Lacking(
                    Missing([Lack("law", definition, arguments, moment.days_read, detail="run out" if run_out else "")])
                )
            step.held, step.assumed = run_out, True
        return step.held.wording

    def from_law(self, step: Step) -> Any:
        return self.apply(self.find_wording(step), step)

    def apply(self, wording: Wording, step: Step) -> Any:
        lack = partial(
            Lack, definition=step.definition, arguments=step.arguments, days=step.moment.days_read, span=wording.span
        )
        if isinstance(wording.formula, Unknown):
            return Missing([lack("unknown", detail=wording.formula.reason)])
        if wording.formula is not None:
            value = self.value(wording.formula, step.bindings, step.moment)
        else:
            value = (wording.cells or {})[wording.cell_for(step.arguments) or ()]
        if not self.options.accept_unverified:
            doubts = [note for note in (*wording.notes, *step.definition.notes) if note.kind == "unverified"]
            value = (
                missing_among([value, *(Missing([lack("unverified", detail=note.words)]) for note in doubts)]) or value
            )
        return value

    def members(self, step: Step) -> tuple[str, ...]:
        """A list's first members are timeless; those added later count from their day."""
        timeline, moment = self.timelines.of(step.definition), step.moment
        extensions = [held for held in timeline if held.wording.action == "extend"]
        for day in turning_days(extensions, moment.range)[:1]:
            moment.holds_until(day - ONE_DAY)
        wordings = [wording for wording in step.definition.wordings if wording.action == "declare"]
        wordings += [held.wording for held in extensions if held.days.first <= moment.day <= held.days.last]
        return tuple(
            member for wording in wordings if wording.formula for member in self.value(wording.formula, {}, moment)
        )

    def supplied(self, definition: Definition, moment: Moment) -> Supplied | None:
        for entry in self.case.inputs.get(definition.key, ()):
            if moment.day < entry.days.first:
                moment.holds_until(entry.days.first - ONE_DAY)
                return None
            if moment.day <= entry.days.last:
                moment.holds_until(entry.days.last)
                return entry
        return None

    def from_case(self, step: Step) -> Any:
        definition, arguments, moment = step.definition, step.arguments, step.moment
        if definition.series and moment.slot is None and moment.range.length > 1:
            return self.series_over_days(step)
        if definition.series:
            moment = moment._replace(day=moment.range.first)
        entry = self.supplied(definition, moment)
        if entry is not None and arguments in entry.values:
            self.inputs_read.add((definition.key, entry.days))
            return self.from_series(step, entry, moment) if definition.series else entry.values[arguments]
        if entry is None and (found := self.from_other_files(step, moment)) is not None:
            return found
        step.held = self.governing(definition, arguments, moment)
        default = self.apply(step.held.wording, step) if step.held else Missing(())
        if type(default) is not Missing:
            return default
        if default.causes and all(isinstance(cause, Lack) and cause.kind == "input" for cause in default.causes):
            return default
        # The case may give what the law lacks for the default.
        return Missing([self.lack_of_input(definition, arguments, moment, entry), *default.causes])

    def from_other_files(self, step: Step, moment: Moment) -> Any:
        """The series from a file given for an input of its `also in` clause, or None."""
        for key in step.definition.series.also_in if step.definition.series else ():
            entry = self.supplied(self.program.definitions[key], moment)
            if entry is not None and isinstance(entry.values.get(step.arguments), SeriesSource):
                # A file without the series is not at fault: the input itself is then asked for.
                with suppress(Lacking):
                    value = self.from_series(step, entry, moment, named_only=True)
                    if type(value) is not Missing:
                        return value
        return None

    def lack_of_input(self, definition: Definition, arguments: Key, moment: Moment, entry: Supplied | None) -> Lack:
        entries = self.case.inputs.get(definition.key, ())
        dated = bool(entries) and entries[0].days != ALWAYS
        return Lack(
            "input", definition, arguments, moment.days_read if dated else None, span=entry.span if entry else None
        )

    def series_over_days(self, step: Step) -> Any:
        days = days_and_months("day", step.moment.range, step.moment.zone)
        values = [self.step(step.definition, step.arguments, day).value for day in days]
        present(missing_among(values))
        if step.definition.series and step.definition.series.adds_up:
            return sum(values, Fraction(0))
        return values[0] if len(set(values)) == 1 else not_constant(step.definition, None)

    def from_series(self, step: Step, entry: Supplied, moment: Moment, named_only: bool = False) -> Any:
        definition, spec = step.definition, step.definition.series
        assert spec is not None
        selectors = tuple(self.value(selector, {}, moment) for selector in spec.selectors)
        present(missing_among(selectors))
        key = (definition, step.arguments, entry.days, id(entry.values[step.arguments]), selectors)
        if key not in self.open_series:
            request = SeriesRequest(definition.name, spec.measure, self.time_zone(), selectors, named_only)
            try:
                self.open_series[key] = OpenSeries(
                    entry.values[step.arguments], request, definition, step.arguments, self.words, entry.span
                )
            except VigenteError as error:
                self.open_series[key] = Missing(error.problems)
        return present(self.open_series[key]).over(*moment.instants(self.zone_of(moment)))

    def ask(self, mode: str, definition: Definition, arguments: Key, moment: Moment) -> Any:
        if definition.kind != "input":
            return self.ask_law(mode, definition, arguments, moment)
        entry = self.supplied(definition, moment)
        if mode == "given":
            return entry is not None and (arguments in entry.values or not arguments)
        if mode == "extent" and not self.case.inputs.get(definition.key):
            return self.root.range
        if entry is None:
            return Missing([self.lack_of_input(definition, (), moment, None)])
        return tuple(entry.values) if mode == "keys" else entry.days.overlap(self.root.range) or moment.range

    def ask_law(self, mode: str, definition: Definition, arguments: Key, moment: Moment) -> Any:
        if mode != "keys" and len(arguments) == len(definition.indexes):
            held = self.governing(definition, arguments, moment)
            if held is None and self.options.assume_unchanged:
                held = self.timelines.run_out(definition, arguments, moment.day)
            return held is not None and (mode == "exists" or not isinstance(held.wording.formula, Unknown))
        every = product(
            *(self.program.vocabularies[index.type.of].members for index in definition.indexes if index.type.of)
        )
        if not all(index.type.of for index in definition.indexes):
            return any(held.days.first <= moment.day <= held.days.last for held in self.timelines.of(definition))
        keys = []
        for key in every:
            self.count_step()
            # A cell stated as unknown is still a cell: leaving it out would count it as zero.
            if self.ask_law("exists" if mode == "keys" else mode, definition, key, moment):
                keys.append(key)
        if mode == "given":
            return bool(keys)
        return tuple(keys) or Missing([Lack("law", definition, (), moment.days_read)])
