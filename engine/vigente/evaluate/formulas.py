"""The meaning of each form of the core. Reading a name is left to the subclass in names.py."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from vigente.base import limits
from vigente.base.days import ONE_DAY, Period, local_time, midnight
from vigente.base.problems import problem
from vigente.base.text import Text, say
from vigente.core.expressions import Call, Const, Expr, If, Loop, Now, Read, Reduce, Shift, Unknown, Var, walk
from vigente.core.intervals import square_root
from vigente.core.operations import OPERATIONS, REDUCERS, Undefined, bits_of, whole
from vigente.evaluate.missing import Lack, Lacking, Missing, missing_among, present
from vigente.evaluate.moments import (
    SLOT_SECONDS,
    Cut,
    Moment,
    bounded,
    by_stretch,
    calendar_word,
    days_and_months,
    slots,
)
from vigente.evaluate.trace import Bindings, Step

Visit = Callable[[Bindings, Moment], list[Any]]


class FormulaEvaluator(ABC):
    def __init__(self, digits: int) -> None:
        self.operations = OPERATIONS | {"sqrt": partial(_root, digits=digits)}
        # What the formula now being evaluated has read.
        self.reads: list[tuple[Expr, Step]] = []
        self.steps = 0
        # The top hours or days of a period, with what was read to rank them.
        self.rankings: dict[tuple[Any, ...], tuple[list[Moment], list[tuple[Expr, Step]]]] = {}
        self.forms: dict[type[Expr], Callable[[Any, Bindings, Moment], Any]] = {
            Const: lambda expr, bindings, moment: expr.value,
            Var: lambda expr, bindings, moment: bindings[expr.name],
            Read: self.read,
            Now: self.now,
            Call: self.call,
            If: self.choose,
            Shift: self.shift,
            Reduce: self.reduce,
            Unknown: self.unknown,
        }

    @abstractmethod
    def read(self, expr: Read, bindings: Bindings, moment: Moment) -> Any: ...

    @abstractmethod
    def subtotal(self, expr: Now) -> Any: ...

    @abstractmethod
    def time_zone(self) -> str: ...

    def value(self, expr: Expr, bindings: Bindings, moment: Moment) -> Any:
        try:
            return self.forms[type(expr)](expr, bindings, moment)
        except Lacking as lacking:
            return lacking.missing
        except Undefined as undefined:
            return _failure(expr, undefined.why)

    def zone_of(self, moment: Moment) -> str:
        return moment.zone or self.time_zone()

    def count_step(self) -> None:
        self.steps += 1
        if self.steps > limits.EVALUATION_STEPS.most:
            raise limits.EVALUATION_STEPS.refusal()

    def now(self, expr: Now, bindings: Bindings, moment: Moment) -> Any:
        if expr.word == "subtotal":
            return self.subtotal(expr)
        value = calendar_word(expr.word, moment, partial(self.zone_of, moment))
        return (
            _failure(expr, say("clock has a value only inside 'for each hour' or 'for each quarter_hour'"))
            if value is None
            else value
        )

    def unknown(self, expr: Unknown, bindings: Bindings, moment: Moment) -> Missing:
        return Missing([Lack("unknown", None, (), moment.days_read, detail=expr.reason, span=expr.span)])

    def call(self, expr: Call, bindings: Bindings, moment: Moment) -> Any:
        arguments = [self.value(argument, bindings, moment) for argument in expr.arguments]
        if missing := missing_among(arguments):
            # No amount depends on an unverified price that is multiplied by nothing.
            harmless = expr.operation in ("multiply", "divide") and missing.is_only_unverified
            zeros = [value for value in arguments[: 1 if expr.operation == "divide" else 2] if harmless and value == 0]
            return zeros[0] if zeros else missing
        result = self.operations[expr.operation](*arguments)
        if expr.operation in ("multiply", "divide"):
            limits.RESULT_BITS.check(bits_of(result), expr.span)
        return result

    def choose(self, expr: If, bindings: Bindings, moment: Moment) -> Any:
        holds = present(self.value(expr.condition, bindings, moment))
        return self.value(expr.then if holds else expr.otherwise, bindings, moment)

    def shift(self, expr: Shift, bindings: Bindings, moment: Moment) -> Any:
        return self.value(expr.body, bindings, self.shifted(expr, bindings, moment))

    def shifted(self, expr: Shift, bindings: Bindings, moment: Moment) -> Moment:
        to = present(self.value(expr.to, bindings, moment))
        if expr.mode == "on":
            return moment._replace(day=to, cutting=False)
        if expr.mode == "during":
            return Moment(to.last, bounded(to), zone=moment.zone)
        if moment.slot is None:
            return moment._replace(zone=to)
        start, end = moment.slot
        if expr.mode == "same_hour":
            offset = midnight(moment.range.first, to) - midnight(moment.range.first, self.zone_of(moment))
            if end + offset > midnight(moment.range.first + ONE_DAY, to):
                raise Undefined(say("that day has no such hour in {zone}", zone=to))
            start, end = start + offset, end + offset
        day = local_time(start, to).date()
        return Moment(day, Period(day, day), (start, end), False, to)

    def reduce(self, expr: Reduce, bindings: Bindings, moment: Moment) -> Any:
        values = self.each(expr.loops, bindings, moment, lambda inner, at: [self.value(expr.body, inner, at)])
        return missing_among(values) or REDUCERS[expr.reducer](values)

    def each(self, loops: tuple[Loop, ...], bindings: Bindings, moment: Moment, visit: Visit) -> list[Any]:
        """What `visit` gives at each turn of the loops, with whatever was missing on the way."""
        if not loops:
            return visit(bindings, moment)
        loop = loops[0]

        def turn(inner: Bindings, at: Moment) -> list[Any]:
            self.count_step()
            kept = True if loop.condition is None else self.value(loop.condition, inner, at)
            return [kept] if type(kept) is Missing else self.each(loops[1:], inner, at, visit) if kept else []

        try:
            source = None if loop.source is None else present(self.value(loop.source, bindings, moment))
            if loop.step == "stretch" and loop.top is None:
                return [
                    value
                    for found in self.stretches(source or moment.range, moment.zone, partial(turn, bindings))
                    for value in found
                ]
            if loop.step and loop.top:
                return [
                    value for at in self.top_moments(loop, source, bindings, moment) for value in turn(bindings, at)
                ]
            turns = self.turns(loop, source, bindings, moment)
            return [value for inner, at in self.top(loop, turns, bindings, moment) for value in turn(inner, at)]
        except Lacking as lacking:
            return [lacking.missing]

    def stretches(self, period: Period, zone: str | None, work: Callable[[Moment], Any]) -> Iterator[Any]:
        def attempt(moment: Moment) -> Any:
            mark = len(self.reads)
            try:
                return work(moment)
            except Cut:
                del self.reads[mark:]
                raise

        return by_stretch(bounded(period), zone, attempt)

    def turns(self, loop: Loop, source: Any, bindings: Bindings, moment: Moment) -> Iterator[tuple[Bindings, Moment]]:
        if loop.step is None:
            keys = source if loop.source and loop.source.type.kind == "keys" else ((member,) for member in source)
            return ((bindings | dict(zip(loop.variables, key, strict=True)), moment) for key in keys)
        if loop.step == "stretch":
            raise Undefined(say("stretches cannot be ranked"))
        within = moment if source is None else Moment(source.first, bounded(source), zone=moment.zone)
        if loop.step in SLOT_SECONDS:
            return ((bindings, at) for at in slots(loop.step, within, self.zone_of(moment)))
        return ((bindings, at) for at in days_and_months(loop.step, within.range, moment.zone))

    def top_moments(self, loop: Loop, source: Any, bindings: Bindings, moment: Moment) -> list[Moment]:
        """Ranks once for all the values of the variables that the ranking does not read."""
        used = [bindings.get(expr.name) for expr in walk(*filter(None, (loop.top, loop.by))) if type(expr) is Var]
        key = (id(loop), source, moment, *used)
        if key in self.rankings:
            self.reads += self.rankings[key][1]
        else:
            mark = len(self.reads)
            ranked = self.top(loop, self.turns(loop, source, bindings, moment), bindings, moment)
            self.rankings[key] = [at for _, at in ranked], self.reads[mark:]
        return self.rankings[key][0]

    def top(
        self, loop: Loop, turns: Iterator[tuple[Bindings, Moment]], bindings: Bindings, moment: Moment
    ) -> Iterator[tuple[Bindings, Moment]]:
        if loop.top is None or loop.by is None:
            return turns
        count, candidates = whole(present(self.value(loop.top, bindings, moment))), list(turns)
        scores = [self.value(loop.by, *candidate) for candidate in candidates]
        present(missing_among(scores))
        ranked = sorted(range(len(scores)), key=scores.__getitem__, reverse=True)
        return (candidates[position] for position in sorted(ranked[: max(count, 0)]))


def _root(value: Any, digits: int) -> Any:
    try:
        return square_root(value, digits)
    except ValueError:
        raise Undefined(say("a negative number has no square root")) from None


def _failure(expr: Expr, why: Text) -> Missing:
    return Missing([problem("undefined", why, expr.span)])
