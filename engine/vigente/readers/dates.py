"""Dates and times of day as files spell them."""

import re
import unicodedata
from collections.abc import Collection
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from vigente.readers.figures import whole
from vigente.readers.words import DASHES, fold

DAY = 1440
FIRST_YEAR, LAST_YEAR = 1971, 2200
_MONTH_NAMES = "ene jan|feb|mar|abr apr|may|jun|jul|ago aug|sep set|oct|nov|dic dec"
_MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES.split("|"), 1) for name in names.split()}
_WEEKDAY = re.compile(r"^(lunes|martes|miercoles|jueves|viernes|sabado|domingo|(mon|tue|wed|thu|fri|sat|sun)[a-z]*) ")
_WORD_BEFORE_DATE = re.compile(r"[^\W\d]{2,9}[.,]{0,2} +(?=[0-9]{1,4}[-/][0-9]{1,2}[-/])")
_SHORT_WEEKDAYS = ("lun", "mar", "mie", "jue", "vie", "sab", "dom", "mon", "tue", "wed", "thu", "fri", "sat", "sun")
_THREE_NUMBERS = re.compile(r"([0-9]{1,4}) ?([-/. ]) ?([0-9]{1,2}) ?\2 ?([0-9]{1,4})")
_STAMP = re.compile(r"(.{6,}?)(?:T|,? +(?:- )?|[-_])([0-9]{1,2}:[0-9].*)")
_CLOCK = re.compile(
    r"([0-9]{1,2})[:.h]([0-9]{2})(?:[:.]([0-9]{2})(?:[.,][0-9]+)?)? ?(?:([ap])\.? ?m\.?|h)?"
    r" ?(z|utc|gmt|cest|cet|(?:utc|gmt)?[-+][0-9]{2}(?::?[0-9]{2})?)?"
)
_RANGE = re.compile(r"(?:de )?([0-9]{1,2})(?::([0-9]{2}))? ?h? ?(?:-|a|/) ?([0-9]{1,2})(?::([0-9]{2}))? ?h?")
_NUMBER = re.compile(r"h? ?([0-9]{1,3})(?:[.,]0+)? ?h?")
_NAMED_OFFSETS = {"z": 0, "utc": 0, "gmt": 0, "cet": 60, "cest": 120}


class Day(NamedTuple):
    """A date read day first and month first. `fixed` spellings, such as ISO's, have one reading."""

    day_first: date | None
    month_first: date | None
    fixed: bool = False


class Time(NamedTuple):
    """`value` is minutes on the clock, or the number of the hour. `repeat` is 0 or 1 where the label says which."""

    kind: Literal["clock", "range", "number"]
    value: int
    offset: int | None = None
    length: int = 0
    repeat: int | None = None


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:80]).translate(DASHES).lstrip("'=").strip('" ')


def split_stamp(text: str) -> tuple[str, str]:
    """The date and the time in one cell. The time is "" where there is none."""
    if len(text) > 15 and text[10] in "T " and text[13] == ":":
        return text[:10], text[11:]
    text = _plain(text)
    if match := _STAMP.fullmatch(text):
        return match[1], match[2]
    if match := re.fullmatch(r"([0-9]{8})T?([0-9]{2})([0-9]{2})(?:00)?(Z|[-+][0-9:]+)?", text):
        return match[1], f"{match[2]}:{match[3]}{match[4] or ''}"
    if match := re.fullmatch(r"([3-6][0-9]{4})[.,]([0-9]+)", text):  # a spreadsheet's serial number
        scale = 10 ** len(match[2])
        minutes = (int(match[2]) * DAY + scale // 2) // scale
        return str(int(match[1]) + minutes // DAY), f"{minutes % DAY // 60}:{minutes % 60:02}"
    if match := re.fullmatch(r"(1[0-9]{9})(?:000)?", text):  # seconds or milliseconds since the Unix epoch
        instant = datetime.fromtimestamp(int(match[1]), UTC)
        return f"{instant:%Y-%m-%d}", f"{instant:%H:%M:%S}Z"
    return text, ""


def _date(year: int, month: int, day: int) -> date | None:
    year += 2000 if year < 100 else 0
    try:
        return date(year, month, day) if FIRST_YEAR <= year <= LAST_YEAR else None
    except (ValueError, OverflowError):
        return None


@lru_cache(maxsize=4096)
def day_of(text: str) -> Day | None:
    text = _plain(text)
    found = None
    if weekday := _WORD_BEFORE_DATE.match(text):
        text = text[weekday.end() :] if fold(weekday[0])[:3] in _SHORT_WEEKDAYS else text
    if match := _THREE_NUMBERS.fullmatch(text):
        first, second, third = int(match[1]), int(match[3]), int(match[4])
        if len(match[1]) == 4:
            found = _date(first, second, third)
        elif len(match[4]) in (2, 4):
            day = Day(_date(third, second, first), _date(third, first, second))
            return day if day.day_first or day.month_first else None
    elif re.fullmatch(r"[0-9]{8}", text):
        found = _date(int(text[:4]), int(text[4:6]), int(text[6:]))
    elif re.fullmatch(r"[3-6][0-9]{4}", text):
        found = date(1899, 12, 30) + timedelta(int(text))
    else:
        words = [word for word in _WEEKDAY.sub("", fold(text)).split() if word not in ("de", "del")]
        numbers = [word for word in words if word.isdigit()]
        months = [_MONTHS[word[:3]] for word in words if word[:3] in _MONTHS]
        if len(words) == 3 and len(numbers) == 2 and months:
            number, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
            found = _date(int(year), months[0], int(number))
    return Day(found, found, True) if found else None


@lru_cache(maxsize=4096)
def time_of(text: str) -> Time | None:
    text = _plain(text).lower()
    if match := _NUMBER.fullmatch(whole(text) if "e" in text else text):
        return Time("number", int(match[1]))
    if match := re.fullmatch(r"h([0-9]{1,2})q([1-4])", text):
        return Time("range", int(match[1]) * 60 - 75 + int(match[2]) * 15, length=15)
    # `02:00-03:00` is a range; an offset is written after seconds, or inside a whole time stamp.
    if match := _RANGE.fullmatch(text):
        start, end = (int(match[n]) * 60 + int(match[n + 1] or 0) for n in (1, 3))
        length = (end - start) % DAY
        # Across a clock change an hour may be written 02-02 or 01-03, and a quarter 02:45-02:00 or 01:45-03:00.
        usual = {59: 60, 14: 15, 0: 60, 120: 60, 75: 15, DAY - 45: 15} if start < 240 else {59: 60, 14: 15}
        length = usual.get(length, length)
        if length in (15, 60):
            return Time("range", start, length=length)
    if text.endswith(("a", "b")) and (label := time_of(text[:-1].rstrip("ab"))):
        return label._replace(repeat="ab".index(text[-1]))
    return clock_of(text)


@lru_cache(maxsize=4096)
def clock_of(text: str) -> Time | None:
    text = _plain(text).lower()
    # What a spreadsheet makes of 24:00 and 25:00.
    if late := re.fullmatch(r"(?:1900-01-01|0?1/0?1/1900)(?: 0?([01]):00(?::00)?)?", text):
        return Time("clock", DAY + 60 * int(late[1] or 0))
    match = _CLOCK.fullmatch(text)
    if not match or int(match[2]) > 59 or int(match[3] or 0) or (match[4] and int(match[1]) > 12):
        return None
    hour = int(match[1]) % 12 + 12 * (match[4] == "p") if match[4] else int(match[1])
    offset = _NAMED_OFFSETS.get(match[5])
    if match[5] and offset is None:
        digits = re.sub(r"[^0-9]", "", match[5])
        offset = (int(digits[:2]) * 60 + int(digits[2:] or 0)) * (-1 if "-" in match[5] else 1)
    return Time("clock", hour * 60 + int(match[2]), offset) if abs(offset or 0) <= 14 * 60 else None


def order_of(days: Collection[Day], day_first_by_custom: bool) -> str:
    """`day-first`, `month-first`, or "" when the dates do not settle it."""
    open_days = [day for day in days if not day.fixed]
    only_day_first = sum(day.month_first is None for day in open_days)
    only_month_first = sum(day.day_first is None for day in open_days)
    if only_day_first or only_month_first:
        return "day-first" if only_day_first >= only_month_first else "month-first"
    if all(day.day_first == day.month_first for day in open_days):
        return "day-first"
    by_day = _neighbours({day.day_first for day in days if day.day_first})
    by_month = _neighbours({day.month_first for day in days if day.month_first})
    # Consecutive days confirm the Spanish order. They are not enough to overturn it.
    return "day-first" if by_day > by_month or (by_day == by_month and day_first_by_custom) else ""


def _neighbours(days: set[date]) -> int:
    return sum(day + timedelta(1) in days for day in days)


def half_converted(days: Collection[Day]) -> bool:
    """A spreadsheet set to another country turns days 1 to 12 into dates, swapped, and leaves the rest as text."""
    converted = [day.day_first for day in days if day.fixed and day.day_first]
    left = [day for day in days if not day.fixed]
    return (
        bool(left)
        and any(day.day != day.month for day in converted)
        and all(day.day <= 12 for day in converted)
        and not any(day.day_first and day.month_first for day in left)
    )
