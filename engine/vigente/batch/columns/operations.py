"""core/operations.py in lanes."""

from collections.abc import Callable, Hashable
from datetime import date
from fractions import Fraction
from functools import reduce
from typing import Any

import numpy as np

from vigente.base.days import Period
from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios, values
from vigente.batch.columns.blocks import row_array
from vigente.batch.columns.lanes import Keyed, Lanes, Space, Unsupported, by_row, ends, keyed
from vigente.batch.columns.masks import ALONE, Failure, Log, Mask
from vigente.batch.columns.moments import FIRST_DAY, LAST_DAY
from vigente.batch.columns.ratios import ONE, ZERO, Enclosure, Ratio, limits_of
from vigente.batch.columns.values import Choice, Days
from vigente.core.expressions import Call
from vigente.core.operations import OPERATIONS, Undefined

_COMPARISONS = ("=", "≠", "<", "≤", ">", "≥")
_MOST_COMBINATIONS = 2**16
# So few that trying them all is quicker than finding which the lanes hold.
_FEW_VALUES = 40
_ON_NUMBERS: dict[str, Callable[..., Any]] = {
    "add": ratios.add,
    "subtract": lambda one, other: ratios.add(one, ratios.negate(other)),
    "multiply": ratios.multiply,
    "negate": ratios.negate,
}
_ON_OTHERS: dict[str, Callable[..., Any]] = {
    "not": ints.opposite,
    "in_period": lambda day, days: ints.between(days.first, day, days.last),
    "days_between": lambda later, earlier: ratios.ratio(ints.subtract(later, earlier)),
    "first_day": lambda days: days.first,
    "last_day": lambda days: days.last,
    "length": lambda days: ratios.ratio(days.length),
}


class Operations:
    """A lane that fails is written in the log, and goes on with a value that is harmless and means nothing."""

    def __init__(self, space: Space) -> None:
        self.space = space
        self.active = self.everyone = Mask(space)
        self.log = Log()

    def fail(self, failure: Failure, truth: Any = True) -> None:
        self.log.add(failure, self.active.narrowed(truth))

    def operate(self, expr: Call, arguments: list[Any]) -> Any:
        name, kind = expr.operation, expr.arguments[0].type.kind if expr.arguments else ""
        if name in _ON_OTHERS:
            return _ON_OTHERS[name](*arguments)
        if name == "sqrt":
            self.fail(ALONE, ratios.less(limits_of(arguments[0])[0], ZERO))
            return ratios.square_root(arguments[0])
        if name == "period":
            self.fail(Failure(id(expr), tuple(arguments)), ints.less(arguments[1], arguments[0]))
            return Days(arguments[0], ints.greatest(*arguments))
        if not any(map(values.varies, arguments)):
            return self.on_singles(expr, arguments, True)
        if name in _ON_NUMBERS:
            return _ON_NUMBERS[name](*arguments)
        if name in _COMPARISONS and kind in ("number", "date", "clock", "period", "boolean"):
            return self.compare(name, *arguments)
        if name in ("min", "max") and kind in ("number", "date"):
            return reduce(lambda one, other: self.extreme(name, one, other), arguments)
        if name.startswith("round"):
            return ratios.multiply(ratios.ratio(self.steps_in(arguments[0], arguments[1], name)), arguments[1])
        match name, arguments:
            case "divide", [dividend, divisor]:
                return self.divide(dividend, divisor, id(expr))
            case "abs", [number]:
                return self.extreme("max", number, ratios.negate(number))
            case "power", [base, Fraction() as exponent] if exponent.denominator == 1:
                return reduce(ratios.multiply, [base] * int(exponent), ONE)
            case "add_days", [day, count]:
                later = ints.add(day, self.whole(count))
                self.fail(ALONE, ints.opposite(ints.between(FIRST_DAY, later, LAST_DAY)))
                return ints.least(ints.greatest(later, FIRST_DAY), LAST_DAY)
        return self.tabulated(expr, arguments)

    def on_singles(self, expr: Call, arguments: list[Any], lanes: Any) -> Any:
        singles = (_single(value, given.type.kind) for value, given in zip(arguments, expr.arguments, strict=True))
        try:
            result = OPERATIONS[expr.operation](*singles)
        except Undefined as undefined:
            self.fail(Failure((id(expr), undefined.why)), lanes() if callable(lanes) else lanes)
            return None
        return ratios.bounded(result) if type(result) is Fraction else values.of_single(result)

    def tabulated(self, expr: Call, arguments: list[Any]) -> Any:
        """The operation on single values, once for each combination that the lanes hold."""
        codes: Any = 0
        options = []
        for argument in arguments:
            found = self.as_choice(argument)
            codes = ints.add(ints.multiply(codes, len(found.options)), found.codes)
            options.append(found.options)
        combinations = self.as_choice(codes)
        results = []
        for position, combination in enumerate(combinations.options):
            positions = np.unravel_index(combination, [len(some) for some in options])
            singles = [some[at] for some, at in zip(options, positions, strict=True)]
            results.append(self.on_singles(expr, singles, lambda at=position: ints.equal(combinations.codes, at)))
        any_result = next((result for result in results if result is not None), None)
        if any_result is None:
            return None
        return values.chosen(combinations.codes, [any_result if result is None else result for result in results])

    def as_choice(self, value: Any) -> Choice:
        if type(value) is Choice or not values.varies(value):
            return value if type(value) is Choice else Choice(0, (value,))
        if isinstance(value, Ratio | Enclosure):
            found = self.as_choice(self.whole(value))
            return Choice(found.codes, tuple(map(Fraction, found.options)))
        if not isinstance(value, Lanes) or value.boolean:
            raise Unsupported
        value = ints.plain(value)
        if ends(value)[1] - ends(value)[0] < _FEW_VALUES:
            low, high = ends(value)
            return Choice(ints.plain(ints.subtract(value, low)), tuple(range(low, high + 1)))
        options = values.distinct(self.active, value)
        if not 0 < len(options) <= _MOST_COMBINATIONS:
            raise Unsupported
        array = value.array if type(value) is Keyed else row_array(self.space, value)
        codes = np.minimum(np.searchsorted(np.array(options, array.dtype), array), len(options) - 1)
        return Choice(keyed(codes) if type(value) is Keyed else by_row(self.space, codes), tuple(options))

    def whole(self, number: Any) -> Any:
        if type(number) is Enclosure:
            raise Unsupported
        count = ratios.steps_in(number, ONE, "round_down")
        self.fail(ALONE, ints.opposite(ratios.equal(ratios.ratio(count), number)))
        return count

    def divide(self, dividend: Any, divisor: Any, place: Hashable) -> Any:
        low, high = limits_of(divisor)
        if low is high:
            self.fail(Failure(place), ratios.equal(low, ZERO))
        else:
            self.fail(ALONE, ints.both(ratios.at_most(low, ZERO), ratios.at_most(ZERO, high)))
        return ratios.multiply(dividend, ratios.inverse(divisor))

    def steps_in(self, number: Any, step: Any, rounding: str) -> Any:
        if type(step) is Enclosure:
            raise Unsupported
        self.fail(ALONE, ratios.at_most(step, ZERO))
        low, high = limits_of(number)
        steps = ratios.steps_in(low, step, rounding)
        if low is not high:
            steps = ints.settled(steps)
            self.fail(ALONE, ints.opposite(ints.equal(steps, ratios.steps_in(high, step, rounding))))
        return steps

    def require_order(self, one: Any, other: Any) -> None:
        """Sets aside the lanes where the bounds of a root cannot tell which is greater."""
        if type(one) is Enclosure or type(other) is Enclosure:
            (low, high), (bottom, top) = limits_of(one), limits_of(other)
            apart = ints.either(ratios.less(high, bottom), ratios.less(top, low))
            exact = ints.both(low is high or ratios.equal(low, high), bottom is top or ratios.equal(bottom, top))
            self.fail(ALONE, ints.opposite(ints.either(apart, exact)))

    def extreme(self, name: str, one: Any, other: Any) -> Any:
        module: Any = ratios if isinstance(one, Fraction | Ratio | Enclosure) else ints
        return module.least(one, other) if name == "min" else module.greatest(one, other)

    def compare(self, name: str, one: Any, other: Any) -> Any:
        if name == "≠":
            return ints.opposite(self.compare("=", one, other))
        if type(one) is Days:
            if name != "=":
                raise Unsupported
            return ints.both(ints.equal(one.first, other.first), ints.equal(one.last, other.last))
        self.require_order(one, other)
        module: Any = ratios if isinstance(one, Fraction | Ratio | Enclosure) else ints
        one, other = (limits_of(value)[0] for value in ((other, one) if name in ">≥" else (one, other)))
        return (module.equal if name == "=" else module.less if name in "<>" else module.at_most)(one, other)


def _single(value: Any, kind: str) -> Any:
    if kind == "period":
        return Period(*map(date.fromordinal, value))
    return date.fromordinal(value) if kind == "date" else value
