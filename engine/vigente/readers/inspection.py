"""What the files of an input were taken to be."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from vigente.base.series import Series
from vigente.base.text import Text
from vigente.readers.amounts import read_amounts
from vigente.readers.labels import read_labels
from vigente.readers.merging import merge
from vigente.readers.peaks import is_dated
from vigente.readers.selection import SeriesFiles
from vigente.readers.tracks import Track


class Held(NamedTuple):
    """One series of the files."""

    measure: str
    supply: str
    zone: str
    tariff: str
    columns: tuple[str, ...]
    layouts: tuple[Text, ...]
    conventions: tuple[Text, ...]
    presumed: bool
    series: Series

    @property
    def gaps(self) -> list[tuple[int, int]]:
        """From the start of the first missing slot to the end of the last, for every gap."""
        step = self.series.step
        return [(one + step, other) for one, other in pairwise(self.series.values) if other - one > step]


class Peak(NamedTuple):
    supply: str
    time: str
    period: str
    value: Fraction
    unit: str


def series_held(files: SeriesFiles, time_zone: str) -> list[Held]:
    chosen = files.of_supply(files.tracks) if files.options.cups else files.tracks
    groups: dict[tuple[str, str, str, str, str], list[Track]] = defaultdict(list)
    for track in chosen:
        kinds = [(column.measure, column.zone, column.tariff) for column in (track.column, *track.table.columns)]
        own_column = track.column.header if kinds.count(kinds[0]) > 2 else ""
        groups[track.measure, track.supply, track.zone, track.tariff, own_column].append(track)
    held = []
    for key, tracks in groups.items():
        parts = [files.reader.read(track, time_zone, bare=True) for track in tracks]
        columns = tuple(dict.fromkeys(" ".join(track.column.header.split()) for track in tracks))
        layouts = tuple(dict.fromkeys(track.table.layout for track in tracks))
        conventions = tuple(dict.fromkeys(part.convention for part in parts))
        presumed = any(track.presumed for track in tracks)
        if (series := merge(parts, time_zone)).values:
            held.append(Held(*key[:4], columns, layouts, conventions, presumed, series))
    return held


def peaks_held(files: SeriesFiles) -> list[Peak]:
    """Maximeter readings, with their times as the file labels them."""
    peaks = []
    for track in files.peaks:
        table = track.table
        amounts = read_amounts(table, track.column, track.rows, files.options, bare=True)
        labels = read_labels(table, files.options).by_row if is_dated(track) else {}
        for row, value in amounts.by_row.items():
            when = ""
            if row in labels:
                _, day, time = labels[row]
                clock = f"{time.value}" if time.kind == "number" else f"{time.value // 60:02}:{time.value % 60:02}"
                when = f"{day} {clock}"
            peaks.append(Peak(track.supply, when, table.cell(row, "period"), value, amounts.unit or "?"))
    return peaks
