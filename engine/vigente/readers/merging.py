"""Many tracks into one series: equal readings count once, and different ones are an error."""

from datetime import datetime
from fractions import Fraction
from zoneinfo import ZoneInfo

from vigente.base.problems import problem, refusal
from vigente.base.series import Series
from vigente.base.text import say
from vigente.readers.grids import Faults
from vigente.readers.tracks import Entry, Readings
from vigente.readers.words import quoted

HOUR, QUARTER = 3600, 900
_SCALES = {
    **{
        prefix + unit: (unit, Fraction(scale))
        for unit in ("Wh", "varh")
        for prefix, scale in (("", 1), ("k", 1000), ("M", 10**6))
    },
    "EUR/MWh": ("price", Fraction(1)),
    "EUR/kWh": ("price", Fraction(1000)),
}


def local_time(instant: int, time_zone: str) -> str:
    return datetime.fromtimestamp(instant, ZoneInfo(time_zone)).isoformat(" ", "minutes")


def merge(parts: list[Readings], time_zone: str) -> Series:
    unit, faults = parts[0].unit, Faults()
    by_step: dict[int, dict[int, Entry]] = {HOUR: {}, QUARTER: {}}
    for part in parts:
        factor = _factor(part, unit)
        for entry in part.entries if factor == 1 else [e._replace(value=e.value * factor) for e in part.entries]:
            earlier = by_step[entry.step].setdefault(entry.start, entry)
            if earlier is entry:
                continue
            if earlier.value != entry.value:
                _conflict(earlier, entry, time_zone, faults)
            elif entry.estimated:
                by_step[entry.step][entry.start] = entry
    hours, quarters = by_step[HOUR], by_step[QUARTER]
    if hours and quarters:
        _spread(hours, quarters, _SCALES.get(unit, ("",))[0] in ("Wh", "varh") or _are_shares(parts), time_zone, faults)
    faults.raise_any()
    entries = quarters or hours
    values = {start: entries[start].value for start in sorted(entries)}
    estimated = frozenset(start for start, entry in entries.items() if entry.estimated)
    return Series(QUARTER if quarters else HOUR, unit, values, estimated, max(part.assumed for part in parts))


def _are_shares(parts: list[Readings]) -> bool:
    return any(part.entries[0].track.measure == "profile" for part in parts if part.entries)


def _factor(part: Readings, unit: str) -> Fraction:
    if part.unit == unit or not part.entries:
        return Fraction(1)
    if part.unit in _SCALES and unit in _SCALES and _SCALES[part.unit][0] == _SCALES[unit][0]:
        return _SCALES[part.unit][1] / _SCALES[unit][1]
    name = part.entries[0].track.table.grid.title
    raise refusal(
        "file-unit", say("{name} is in {one} and the files before it in {other}", name=name, one=part.unit, other=unit)
    )


def _spread(hours: dict[int, Entry], quarters: dict[int, Entry], adds_up: bool, time_zone: str, faults: Faults) -> None:
    """Put the hours among the quarters. Where a file has both, they must agree."""
    for start, entry in hours.items():
        starts = range(start, start + HOUR, QUARTER)
        given = [quarters[quarter] for quarter in starts if quarter in quarters]
        share = entry.value / 4 if adds_up else entry.value
        if not given:
            quarters.update({quarter: entry._replace(value=share) for quarter in starts})
        elif len(given) < 4 or sum(quarter.value for quarter in given) != share * 4:
            _conflict(entry, given[0], time_zone, faults)


def _conflict(one: Entry, other: Entry, time_zone: str, faults: Faults) -> None:
    if not faults.wants_more():
        return
    first, second = one.track.table.grid, other.track.table.grid
    message = say(
        "conflicting values for {time}: {one} ({one_place}) and {other} ({other_place})",
        time=local_time(one.start, time_zone),
        one=quoted(first.rows[one.row][one.track.column.position]),
        one_place=first.place(one.row),
        other=quoted(second.rows[other.row][other.track.column.position]),
        other_place=second.place(other.row),
    )
    hint = say("remove the one that is wrong")
    faults.keep(problem("file-conflict", message, first.span(one.row), second.span(other.row), hint=hint))
