"""Maximeter files: a peak for each period, or peaks with their time."""

from datetime import UTC, date, datetime, timedelta
from fractions import Fraction
from zoneinfo import ZoneInfo

from vigente.base import limits
from vigente.base.days import ONE_DAY, midnight, month_end
from vigente.base.series import Series
from vigente.base.text import say
from vigente.readers.amounts import read_amounts
from vigente.readers.columns import Header
from vigente.readers.dates import split_stamp
from vigente.readers.labels import Label, read_labels
from vigente.readers.merging import QUARTER
from vigente.readers.options import Options
from vigente.readers.tables import has_date
from vigente.readers.tracks import Track
from vigente.readers.unpacking import check
from vigente.readers.words import quoted

_IN_KW = {"kW": Fraction(1), "W": Fraction(1, 1000)}
_QUARTERS_IN_A_MONTH = 31 * 96


def is_dated(track: Track) -> bool:
    return Header(track.table.roles, []).has_time


def peaks_by_period(tracks: list[Track], options: Options) -> list[tuple[str, Fraction, str]]:
    """Empty unless every table is a plain list of periods, which is taken to be of the billed days."""
    for track in tracks:
        rows = (track.table.grid.rows[row] for row in track.rows)
        if is_dated(track) or track.table.roles.keys() & {"month", "year"} or any(map(has_date, rows)):
            return []
    return [
        (track.table.cell(row, "period"), value, "kW")
        for track in tracks
        for row, value in _kilowatts(track, options).items()
    ]


def peak_series(tracks: list[Track], time_zone: str, options: Options) -> Series:
    """Each peak in its quarter-hour, and 0 in the other quarters of every month that has one."""
    zone, peaks, assumed = ZoneInfo(time_zone), dict[int, Fraction](), ""
    for track in tracks:
        _require_times(track)
        labels = read_labels(track.table, options)
        marks = options.hours or labels.marks
        for row, value in _kilowatts(track, options).items():
            label = labels.by_row[row]
            start = _quarter_of(label, zone, marks or "end")
            peaks[start] = max(value, peaks.get(start, value))
            if not marks and label.time.kind == "clock" and label.time.value % 60 == 0:
                assumed = "end"
    months = {datetime.fromtimestamp(start, zone).date().replace(day=1) for start in peaks}
    check(limits.SERIES_ROWS, len(months) * _QUARTERS_IN_A_MONTH, tracks[0].table.grid.name)
    nil = Fraction(0)
    values = {start: peaks.get(start, nil) for month in sorted(months) for start in _quarters(month, time_zone)}
    return Series(QUARTER, "kW", values, assumed=assumed)


def _quarters(month: date, time_zone: str) -> range:
    return range(midnight(month, time_zone), midnight(month_end(month) + ONE_DAY, time_zone), QUARTER)


def _require_times(track: Track) -> None:
    table = track.table
    stamps = (table.cell(row, role) for row in track.rows for role in ("stamp", "utc", "date", "start", "end"))
    if "time" not in table.roles and not any(split_stamp(stamp)[1] for stamp in stamps):
        hint = say("give the billed days' peaks as figures, or as a table of just period and kW")
        raise table.grid.refusal("file-time", say("its peaks have no date and time of day to place them by"), hint)


def _kilowatts(track: Track, options: Options) -> dict[int, Fraction]:
    by_row, unit = read_amounts(track.table, track.column, track.rows, options)
    if unit not in _IN_KW:
        message = say(
            "{name} is in {found}, but {wanted} is needed", name=quoted(track.column.header), found=unit, wanted="kW"
        )
        raise track.table.grid.refusal("file-unit", message)
    return {row: value * _IN_KW[unit] for row, value in by_row.items()}


def _quarter_of(label: Label, zone: ZoneInfo, marks: str) -> int:
    _, day, time = label
    minutes = time.value * 60 if time.kind == "number" else time.value
    clock = datetime.combine(day, datetime.min.time()) + timedelta(minutes=minutes - (time.offset or 0))
    instant = int(clock.replace(tzinfo=zone if time.offset is None else UTC).timestamp())
    instant -= marks == "end" and time.kind != "range"
    return instant - instant % QUARTER
