"""A track is one column of one table, for one supply, zone and tariff."""

import re
from collections import defaultdict
from fractions import Fraction
from pathlib import PurePath
from typing import NamedTuple
from zoneinfo import ZoneInfo

from vigente.base.text import Text
from vigente.readers.amounts import read_amounts
from vigente.readers.columns import Column, unit_named
from vigente.readers.figures import NO_VALUE, whole
from vigente.readers.labels import Labels, read_labels
from vigente.readers.measures import ANY, INDICATORS, PUBLISHERS_TIME_ZONE, UNSTATED, ZONES, is_metered, zone_named
from vigente.readers.options import Options
from vigente.readers.tables import CUPS, ESTIMATE, Table
from vigente.readers.timeline import Timeline, timeline_of
from vigente.readers.words import squeeze

_REAL = frozenset(
    ("", "r", "real", "reales", "1", "01", "medido", "medida", "lecturareal", "medidareal", "telemedida", "actual")
) | {"telegestion", "rreal", "si", "yes", "true"}
_NOT_ESTIMATED = frozenset(("", "0", "no", "n", "false", "falso", "r", "real"))
_INVALID_QUALITY = 128


class Track(NamedTuple):
    table: Table
    column: Column
    rows: list[int]
    measure: str
    supply: str
    zone: str
    tariff: str
    presumed: bool = False


class Entry(NamedTuple):
    start: int
    step: int
    value: Fraction
    estimated: bool
    track: Track
    row: int


class Readings(NamedTuple):
    entries: list[Entry]
    unit: str
    convention: Text
    assumed: str = ""


def supply_code(text: str) -> str:
    """A CUPS without spaces, and without the `0F` that only some files add. Any other id stays as it is."""
    code = re.sub(r"[\s-]", "", text).upper()
    return code[:20] + code[20:].removeprefix("0F") if CUPS.fullmatch(code) else text.strip()


def tracks_of(table: Table, options: Options) -> list[Track]:
    tracks = []
    for (owner, zone, tariff), rows in _groups(table).items():
        for column in table.columns:
            if all(table.grid.rows[row][column.position] in NO_VALUE for row in rows):
                continue
            track = Track(table, column, rows, column.measure, owner, column.zone or zone, column.tariff or tariff)
            if table.is_indicator:
                track = _as_indicator(track, owner)
            if options.holds and (track.measure in (ANY, UNSTATED) or track.presumed):
                track = track._replace(measure=options.holds, presumed=False)
            if options.zone and table.zone == "pcb" and not re.search("pcb", table.grid.sheet, re.IGNORECASE):
                track = track._replace(zone=options.zone)
            if is_metered(track.measure):
                track = track._replace(zone="", tariff="")
            tracks.append(track)
    return tracks


def peak_tracks(table: Table) -> list[Track]:
    """Maximeter readings are kept apart from other tracks: their rows are not a run of slots."""
    if "peak" not in table.roles or table.columns or not table.body:
        return []
    header = table.headers[table.roles["peak"]]
    column = Column(table.roles["peak"], header, "peak", unit_named(header))
    supplies: dict[str, list[int]] = defaultdict(list)
    for row in table.body:
        supplies[supply_code(table.cell(row, "supply") or table.supply)].append(row)
    return [Track(table, column, rows, "peak", supply, "", "") for supply, rows in supplies.items()]


def _groups(table: Table) -> dict[tuple[str, str, str], list[int]]:
    """Rows by supply or indicator, zone and tariff. An empty cell there repeats the one above, as merged cells do."""
    metered = any(is_metered(column.measure) for column in table.columns)
    owner = "supply" if "supply" in table.roles and not table.is_indicator else "id"
    roles = (owner, "zone_id" if "zone_id" in table.roles else "zone", "tariff")
    places = [table.roles.get(role) if role == owner or not metered else None for role in roles]
    if owner == "id" and len(table.body) > 1 and len({table.cell(row, "id") for row in table.body}) == len(table.body):
        places[0] = None  # it only numbers the rows
    written: dict[tuple[str, ...], list[int]] = defaultdict(list)
    key: tuple[str, ...] = (table.supply, "", "")
    for row in table.body:
        cells = table.grid.rows[row]
        found = tuple(["" if place is None else cells[place] for place in places])
        if found != key:
            same_owner = found[0] in ("", key[0])
            key = tuple([new or old for new, old in zip(found, key, strict=True)]) if same_owner else found
        written[key].append(row)
    groups: dict[tuple[str, str, str], list[int]] = defaultdict(list)
    for (name, zone, tariff), rows in written.items():
        groups[supply_code(name), zone_named(whole(zone)) or table.zone, tariff] += rows
    return {key: sorted(rows) for key, rows in groups.items()}


def _as_indicator(track: Track, number: str) -> Track:
    track = track._replace(supply="")
    number = whole(number)
    if not number:
        name = squeeze(track.table.cell(track.rows[0], "name"))
        in_file_name = re.match(
            r"(?:.*(?:esios|indica[a-z]+)[_-])?([0-9]{3,5})_", PurePath(track.table.grid.name).name.lower()
        )
        if "excedentaria" in name:
            number = "1739"
        elif in_file_name and in_file_name[1] in INDICATORS:
            number = in_file_name[1]
        elif track.zone in ZONES and (not name or "energiaactivadelpvpc" in name):
            return track._replace(measure="total-price", tariff="2.0TD", presumed=not name)
    measure, tariff = INDICATORS.get(number, (number if number.isdigit() else UNSTATED, ""))
    return track._replace(measure=measure, tariff=tariff)


class TrackReader:
    """Reads tracks, working out the times of each table and group of rows once."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._labels: dict[int, Labels] = {}
        self._timelines: dict[tuple[int, str], Timeline] = {}

    def read(self, track: Track, time_zone: str, bare: bool = False) -> Readings:
        table = track.table
        if not (is_metered(track.measure) or (track.column.measure == ANY and not table.is_indicator)):
            time_zone = PUBLISHERS_TIME_ZONE
        if id(table) not in self._labels:
            self._labels[id(table)] = read_labels(table, self._options)
        key = (id(track.rows), time_zone)
        if key not in self._timelines:
            self._timelines[key] = timeline_of(
                table, self._labels[id(table)], track.rows, ZoneInfo(time_zone), self._options
            )
        slots, guessed, convention, assumed = self._timelines[key]
        values, unit = read_amounts(table, track.column, track.rows, self._options, bare and track.measure == ANY)
        estimated = guessed | _estimated_rows(track)
        entries = [
            Entry(*slots[row], value, row in estimated, track, row) for row, value in values.items() if row in slots
        ]
        return Readings(entries, unit, convention, assumed)


def is_estimate(header: str, method: str) -> bool:
    """Whatever the file does not call a real reading."""
    real = _NOT_ESTIMATED if ESTIMATE.search(name := squeeze(header)) and "real" not in name else _REAL
    return squeeze(whole(method)) not in real


def _estimated_rows(track: Track) -> set[int]:
    table = track.table
    remarks = track.rows if "remark" in table.roles else ()
    rows = {row for row in remarks if ESTIMATE.search(squeeze(table.cell(row, "remark")[:200]))}
    if "method" not in table.roles:
        return rows
    header = table.headers[table.roles["method"]] if table.headers else ""
    rows |= {row for row in track.rows if is_estimate(header, table.cell(row, "method"))}
    if "quality" in table.roles:
        codes = {row: whole(table.grid.rows[row][track.column.position + 1]) for row in track.rows}
        rows |= {row for row, code in codes.items() if code.isdecimal() and int(code[:4]) >= _INVALID_QUALITY}
    return rows
