"""evaluate/formulas.py in lanes. A branch or a turn of a loop is evaluated for the lanes that take it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from vigente.base import limits
from vigente.base.problems import VigenteError
from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios, values
from vigente.batch.columns.lanes import Keyed, Space, Unsupported, keyed
from vigente.batch.columns.masks import ALONE, HARMLESS, Failure, Log, Mask, Unverified, Used
from vigente.batch.columns.moments import Cut, Moment, calendar, clock, local_day, midnights
from vigente.batch.columns.operations import Operations
from vigente.batch.columns.values import Days
from vigente.core.expressions import Call, Const, Expr, If, Loop, Now, Read, Reduce, Shift, Unknown, Var
from vigente.evaluate.moments import SLOT_SECONDS

T = TypeVar("T")
Bindings = dict[str, Any]
# A value for some lanes.
Turn = tuple[Mask, Any]
_MOST_PARTINGS = 24
_ENDS = dict.fromkeys(("days_in_year", "year_number"), "year_end") | dict.fromkeys(
    ("days_in_month", "month_number"), "month_end"
)


class Total(NamedTuple):
    """What loops are run for: `visit` gives the value of one turn, and `formula` holds all that it may read."""

    reducer: str
    visit: Callable[["Formulas", Bindings, Moment], Any]
    formula: Expr


class Formulas(Operations, ABC):
    def __init__(self, space: Space) -> None:
        super().__init__(space)
        self.steps = 0
        self.days_read: dict[Keyed, None] = {}
        self.stand_ins: dict[tuple[Keyed, Keyed], Keyed] = {}
        self.known: dict[bytes, Keyed] = {}

    @abstractmethod
    def read(self, expr: Read, bindings: Bindings, moment: Moment) -> Any: ...

    @abstractmethod
    def subtotal(self) -> Any: ...

    @abstractmethod
    def time_zone(self) -> Any: ...

    @abstractmethod
    def over_slots(self, loops: tuple[Loop, ...], bindings: Bindings, within: Moment, total: Total) -> list[Turn]: ...

    def variable(self, value: Any) -> Any:
        return value

    def value(self, expr: Expr, bindings: Bindings, moment: Moment) -> Any:
        try:
            return _FORMS[type(expr)](self, expr, bindings, moment)
        except (Unsupported, VigenteError):
            return self.fail(ALONE)

    def under(self, mask: Mask, work: Callable[..., T], *arguments: Any) -> T:
        outer, self.active = self.active, mask
        try:
            return work(*arguments)
        finally:
            self.active = outer

    def recording(self, log: Log, work: Callable[..., T], *arguments: Any) -> T:
        """The events go to `log`, and no further unless the caller takes them."""
        outer, self.log = self.log, log
        try:
            return work(*arguments)
        except Cut:
            outer.take(log, only=(Used,))
            raise
        finally:
            self.log = outer

    def merged(self, turns: Iterable[Turn]) -> Any:
        turns, result = [turn for turn in turns if turn[1] is not None], None
        if len(turns) > 2 and all(mask.rows is self.active.rows and not values.varies(value) for mask, value in turns):
            codes = np.zeros(self.space.keys, np.int64)
            for code, (mask, _) in enumerate(turns[1:], 1):
                np.putmask(codes, mask.keys.array if mask.keys is not True else np.ones(len(codes), bool), code)
            return values.chosen(keyed(codes), [value for _, value in turns])
        for mask, value in turns:
            result = value if result is None else values.where(mask.truth(self.active), value, result)
        return result

    def by_case(self, value: Any, work: Callable[[Any], Any]) -> Any:
        if type(value) is not values.Choice:
            return None if value is None else work(value)
        return self.merged((mask, self.under(mask, work, option)) for mask, option in values.cases(self.active, value))

    def in_zone(self, moment: Moment, work: Callable[[str], Any]) -> Any:
        return self.by_case(moment.zone or self.time_zone(), work)

    def count_step(self) -> None:
        self.steps += 1
        if self.steps > limits.EVALUATION_STEPS.most:
            raise Unsupported

    def holds_until(self, moment: Moment, last: Any) -> None:
        if moment.cutting and (early := self.active.narrowed(ints.less(last, moment.range.last))) and early.inhabited():
            raise Cut(ints.where(early.keys, last, moment.range.last), early.rows)

    def bounded(self, days: Days) -> Days:
        too_long = ints.less(limits.PERIOD_DAYS.most, days.length)
        self.fail(Failure("too long", days), too_long)
        return self.shared(days.first, ints.where(too_long, days.first, days.last))

    def shared(self, first: Any, last: Any) -> Days:
        """Equal days become the same object, so that what was read on them is remembered."""
        if type(first) is int and type(last) is int:
            return Days(first, last)
        days = (self.active.focused(ints.plain(day)) for day in (first, last))
        return Days(*(self.known.setdefault(day.array.tobytes(), day) if type(day) is Keyed else day for day in days))

    def familiar(self, day: Any) -> Any:
        """A day already read that is the same in the lanes at hand, if there is one."""
        keys = self.active.keys
        if type(day) is not Keyed or keys is True:
            return day
        if (day, keys) not in self.stand_ins:
            probe = keys.array.argmax()
            alike = (other for other in self.days_read if other.array[probe] == day.array[probe])
            found = next((other for other in alike if not ((other.array != day.array) & keys.array).any()), day)
            self.stand_ins[day, keys], self.days_read[found] = found, None
        return self.stand_ins[day, keys]

    def now(self, expr: Now, bindings: Bindings, moment: Moment) -> Any:
        word = expr.word
        if word == "subtotal":
            return self.subtotal()
        if word == "period":
            return moment.range
        if word == "days" and moment.slot is None:
            return ratios.ratio(moment.range.length)
        if word in ("days", "hours"):
            return self.in_zone(moment, partial(_duration, word, moment))
        if word == "clock":
            return self.in_zone(moment, partial(clock, moment.slot[0])) if moment.slot else self.fail(ALONE)
        if moment.cutting:
            self.holds_until(moment, calendar(_ENDS[word], moment.day) if word in _ENDS else moment.day)
        return moment.day if word == "today" else ratios.ratio(calendar(word, moment.day))

    def call(self, expr: Call, bindings: Bindings, moment: Moment) -> Any:
        if expr.operation in ("multiply", "divide"):
            arguments = self.factors(expr, bindings, moment)
        else:
            arguments = [self.value(argument, bindings, moment) for argument in expr.arguments]
        return None if any(argument is None for argument in arguments) else self.operate(expr, arguments)

    def factors(self, expr: Call, bindings: Bindings, moment: Moment) -> list[Any]:
        """No amount depends on an unverified figure that is multiplied by nothing."""
        logs, found = (Log(), Log()), []
        for log, argument in zip(logs, expr.arguments, strict=True):
            try:
                found.append(self.recording(log, self.value, argument, bindings, moment))
            except Cut:
                self.log.take(logs[0], only=(Used,))
                raise
        for log, other in zip(logs, (found[1] if expr.operation == "multiply" else None, found[0]), strict=True):
            for event, mask in log:
                if type(event) is Unverified and other is not None:
                    low, high = ratios.limits_of(other)
                    is_zero = ints.both(ratios.at_most(low, ratios.ZERO), ratios.at_most(ratios.ZERO, high))
                    self.log.add(HARMLESS, mask.narrowed(is_zero))
                    self.log.add(event, mask.narrowed(ints.opposite(is_zero)))
                else:
                    self.log.add(event, mask)
        return found

    def choose(self, expr: If, bindings: Bindings, moment: Moment) -> Any:
        holds = self.value(expr.condition, bindings, moment)
        if holds is None:
            return None
        yes = self.active.narrowed(holds)
        no = None if yes is self.active else self.active.narrowed(ints.opposite(holds))
        if yes is None or no is None:
            return self.value(expr.otherwise if yes is None else expr.then, bindings, moment)
        then = self.under(yes, self.value, expr.then, bindings, moment)
        return values.where(holds, then, self.under(no, self.value, expr.otherwise, bindings, moment))

    def shift(self, expr: Shift, bindings: Bindings, moment: Moment) -> Any:
        to, body = self.value(expr.to, bindings, moment), partial(self.value, expr.body, bindings)
        if to is None:
            return None
        if expr.mode == "on":
            return body(moment._replace(day=self.shared(to, to).first, cutting=False))
        if expr.mode == "during":
            days = self.bounded(to)
            return body(Moment(days.last, days, zone=moment.zone))
        return self.by_case(
            to,
            lambda zone: (
                body(moment._replace(zone=zone))
                if moment.slot is None
                else self.in_zone(moment, lambda here: body(self.moved(expr.mode, moment, here, zone)))
            ),
        )

    def moved(self, mode: str, moment: Moment, here: str, there: str) -> Moment:
        start, end = moment.instants(here)
        if mode == "same_hour":
            day = moment.range.first
            offset = ints.subtract(midnights(day, there), midnights(day, here))
            start, end = ints.add(start, offset), ints.add(end, offset)
            self.fail(ALONE, ints.less(midnights(ints.add(day, 1), there), end))
        day = local_day(start, there)
        return Moment(self.shared(day, day).first, self.shared(day, day), self.shared(start, end), False, there)

    def reduce(self, expr: Reduce, bindings: Bindings, moment: Moment) -> Any:
        def total(reducer: str, visit: Callable[[Formulas, Bindings, Moment], Any]) -> Any:
            turns = self.each(expr.loops, bindings, moment, Total(reducer, visit, expr))
            return self.combined(reducer, [turn for turn in turns if turn[1] is not None])

        def body(evaluator: Formulas, inner: Bindings, at: Moment) -> Any:
            return evaluator.value(expr.body, inner, at)

        if expr.reducer == "mean":
            return self.divide(total("sum", body), total("sum", lambda *_: ratios.ONE), id(expr))
        return total(expr.reducer, body)

    def combined(self, reducer: str, turns: list[Turn]) -> Any:
        result: Any = {"sum": ratios.ZERO, "any": False, "all": True, "list": ()}.get(reducer)
        found: Any = 0
        for mask, value in turns:
            taken = mask.truth(self.active)
            if reducer == "sum":
                result = ratios.add(result, ratios.where(taken, value, ratios.ZERO))
            elif reducer == "any":
                result = ints.either(result, ints.both(taken, value))
            elif reducer == "all":
                result = ints.both(result, ints.either(ints.opposite(taken), value))
            elif reducer == "list":
                result = values.where(taken, self.under(mask, self.appended, result, value), result)
            else:
                later = ints.both(taken, ints.less(0, found))
                if reducer != "only" and (rivals := self.active.narrowed(later)):
                    value = values.where(later, self.under(rivals, self.extreme, reducer, result, value), value)
                result, found = values.where(taken, value, result), ints.add(found, ints.counted(taken))
        if reducer in ("min", "max", "only"):
            self.fail(ALONE, ints.opposite(ints.equal(found, 1)) if reducer == "only" else ints.equal(found, 0))
        return result

    def appended(self, members: Any, member: Any) -> Any:
        return self.by_case(members, lambda some: self.by_case(member, lambda one: tuple(dict.fromkeys((*some, one)))))

    def each(self, loops: tuple[Loop, ...], bindings: Bindings, moment: Moment, total: Total) -> list[Turn]:
        if not loops:
            return [(self.active, total.visit(self, bindings, moment))]
        loop, turn = loops[0], partial(self.turn, loops, total)
        if loop.top is not None:
            raise Unsupported
        source = None if loop.source is None else self.value(loop.source, bindings, moment)
        if loop.source is not None and source is None:
            return []
        if loop.step is None:
            by_key = loop.source is not None and loop.source.type.kind == "keys"
            turns = [
                (mask, bindings | dict(zip(loop.variables, key if by_key else (key,), strict=True)))
                for mask, keys in values.cases(self.active, source)
                for key in keys
            ]
            return [found for mask, inner in turns for found in self.under(mask, turn, inner, moment)]
        if loop.step == "stretch":
            stretches = self.stretches(source or moment.range, moment.zone, partial(turn, bindings))
            return [found for _, turns in stretches for found in turns]
        within = moment if source is None else Moment(source.first, self.bounded(source), zone=moment.zone)
        if loop.step in SLOT_SECONDS:
            return self.over_slots(loops, bindings, within, total)
        steps = self.days_and_months(loop.step, within.range, moment.zone)
        return [found for mask, at in steps for found in self.under(mask, turn, bindings, at)]

    def turn(self, loops: tuple[Loop, ...], total: Total, bindings: Bindings, moment: Moment) -> list[Turn]:
        self.count_step()
        condition = loops[0].condition
        kept = self.active.narrowed(True if condition is None else self.value(condition, bindings, moment))
        return self.under(kept, self.each, loops[1:], bindings, moment, total) if kept else []

    def days_and_months(self, step: str, period: Days, zone: str | None) -> Iterator[tuple[Mask, Moment]]:
        first, mask = period.first, self.active.narrowed(True)
        while mask:
            last = first if step == "day" else ints.least(calendar("month_end", first), period.last)
            days = self.under(mask, self.shared, first, last)
            yield mask, Moment(days.first, days, zone=zone)
            first, mask = ints.add(days.last, 1), mask.narrowed(ints.less(days.last, period.last))

    def stretches(self, period: Days, zone: str | None, work: Callable[[Moment], T]) -> list[tuple[Mask, T]]:
        period = self.bounded(period)
        pending, found = [(self.active, period.first, period.last)], list[tuple[Mask, T]]()
        while pending:
            mask, first, last = pending.pop()
            days, log = self.under(mask, self.shared, first, last), Log()
            try:
                result = self.under(mask, self.recording, log, work, Moment(days.first, days, None, True, zone))
            except Cut as cut:
                if cut.rows is mask.rows:
                    pending.append((mask, first, cut.last))
                elif len(found) + len(pending) > _MOST_PARTINGS:
                    pending.append((mask, first, ints.where(cut.rows, cut.last, last)))
                else:
                    # Quantities decided who is cut. Parting the lanes keeps their days by key.
                    early = ints.both(ints.less(cut.last, days.last), cut.rows)
                    parts = (mask.narrowed(ints.opposite(early)), last), (mask.narrowed(early), cut.last)
                    pending += [(lanes, first, end) for lanes, end in parts if lanes]
                continue
            self.log.update(log)
            found.append((mask, result))
            if (later := mask.narrowed(ints.less(days.last, period.last))) and later.inhabited():
                pending.append((later, ints.add(days.last, 1), period.last))
        return found


# Not bound to an evaluator: a cycle would keep its arrays in memory until the collector came round.
_FORMS: dict[type[Expr], Callable[[Formulas, Any, Bindings, Moment], Any]] = {
    Const: lambda self, expr, bindings, moment: values.of_single(expr.value),
    Var: lambda self, expr, bindings, moment: self.variable(bindings[expr.name]),
    Read: lambda self, expr, bindings, moment: self.read(expr, bindings, moment),
    Now: Formulas.now,
    Call: Formulas.call,
    If: Formulas.choose,
    Shift: Formulas.shift,
    Reduce: Formulas.reduce,
    Unknown: lambda self, expr, bindings, moment: self.fail(Failure(id(expr), moment.days_read)),
}


def _duration(word: str, moment: Moment, zone: str) -> Any:
    start, end = moment.instants(zone)
    day_start, day_end = moment._replace(slot=None).instants(zone)
    whole = SLOT_SECONDS["hour"] if word == "hours" else ints.subtract(day_end, day_start)
    return ratios.ratio(*ints.cancelled(ints.subtract(end, start), whole))
