"""When a formula is read: a date and a range, and the steps that a range divides into."""

from calendar import isleap
from collections.abc import Callable, Iterator
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from vigente.base import limits
from vigente.base.days import ONE_DAY, Period, local_time, midnight, month_end

T = TypeVar("T")
SLOT_SECONDS = {"hour": 3600, "quarter_hour": 900}


class Moment(NamedTuple):
    """Names are read on `day`. `slot` is the first and the end instant of an hour or a quarter.

    `cutting` marks a stretch, over which all that is read must stay the same. `zone` replaces the calculation's.
    """

    day: date
    range: Period
    slot: tuple[int, int] | None = None
    cutting: bool = False
    zone: str | None = None

    @property
    def days_read(self) -> Period:
        return self.range if self.cutting else Period(self.day, self.day)

    def holds_until(self, last: date) -> None:
        if self.cutting and last < self.range.last:
            raise Cut(last)

    def instants(self, zone: str) -> tuple[int, int]:
        return self.slot or (midnight(self.range.first, zone), midnight(self.range.last + ONE_DAY, zone))


class Cut(Exception):
    """Something that a stretch reads changes after `last`: the stretch is tried again, ending there."""

    def __init__(self, last: date) -> None:
        self.last = last


def on_day(day: date, zone: str | None = None) -> Moment:
    return Moment(day, Period(day, day), zone=zone)


def by_stretch(period: Period, zone: str | None, work: Callable[[Moment], T]) -> Iterator[T]:
    first = period.first
    while first <= period.last:
        last = period.last
        while True:
            try:
                result = work(Moment(first, Period(first, last), None, True, zone))
                break
            except Cut as cut:
                last = cut.last
        yield result
        first = last + ONE_DAY


def days_and_months(step: str, period: Period, zone: str | None) -> Iterator[Moment]:
    first = period.first
    while first <= period.last:
        last = first if step == "day" else min(month_end(first), period.last)
        yield Moment(first, Period(first, last), zone=zone)
        first = last + ONE_DAY


def slots(step: str, within: Moment, zone: str) -> Iterator[Moment]:
    seconds = SLOT_SECONDS[step]
    for whole in [within] if within.slot else days_and_months("day", within.range, within.zone):
        start, end = whole.instants(zone)
        for instant in range(start, end, seconds):
            yield Moment(whole.day, whole.range, (instant, min(instant + seconds, end)), False, within.zone)


def bounded(period: Period) -> Period:
    limits.PERIOD_DAYS.check(period.length)
    return period


def calendar_word(word: str, moment: Moment, zone: Callable[[], str]) -> Any:
    """None where the word has no value."""
    day = moment.day
    match word:
        case "period":
            return moment.range
        case "days" if moment.slot is None:
            return Fraction(moment.range.length)
        case "days" | "hours":
            start, end = moment.instants(zone())
            day_start, day_end = moment._replace(slot=None).instants(zone())
            return Fraction(end - start, SLOT_SECONDS["hour"] if word == "hours" else day_end - day_start)
        case "clock":
            local = local_time(moment.slot[0], zone()) if moment.slot else None
            return local and local.hour * 60 + local.minute
        case "days_in_year" | "year_number":
            moment.holds_until(day.replace(month=12, day=31))
            return Fraction(day.year if word == "year_number" else 365 + isleap(day.year))
        case "days_in_month" | "month_number":
            moment.holds_until(month_end(day))
            return Fraction(day.month if word == "month_number" else month_end(day).day)
    moment.holds_until(day)
    return day if word == "today" else Fraction(day.day if word == "day_number" else day.isoweekday())
