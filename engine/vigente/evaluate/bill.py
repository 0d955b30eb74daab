"""Lines, requirements and notices: worked out once for the whole calculation, by index and by stretch."""

from fractions import Fraction
from functools import partial
from typing import Any

from vigente.base.days import Period, time_zone
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.core.case import Case, Options
from vigente.core.expressions import Expr, Now, Read, Reduce
from vigente.core.operations import OPERATIONS, REDUCERS
from vigente.core.program import Calculation, Definition, Key, Program, Setting
from vigente.evaluate.missing import Lack, Missing, missing_among, present
from vigente.evaluate.moments import Moment, bounded
from vigente.evaluate.names import NameEvaluator
from vigente.evaluate.trace import Bindings, Outlines, Step, bindings_of

_COMBINED_BY = {"line": "sum", "requirement": "all", "notice": "any"}


class BillEvaluator(NameEvaluator):
    def __init__(
        self, program: Program, calculation: Calculation | None, case: Case, options: Options, digits: int
    ) -> None:
        super().__init__(program, case, options, digits)
        self.rounding = calculation.rounding if calculation else None
        self.entries = (
            {entry.read.key: entry for entry in calculation.entries if entry.action != "show"} if calculation else {}
        )
        self.zone_formula: Expr | None = None
        self.zone: str | Missing | None = None
        self.items: dict[str, list[Step]] = {}
        self.under_way: list[Definition] = []
        self.outlines = Outlines()

    def settle(self, setting: Setting) -> Missing | None:
        """Fixes the date, the period and the time zone. Gives what is missing for that, if anything."""
        day = self.value(setting.on, {}, self.root) if setting.on else self.root.day
        if type(day) is not Missing:
            single_day = self.root.range.length == 1
            self.root = Moment(day, Period(day, day) if single_day else self.root.range)
        period = self.value(setting.period, {}, self.root) if setting.period else self.root.range
        if type(period) is not Missing:
            self.root = self.root._replace(range=bounded(period))
        if setting.time_zone:
            self.zone_formula, self.zone = setting.time_zone, None
        self.memo.clear()
        self.rankings.clear()
        return missing_among([day, period])

    def time_zone(self) -> str:
        if self.zone is None:
            # The default stands in meanwhile, should the zone's own formula ask for the hour.
            self.zone, outer, self.reads = self.program.manifest.time_zone, self.reads, []
            if self.zone_formula:
                self.zone = self.value(self.zone_formula, {}, self.root)
            self.reads = outer
            time_zone(present(self.zone))
        return str(present(self.zone))

    def read_bill(self, expr: Read, definition: Definition, arguments: Key) -> Any:
        items = [item for item in self.items_of(definition) if not arguments or item.arguments in (arguments, ())]
        values = self.cite(expr, items)
        return missing_among(values) or REDUCERS[_COMBINED_BY[definition.kind]](values)

    def subtotal(self, expr: Now) -> Any:
        added = [key for key, entry in self.entries.items() if entry.action == "add"]
        if self.under_way:
            line = self.under_way[-1]
            if line.key not in added:
                raise refusal(
                    "subtotal", say("{name} reads subtotal, so the calculation must add it", name=line.name), expr.span
                )
            added = added[: added.index(line.key)]
        values = self.cite(expr, [item for key in added for item in self.items_of(self.program.definitions[key])])
        return missing_among(values) or sum(values, Fraction(0))

    def part(self, step: Step, expr: Expr) -> Any:
        """The value that a part of a step's formula had."""
        self.under_way.append(step.definition)
        outer, self.reads, self.steps = self.reads, [], 0
        try:
            return self.value(expr, step.bindings, step.moment)
        finally:
            self.under_way.pop()
            self.reads = outer

    def stretches_of(self, step: Step, total: Reduce) -> list[Step]:
        """The step as it stood at each turn of a total over stretches."""

        def visit(bindings: Bindings, moment: Moment) -> list[Any]:
            self.value(total.body, bindings, moment)  # What the body reads decides where the cuts fall.
            return [Step(step.definition, step.arguments, moment, held=step.held)]

        self.under_way.append(step.definition)
        outer, self.reads, self.steps = self.reads, [], 0
        try:
            return [turn for turn in self.each(total.loops, step.bindings, step.moment, visit) if type(turn) is Step]
        finally:
            self.under_way.pop()
            self.reads = outer

    def cite(self, expr: Expr, items: list[Step]) -> list[Any]:
        self.reads += [(expr, item) for item in items]
        return [item.value for item in items]

    def items_of(self, definition: Definition) -> list[Step]:
        """One step for each member and stretch that the line has an amount for."""
        if definition.key not in self.items:
            if definition in self.under_way:
                names = " → ".join(
                    line.name for line in [*self.under_way[self.under_way.index(definition) :], definition]
                )
                raise refusal("cycle", say("these rules depend on one another: {names}", names=names), definition.span)
            self.under_way.append(definition)
            outer, self.reads = self.reads, []
            try:
                self.items[definition.key] = self.work_out(definition)
            finally:
                self.under_way.pop()
                self.reads = outer
        return self.items[definition.key]

    def work_out(self, definition: Definition) -> list[Step]:
        shape = next(wording for wording in definition.wordings if wording.formula)
        if not shape.stretch:
            return [
                item for key in self.keys_of(definition, self.root) for item in self.item(definition, key, self.root)
            ]
        period = self.value(shape.stretch_of, {}, self.root) if shape.stretch_of else self.root.range
        if type(period) is Missing:
            return [Step(definition, (), self.root, period)]
        items = []
        for moment, keys in self.stretches(period, None, lambda moment: (moment, self.keys_of(definition, moment))):
            for key in keys:
                items += [
                    item
                    for found in self.stretches(moment.range, None, partial(self.item, definition, key))
                    for item in found
                ]
        return sorted(items, key=lambda item: item.moment.range.first)

    def keys_of(self, definition: Definition, moment: Moment) -> list[Key | Missing]:
        held = self.timelines.governing(definition, None, moment, lambda wording, _: wording.condition is None)
        if held is None:
            entry, run_out = self.entries.get(definition.key), self.timelines.run_out(definition, None, moment.day)
            if entry and entry.while_in_force:
                return []
            if not (run_out and self.options.assume_unchanged):
                return [Missing([Lack("law", definition, (), moment.days_read, detail="run out" if run_out else "")])]
            held = run_out
        keys: list[Key] = [()]
        for domain in held.wording.domains:
            lists = [self.value(domain, bindings_of(held.wording, key), moment) for key in keys]
            if missing := missing_among(lists):
                return [missing]
            keys = [(*key, member) for key, members in zip(keys, lists, strict=True) for member in members]
        return list(keys)

    def item(self, definition: Definition, key: Key | Missing, moment: Moment) -> list[Step]:
        if isinstance(key, Missing):
            return [Step(definition, (), moment, key)]
        self.count_step()
        step = self.fill(Step(definition, key, moment), self.amount)
        return [] if step.value is None else [step]

    def amount(self, step: Step) -> Any:
        """None where the line's `when` does not hold."""
        wording = self.find_wording(step)
        if wording.on:
            step.moment = step.moment._replace(day=present(self.value(wording.on, {}, step.moment)), cutting=False)
        if wording.when and not present(self.value(wording.when, step.bindings, step.moment)):
            return None
        step.unrounded = present(self.apply(wording, step))
        if step.definition.kind == "line" and self.rounding:
            return OPERATIONS["round"](step.unrounded, self.rounding)
        return step.unrounded
