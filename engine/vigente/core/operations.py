"""The meaning of each pure operation and of each total, on single values."""

import operator
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from fractions import Fraction
from math import ceil, floor
from typing import Any

from vigente.base import limits
from vigente.base.days import EARLIEST, LATEST, Period, month_end
from vigente.base.numbers import round_half_away
from vigente.base.text import Text, say
from vigente.core.intervals import Interval, decided, extreme


class Undefined(Exception):
    """The operation has no result for these arguments."""

    def __init__(self, why: Text) -> None:
        self.why = why


def whole(value: Any) -> int:
    if isinstance(value, Interval) or value.denominator != 1:
        raise Undefined(say("a whole number is needed here"))
    return int(value)


def bits_of(value: Any) -> int:
    exact = value.high if isinstance(value, Interval) else value
    return int(exact.numerator.bit_length() + exact.denominator.bit_length())


def _divide(dividend: Any, divisor: Any) -> Any:
    if divisor == 0:
        raise Undefined(say("division by zero"))
    return dividend / divisor


def _rounding(to_step: Callable[[Fraction, Fraction], Fraction]) -> Callable[[Any, Any], Fraction]:
    def rounded(value: Any, step: Any) -> Fraction:
        if isinstance(step, Interval) or step <= 0:
            raise Undefined(say("the step to round to must be above zero"))
        return decided(lambda exact: to_step(exact, step), value)

    return rounded


def _calendar_day(build: Callable[..., date]) -> Callable[..., date]:
    def checked(*arguments: Any) -> date:
        try:
            day = build(*arguments)
            if EARLIEST <= day <= LATEST:
                return day
        except (ValueError, OverflowError):
            pass
        raise Undefined(say("there is no such date"))

    return checked


def _add_months(day: date, months: Fraction) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + whole(months), 12)
    end = month_end(date(year, month + 1, 1))
    return end.replace(day=min(day.day, end.day))


def _period(first: date, last: date) -> Period:
    if last < first:
        raise Undefined(
            say("a period would start on {first} and end on {last}: it has no days", first=first, last=last)
        )
    return Period(first, last)


def _member(members: Sequence[str], position: Fraction) -> str:
    if not 1 <= whole(position) <= len(members):
        raise Undefined(say("the list has no member number {position}", position=position))
    return members[whole(position) - 1]


# sqrt is absent: it needs the evaluation's precision.
OPERATIONS: dict[str, Callable[..., Any]] = {
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": _divide,
    "negate": operator.neg,
    "power": lambda base, exponent: _power(base, whole(exponent)),
    "abs": abs,
    "min": lambda *values: extreme(min, values),
    "max": lambda *values: extreme(max, values),
    "round": _rounding(round_half_away),
    "round_down": _rounding(lambda value, step: floor(value / step) * step),
    "round_up": _rounding(lambda value, step: ceil(value / step) * step),
    "=": operator.eq,
    "≠": operator.ne,
    "<": operator.lt,
    "≤": operator.le,
    ">": operator.gt,
    "≥": operator.ge,
    "not": operator.not_,
    "list": lambda *members: tuple(dict.fromkeys(members)),
    "same_members": lambda some, others: set(some) == set(others),
    "member": _member,
    "position": lambda members, member: Fraction(members.index(member)),
    "in_list": lambda member, members: member in members,
    "in_period": lambda day, period: period.first <= day <= period.last,
    "in_times": lambda minute, times: any(first <= minute < end for first, end in times),
    "add_days": _calendar_day(lambda day, days: day + timedelta(days=whole(days))),
    "add_months": _calendar_day(_add_months),
    "add_years": _calendar_day(lambda day, years: _add_months(day, years * 12)),
    "days_between": lambda later, earlier: Fraction((later - earlier).days),
    "date": _calendar_day(lambda *parts: date(*map(whole, parts))),
    "period": _period,
    "first_day": lambda period: period.first,
    "last_day": lambda period: period.last,
    "length": lambda period: Fraction(period.length),
}


def _power(base: Any, exponent: int) -> Any:
    limits.RESULT_BITS.check(bits_of(base) * exponent)
    result: Any = Fraction(1)
    for _ in range(exponent):
        result = result * base
    return result


def _some(values: list[Any]) -> list[Any]:
    if not values:
        raise Undefined(say("there is nothing in this range"))
    return values


def _only(values: list[Any]) -> Any:
    if len(values) != 1:
        raise Undefined(say("exactly one should match here, but {count} do", count=len(values)))
    return values[0]


REDUCERS: dict[str, Callable[[list[Any]], Any]] = {
    "sum": lambda values: sum(values, Fraction(0)),
    "min": lambda values: extreme(min, _some(values)),
    "max": lambda values: extreme(max, _some(values)),
    "mean": lambda values: sum(_some(values), Fraction(0)) / len(values),
    "any": any,
    "all": all,
    "list": lambda values: tuple(dict.fromkeys(values)),
    "only": _only,
}
