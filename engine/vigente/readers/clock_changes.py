"""From the labels of one day to minutes since its midnight, on the days that have 23 or 25 hours.

Files write those days in three ways: they count on (1..23, 1..25), they follow the clock at the start of each slot, or
they follow it at the end. The labels that are absent or repeated show which.
"""

from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

from vigente.readers.dates import DAY

HOUR = 60


class LocalDay(NamedTuple):
    """`changes_at` is the minute on the clock at which the skipped or repeated hour starts."""

    midnight: int
    minutes: int
    changes_at: int
    summer: bool


class Slot(NamedTuple):
    """`start` is the label less the step, if labels are ends. `repeat` is 1 in winter time, where the file says."""

    row: int
    start: int
    repeat: int | None


class Placed(NamedTuple):
    """Minutes since midnight for each row that has a place, and the rows placed by a guess."""

    minutes: dict[int, int]
    padding: frozenset[int] = frozenset()
    guessed: frozenset[int] = frozenset()


@lru_cache(maxsize=8192)
def local_day(day: date, zone: ZoneInfo) -> LocalDay:
    first = datetime.combine(day, time(), zone)
    midnight = int(first.timestamp())
    minutes = (int((first + timedelta(1)).timestamp()) - midnight) // 60
    changes_at = 0
    if minutes != DAY:
        offsets = (datetime.fromtimestamp(midnight + hour * 3600, zone).utcoffset() for hour in range(25))
        hours = next((hour for hour, offset in enumerate(offsets) if offset != first.utcoffset()), 0)
        changes_at = (hours - (minutes > DAY)) * HOUR
    return LocalDay(midnight, minutes, changes_at, bool(first.dst()))


def place_short_day(slots: list[Slot], windows: list[int], counted: bool, is_nil: Callable[[int], bool]) -> Placed:
    """`windows` has the starts of the hours that the labels may skip."""
    last_hour = DAY - HOUR
    candidates = [last_hour, *windows] if counted else [*windows, last_hour]
    inside = {w: frozenset(slot.row for slot in slots if w <= slot.start < w + HOUR) for w in candidates}
    skipped = [window for window in candidates if not inside[window]]
    if not skipped:
        # All 24 hours are written: the one that does not exist must be the only one with nothing in it.
        skipped = [window for window in inside if all(map(is_nil, inside[window]))]
        if len(skipped) > 1 and last_hour in skipped and not all(is_nil(slot.row) for slot in slots):
            skipped = []
    window = skipped[0] if skipped else candidates[0]
    minutes = {s.row: s.start - HOUR * (s.start >= window) for s in slots if s.row not in inside[window]}
    return Placed(minutes, inside[window] if skipped else frozenset())


def place_long_day(slots: list[Slot], windows: list[int], counted: bool, content: Callable[[int], object]) -> Placed:
    """`windows` has the starts of the hours that the labels may repeat."""
    starts = [slot.start for slot in slots]
    if max(starts) >= DAY:
        return _with_extra_label(slots, windows[0])
    copies = Counter(starts)
    usual = Counter(copies.values()).most_common(1)[0][0] if len(copies) > 8 else 1
    repeats = {w: sum(n > usual for start, n in copies.items() if w <= start < w + HOUR) for w in windows}
    window = max(windows, key=repeats.__getitem__)
    if not repeats[window] and counted and all(slot.repeat is None for slot in slots):
        return Placed({slot.row: slot.start for slot in slots})
    minutes = {s.row: s.start + HOUR * (s.start >= window) for s in slots if not window <= s.start < window + HOUR}
    twins = defaultdict(list)
    for slot in slots:
        if slot.row not in minutes:
            twins[slot.start].append(slot)
    direction = _direction([start for start in starts if start not in twins])
    guessed: set[int] = set()
    for start, group in twins.items():
        ordered = group[::-1] if direction < 0 else group
        contents = [content(slot.row) for slot in ordered]
        for position, slot in enumerate(ordered):
            repeat = slot.repeat
            if repeat is None and len(set(contents)) == 1:
                repeat = position >= usual
            elif repeat is None:
                repeat = contents[position] != contents[0]
                if not direction:
                    guessed.add(slot.row)
            minutes[slot.row] = start + HOUR * repeat
    return Placed(minutes, guessed=frozenset(guessed))


def _with_extra_label(slots: list[Slot], changes_at: int) -> Placed:
    """Hour 25 is the last of the day, unless an ordered file writes it beside the hour that repeats."""
    starts = [slot.start for slot in slots]
    beside = list(range(0, DAY, HOUR))
    beside.insert(changes_at // HOUR + 1, DAY)
    if starts == beside:
        return Placed({slot.row: position * HOUR for position, slot in enumerate(slots)})
    return Placed({slot.row: slot.start for slot in slots})


def _direction(starts: list[int]) -> int:
    """1 where the rows run forwards, -1 backwards, 0 in no order."""
    distinct = list(dict.fromkeys(starts))
    return 1 if distinct == sorted(distinct) else -1 if distinct == sorted(distinct, reverse=True) else 0
