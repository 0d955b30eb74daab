"""Runs of days, and their hours in a time zone."""

import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta, tzinfo
from functools import cache
from typing import NamedTuple

from vigente.base.problems import Span, VigenteError, refusal
from vigente.base.text import Text, say

ONE_DAY = timedelta(days=1)
# Open ends. They leave room for the day before and the day after.
EARLIEST, LATEST = date(2, 1, 1), date(9998, 12, 31)


class Period(NamedTuple):
    """Both days are included."""

    first: date
    last: date

    @property
    def length(self) -> int:
        return (self.last - self.first).days + 1

    def overlap(self, other: "Period") -> "Period | None":
        first, last = max(self.first, other.first), min(self.last, other.last)
        return Period(first, last) if first <= last else None

    def in_words(self) -> Text:
        if self.first == self.last:
            return say("on {day}", day=self.first)
        if self.first == EARLIEST:
            return say("on every day") if self.last == LATEST else say("up to {last}", last=self.last)
        if self.last == LATEST:
            return say("from {first} on", first=self.first)
        return say("from {first} to {last}", first=self.first, last=self.last)


def merged(periods: Iterable[Period]) -> list[Period]:
    runs: list[Period] = []
    for period in sorted(periods):
        if runs and period.first <= runs[-1].last + ONE_DAY:
            runs[-1] = Period(runs[-1].first, max(runs[-1].last, period.last))
        else:
            runs.append(period)
    return runs


def uncovered(whole: Period, parts: Iterable[Period]) -> list[Period]:
    gaps, day = [], whole.first
    for run in merged(inside for part in parts if (inside := part.overlap(whole))):
        if run.first > day:
            gaps.append(Period(day, run.first - ONE_DAY))
        day = run.last + ONE_DAY
    return [*gaps, Period(day, whole.last)] if day <= whole.last else gaps


def month_end(day: date) -> date:
    return (day.replace(day=28) + timedelta(days=4)).replace(day=1) - ONE_DAY


def iso_date(text: str, place: Span | None = None) -> date:
    try:
        day = date.fromisoformat(text)
        if day.isoformat() == text and EARLIEST <= day <= LATEST:
            return day
    except ValueError:
        pass
    raise refusal(
        "date", say("{text} is not a date", text=text), place, hint=say("write dates as year-month-day: YYYY-MM-DD")
    )


def written_date(text: str, place: Span | None = None) -> date:
    """In a rule file: year first, or day/month/year where that can be read in only one way."""
    written = re.fullmatch(r"([0-9]{1,2})/([0-9]{1,2})/([0-9]{4})", text)
    if not written:
        return iso_date(text, place)
    day, month, year = map(int, written.groups())
    hint = say("write dates as year-month-day: YYYY-MM-DD")
    if day != month and max(day, month) <= 12:
        raise refusal("ambiguous", say("{text} could have the day or the month first", text=text), place, hint=hint)
    try:
        return iso_date(f"{year:04}-{month:02}-{day:02}")
    except VigenteError:
        raise refusal("date", say("{text} is not a date", text=text), place, hint=hint) from None


@cache
def time_zone(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo

    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise refusal("time-zone", say("unknown time zone {name}", name=name)) from None


def midnight(day: date, zone: str) -> int:
    """The first instant of a day, in seconds since the Unix epoch."""
    return int(datetime.combine(day, time(), time_zone(zone)).timestamp())


def local_time(instant: int, zone: str) -> datetime:
    return (datetime.fromtimestamp(0, time_zone("UTC")) + timedelta(seconds=instant)).astimezone(time_zone(zone))
