"""From labels to instants: whether a label is the start or the end of its slot, and how long the slot is."""

from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from vigente.base.text import Text, say
from vigente.readers.clock_changes import HOUR, Placed, Slot, local_day, place_long_day, place_short_day
from vigente.readers.dates import DAY
from vigente.readers.figures import NO_VALUE
from vigente.readers.grids import Faults
from vigente.readers.labels import Label, Labels
from vigente.readers.options import Options
from vigente.readers.tables import Table

QUARTER = 15
_EPOCH = date(1970, 1, 1).toordinal()


class Timeline(NamedTuple):
    """For each row, the start of its slot and its length, in seconds. `guessed` rows may be in each other's place.

    `assumed` is "start" where the labels, taken as starts, would look the same if they were ends.
    """

    slots: dict[int, tuple[int, int]]
    guessed: frozenset[int]
    convention: Text
    assumed: str = ""


class _Mark(NamedTuple):
    """A label as minutes on the local clock. `instant` is known where the label has an offset."""

    row: int
    day: date
    minutes: int
    length: int
    repeat: int | None
    instant: int | None


def timeline_of(table: Table, labels: Labels, rows: list[int], zone: ZoneInfo, options: Options) -> Timeline:
    found = [labels.by_row[row] for row in rows]
    kinds = {label.time.kind for label in found}
    counted = kinds == {"number"}
    if len(kinds) > 1:
        _refuse_mixed(table, found)
    marks = _marks(table, found, zone, counted)
    has_quarters = any(mark.minutes % HOUR for mark in marks)
    if has_quarters and len(marks) > 4 and not any(mark.minutes % 30 for mark in marks):
        raise table.grid.refusal("file-time", say("its rows are half-hours; only hours and quarter-hours are read"))
    meaning = "start" if kinds == {"range"} else _meaning(table, labels, marks, counted, options)
    days: dict[date, list[_Mark]] = defaultdict(list)
    for mark in marks:
        if meaning != "start" and mark.minutes == 0:
            day = mark.day if meaning == "end-same-date" else mark.day - timedelta(1)
            mark = mark._replace(day=day, minutes=DAY)
        days[mark.day].append(mark)
    slots, guessed, faults = {}, set[int](), Faults()
    for day, group in days.items():
        whole_hours = not any(mark.minutes % HOUR for mark in group) and (not has_quarters or len(group) >= 23)
        step = group[0].length or (HOUR if whole_hours else QUARTER)
        placed = _place_day(table, day, group, step, meaning, counted, zone)
        guessed |= placed.guessed
        local = local_day(day, zone)
        for mark in group:
            minutes = placed.minutes.get(mark.row, -1)
            if mark.row in placed.padding:
                continue
            if not 0 <= minutes < local.minutes or minutes % step or mark.length not in (0, step):
                message = say(
                    "{day}, a day of {hours} hours, has no such hour or quarter-hour",
                    day=day,
                    hours=local.minutes // HOUR,
                )
                faults.add(table.grid, mark.row, "file-time", message)
            elif local.minutes == DAY and mark.repeat == local.summer and "summer" in table.roles:
                faults.add(table.grid, mark.row, "file-time", say("the summer-time mark is wrong for {day}", day=day))
            else:
                slots[mark.row] = (local.midnight + minutes * 60, step * 60)
    faults.raise_any()
    if meaning == "start":
        # A file that ends each day with 00:00 of the same date has these very labels, once it is sorted.
        stated = options.hours or table.labels or labels.marks or any(mark.instant is not None for mark in marks)
        assumed = "start" if labels.apart and kinds == {"clock"} and not stated else ""
        return Timeline(slots, frozenset(guessed), say("labelled by their start"), assumed)
    return Timeline(slots, frozenset(guessed), say("numbered from 1") if counted else say("labelled by their end"))


def _refuse_mixed(table: Table, labels: list[Label]) -> None:
    kinds = [label.time.kind for label in labels]
    usual, faults = max(dict.fromkeys(kinds), key=kinds.count), Faults()
    for label in labels:
        if label.time.kind != usual:
            faults.add(table.grid, label.row, "file-time", say("the hour is not written like the others"))
    faults.raise_any()


def _marks(table: Table, labels: list[Label], zone: ZoneInfo, counted: bool) -> list[_Mark]:
    quarterly: set[date] = set()
    if counted:
        late: dict[date, int] = defaultdict(int)
        for label in labels:
            late[label.day] += label.time.value > 25
        quarterly = {day for day, count in late.items() if count > 4 or table.step == QUARTER}
        if quarterly:  # a day cut short among days of quarters is of quarters too
            hourly = {label.day for label in labels if label.time.value in (23, 24) and label.day < min(quarterly)}
            quarterly = late.keys() - hourly
    marks = []
    for row, day, time in labels:
        length = time.length if not counted else QUARTER if day in quarterly else HOUR
        minutes, instant = time.value * length if counted else time.value, None
        if time.offset is not None:
            instant = ((day.toordinal() - _EPOCH) * DAY + minutes - time.offset) * 60
            local = datetime.fromtimestamp(instant, zone)
            day, minutes = local.date(), local.hour * HOUR + local.minute
        marks.append(_Mark(row, day, minutes, length, time.repeat, instant))
    return marks


def _meaning(table: Table, labels: Labels, marks: list[_Mark], counted: bool, options: Options) -> str:
    """`start`, `end`, or `end-same-date` where the midnight that ends a day carries that day's date."""
    step = QUARTER if any(mark.minutes % HOUR for mark in marks) else HOUR
    first, last = min((m.day, m.minutes) for m in marks)[1], max((m.day, m.minutes) for m in marks)[1]
    has_midnight = any(mark.minutes == 0 for mark in marks)
    from_midnight = first == 0 and last in (DAY - step, DAY - HOUR)
    to_midnight = first in (step, HOUR) and last == 0
    closes_day = (labels.apart or marks[0].instant is None) and _midnight_closes_day(marks, step)
    stated = options.hours or table.labels or labels.marks
    if stated == "start":
        return "start"
    if closes_day or (stated == "end" and labels.apart and from_midnight):
        return "end-same-date"
    if stated or to_midnight or (not has_midnight and (counted or any(mark.minutes >= DAY for mark in marks))):
        return "end"
    if from_midnight and (counted or not table.usual_labels):
        return "start"
    if counted and first == 0 and last != 0:
        return "start"
    if table.usual_labels and not from_midnight:
        return table.usual_labels
    message = say("it is ambiguous whether each time is the start or the end of its hour")
    raise table.grid.refusal("ambiguous-time", message, say("add `hours: start` or `hours: end` beside `file:`"))


def _midnight_closes_day(marks: list[_Mark], step: int) -> bool:
    """The rows are in order, and 00:00 stands next to its own date's last label rather than its first."""
    beside = Counter[int]()
    in_order = 0
    for one, other in pairwise(marks):
        in_order += abs(one.minutes - other.minutes) in (0, step)
        if one.day == other.day and 0 in (one.minutes, other.minutes):
            beside[one.minutes + other.minutes] += 1
    return in_order * 5 > len(marks) * 4 and beside[DAY - step] > beside[step]


def _place_day(
    table: Table, day: date, marks: list[_Mark], step: int, meaning: str, counted: bool, zone: ZoneInfo
) -> Placed:
    local = local_day(day, zone)
    back = 0 if meaning == "start" else step
    exact = {m.row: (m.instant - local.midnight) // 60 - back for m in marks if m.instant is not None}
    slots = [Slot(mark.row, mark.minutes - back, mark.repeat) for mark in marks if mark.instant is None]
    if local.minutes == DAY or not slots:
        return Placed(exact | {slot.row: slot.start for slot in slots})

    def content(row: int) -> tuple[str, ...]:
        return tuple(table.grid.rows[row][column.position] for column in table.columns)

    def is_nil(row: int) -> bool:
        return all(cell in NO_VALUE or not cell.strip("0.,") for cell in content(row))

    windows = list(dict.fromkeys([local.changes_at, local.changes_at - back]))
    if local.minutes < DAY:
        placed = place_short_day(slots, windows, counted, is_nil)
    else:
        windows = windows if counted else windows[::-1]
        windows += [DAY - HOUR] if meaning == "end-same-date" else []
        placed = place_long_day(slots, windows, counted, content)
    return placed._replace(minutes=exact | placed.minutes)
