"""evaluate/moments.py in lanes."""

from collections.abc import Callable
from datetime import date
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from vigente.base.days import EARLIEST, LATEST, local_time, midnight
from vigente.batch.columns import integers as ints
from vigente.batch.columns.lanes import Array, Keyed, Lanes, Unsupported, ends, keyed
from vigente.batch.columns.values import Days

FIRST_DAY, LAST_DAY = EARLIEST.toordinal(), LATEST.toordinal()
UNIX_EPOCH = date(1970, 1, 1).toordinal()
DAY_SECONDS = 86_400
_MOST_DAYS_TABULATED = 20_000


class Moment(NamedTuple):
    day: Any
    range: Days
    slot: tuple[Any, Any] | None = None
    cutting: bool = False
    zone: str | None = None

    @property
    def days_read(self) -> Days:
        return self.range if self.cutting else Days(self.day, self.day)

    def instants(self, zone: str) -> tuple[Any, Any]:
        return self.slot or (midnights(self.range.first, zone), midnights(ints.add(self.range.last, 1), zone))


class Cut(Exception):
    """Where `rows` holds, the stretch is tried again, ending on `last`: its present end if nothing changed."""

    def __init__(self, last: Any, rows: Any) -> None:
        self.last, self.rows = last, rows


def on_day(day: Any, zone: str | None = None) -> Moment:
    return Moment(day, Days(day, day), zone=zone)


def _of_day(function: Callable[[Array], Array], day: Any) -> Any:
    low, high = ends(day)
    if high - low > _MOST_DAYS_TABULATED:
        if type(day) is not Keyed:
            raise Unsupported
        days, positions = np.unique(day.array, return_inverse=True)
        return keyed(function(days)[positions])
    return ints.looked_up(function(np.arange(low, high + 1)), ints.subtract(day, low))


def _edge(unit: str, ahead: int, days: Array) -> Array:
    starts = (days - UNIX_EPOCH).astype("datetime64[D]").astype(f"datetime64[{unit}]") + np.timedelta64(ahead, unit)  # type: ignore[call-overload]
    found: Array = starts.astype("datetime64[D]").astype(np.int64) + UNIX_EPOCH
    return found


def _months(days: Array) -> Array:
    return (days - UNIX_EPOCH).astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


_WORDS: dict[str, Callable[[Array], Array]] = {
    "year_end": lambda days: _edge("Y", 1, days) - 1,
    "month_end": lambda days: _edge("M", 1, days) - 1,
    "days_in_year": lambda days: _edge("Y", 1, days) - _edge("Y", 0, days),
    "days_in_month": lambda days: _edge("M", 1, days) - _edge("M", 0, days),
    "year_number": lambda days: _months(days) // 12 + 1970,
    "month_number": lambda days: _months(days) % 12 + 1,
    "day_number": lambda days: days - _edge("M", 0, days) + 1,
    "weekday": lambda days: (days - 1) % 7 + 1,
}


def calendar(word: str, day: Any) -> Any:
    return _of_day(_WORDS[word], day) if isinstance(day, Lanes) else _calendar_on(word, day)


@lru_cache(maxsize=4096)
def _calendar_on(word: str, day: int) -> int:
    return int(_WORDS[word](np.array([day]))[0])


@lru_cache(maxsize=2**16)
def _midnight(day: int, zone: str) -> int:
    return midnight(date.fromordinal(min(max(day, FIRST_DAY - 1), LAST_DAY + 1)), zone)


def midnights_of(zone: str, days: Array) -> Array:
    return np.array([_midnight(day, zone) for day in days.tolist()])


def midnights(day: Any, zone: str) -> Any:
    return _of_day(partial(midnights_of, zone), day)


def local_day(instant: Any, zone: str) -> Any:
    universal = ints.add(ints.floor_divide(instant, DAY_SECONDS), UNIX_EPOCH)
    day = ints.subtract(universal, ints.counted(ints.less(instant, midnights(universal, zone))))
    return ints.add(day, ints.counted(ints.at_most(midnights(ints.add(universal, 1), zone), instant)))


def clock(instant: Any, zone: str) -> Any:
    """Counted from midnight, but on the days that the clocks change."""
    day = local_day(instant, zone)
    start = midnights(day, zone)
    minutes = ints.floor_divide(ints.subtract(instant, start), 60)
    usual = ints.equal(ints.subtract(midnights(ints.add(day, 1), zone), start), DAY_SECONDS)
    if usual is True:
        return minutes
    if type(instant) is not Keyed:
        raise Unsupported
    found = np.broadcast_to(getattr(minutes, "array", minutes), len(instant.array)).copy()
    for position in range(len(found)) if usual is False else np.flatnonzero(~usual.array).tolist():
        time = local_time(int(instant.array[position]), zone)
        found[position] = time.hour * 60 + time.minute
    return keyed(found)
