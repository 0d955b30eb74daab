"""The date and time that each row of a table is labelled with."""

from datetime import date
from typing import NamedTuple

from vigente.base.problems import VigenteError
from vigente.base.text import say
from vigente.readers.dates import Day, Time, clock_of, day_of, half_converted, order_of, split_stamp, time_of
from vigente.readers.figures import whole
from vigente.readers.grids import Faults
from vigente.readers.options import Options
from vigente.readers.tables import Table
from vigente.readers.words import fold, quoted, squeeze

_SUMMER = {"1": 0, "v": 0, "ver": 0, "verano": 0, "s": 0, "summer": 0, "true": 0}
_WINTER = {"0": 1, "i": 1, "inv": 1, "invierno": 1, "w": 1, "winter": 1, "false": 1}
_SEASONS = _SUMMER | _WINTER
_MIDNIGHT = Time("clock", 0)


class Label(NamedTuple):
    row: int
    day: date
    time: Time


class Labels(NamedTuple):
    """`marks` is "start" or "end" where the header says so. `apart`: the date and the time have a column each."""

    by_row: dict[int, Label]
    marks: str
    apart: bool


class _Places(NamedTuple):
    date: int
    time: int | None
    marks: str = ""


def read_labels(table: Table, options: Options) -> Labels:
    places = _places(table)
    grid, roles, faults = table.grid, table.roles, Faults()
    in_utc = any("utc" in fold(table.headers[n]) for n in places[:2] if table.headers and isinstance(n, int))
    in_parts = {"year", "month"} <= roles.keys() and places.date == roles.get("date")
    found: list[tuple[int, Day, Time]] = []
    written: dict[Day, tuple[int, str]] = {}
    for row in table.body:
        cells = grid.rows[row]
        date_text, time_text = split_stamp(cells[places.date])
        if in_parts and len(whole(date_text)) <= 2:
            date_text = "-".join(whole(cells[roles[part]]) for part in ("year", "month", "date"))
        if places.time is None:
            time = (clock_of(time_text) or time_of(time_text)) if time_text else _MIDNIGHT  # spreadsheets drop 00:00
        else:
            time_text = cells[places.time]
            time = time_of(time_text)
        day = day_of(date_text)
        if not day:
            faults.add(grid, row, "file-date", say("{value} is not a date", value=quoted(date_text)))
        elif not time:
            faults.add(grid, row, "file-time", say("{value} is not a time of day", value=quoted(time_text)))
        elif refined := _refined(table, row, time, faults):
            found.append((row, day, refined._replace(offset=0) if in_utc and refined.offset is None else refined))
            written.setdefault(day, (row, date_text))
    faults.raise_any()
    if (
        places.time is None
        and table.columns
        and len(found) > 1
        and not any(split_stamp(grid.rows[n][places.date])[1] for n in table.body)
    ):
        hint = say("download the hourly curve; totals by period go in the case itself")
        raise grid.refusal("file-time", say("its rows have dates but no hours"), hint)
    order = _order(table, written, options)
    by_row = {}
    for row, day, time in found:
        if chosen := (day.day_first if order == "day-first" else day.month_first):
            by_row[row] = Label(row, chosen, time)
        else:
            message = say(
                "{value} is not a date in the order of the others ({order})", value=quoted(written[day][1]), order=order
            )
            faults.add(grid, row, "file-date", message)
    faults.raise_any()
    return Labels(by_row, places.marks, places.time is not None)


def _places(table: Table) -> _Places:
    roles = table.roles
    sample = [table.grid.rows[row] for row in table.body[:5]]

    def has_dates(role: str) -> bool:
        return role in roles and any(day_of(split_stamp(cells[roles[role]])[0]) for cells in sample)

    def has_times(role: str) -> bool:
        return any(split_stamp(cells[roles[role]])[1] for cells in sample)

    for role in ("start", "stamp", "utc", "end"):
        marks = role if role in ("start", "end") else ""
        if has_dates(role):
            beside = roles.get(f"{role}_time", roles.get("time"))
            return _Places(roles[role], None if has_times(role) else beside, marks)
        if role in roles and marks and "date" in roles:
            return _Places(roles["date"], roles[role], marks)
    if "date" not in roles:
        role = next(role for role in ("start", "stamp", "utc", "end", "time") if role in roles)
        return _Places(roles[role], None, role if role in ("start", "end") else "")
    if len({split_stamp(cells[roles["date"]])[1] for cells in sample}) > 1:
        return _Places(roles["date"], None)
    return _Places(roles["date"], roles.get("time", roles.get("quarter", roles.get("period"))))


def _refined(table: Table, row: int, time: Time, faults: Faults) -> Time | None:
    """With what the columns for the season, the quarter and the minute add."""
    if season := whole(table.cell(row, "summer")):
        if squeeze(season) not in _SEASONS:
            faults.add(
                table.grid, row, "file-time", say("{value} is neither summer (1) nor winter (0)", value=quoted(season))
            )
            return None
        time = time._replace(repeat=_SEASONS[squeeze(season)])
    if time.kind == "number" and "time" in table.roles:
        if "quarter" in table.roles:
            part, parts = whole(table.cell(row, "quarter")), {"1": 0, "2": 15, "3": 30, "4": 45}
        elif "minute" in table.roles:
            part, parts = whole(table.cell(row, "minute")), {"0": 0, "00": 0, "15": 15, "30": 30, "45": 45}
        else:
            return time
        if part not in parts:
            faults.add(table.grid, row, "file-time", say("{value} is not a quarter of an hour", value=quoted(part)))
            return None
        if "quarter" in table.roles:
            return time._replace(kind="range", value=(time.value - 1) * 60 + parts[part], length=15)
        return time._replace(kind="clock", value=time.value * 60 + parts[part])
    return time


def _order(table: Table, written: dict[Day, tuple[int, str]], options: Options) -> str:
    if not options.dates and half_converted(written):
        message = say(
            "days 1 to 12 are written one way and the rest another, as when a spreadsheet swaps day and month"
        )
        hint = say("use the file as it was downloaded, or add `dates: day-first` if the dates are right")
        raise table.grid.refusal("ambiguous-date", message, hint)
    order = options.dates or order_of(written, table.day_first)
    if order:
        return order
    day = next(day for day in written if day.day_first != day.month_first)
    row, text = written[day]
    message = say(
        "{value} is ambiguous: it may be {one} or {other}", value=quoted(text), one=day.day_first, other=day.month_first
    )
    hint = say("add `dates: day-first` or `dates: month-first` beside `file:`")
    raise VigenteError([table.grid.fault(row, "ambiguous-date", message, hint)])
