"""Many supplies' curves in a file of any size.

The readings go to a temporary file as they are read, and come back a partition at a time. A curve with anything
unusual in it is handed to the readers, as a case's file would be.
"""

import re
import tempfile
from collections.abc import Iterator
from contextlib import closing
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from vigente.base import limits
from vigente.base.problems import VigenteError, refusal
from vigente.base.series import Series
from vigente.base.spelling import folded
from vigente.base.text import say
from vigente.batch.arrays import as_text, figures_of
from vigente.batch.columns.lanes import Array
from vigente.batch.numbered import numbered_hours
from vigente.batch.packed import NO_TIME, QUARTER, Layout, Readings
from vigente.batch.series import ABSENT, BatchSeries, SeriesOfRows, Shared, positions_of
from vigente.batch.stamped import Lists, StampedReadings
from vigente.batch.tables import Piece, Table, TextTable, open_table
from vigente.batch.threads import side_by_side
from vigente.readers.columns import read_header
from vigente.readers.tracks import supply_code

_FIELDS = (np.int32, np.int64, np.int8)


def readings_in(origin: Any, name: str, measure: str) -> BatchSeries | None:
    """None for a file that is left to the readers."""
    is_file = isinstance(origin, str | PathLike)
    try:
        if is_file and not _is_text_or_parquet(Path(origin)):
            return None
        table = open_table(origin)
    except (VigenteError, OSError):
        if is_file and not Path(origin).name.endswith(".parquet"):
            return None
        raise
    name, is_text = str(origin) if is_file else name, isinstance(table, TextTable)
    roles = {{"cups": "id"}.get(word := folded(header).partition("[")[0], word): header for header in table.headers}
    unit = re.search(r"\[(.*)\]", roles.get("value") or roles.get("values", ""))
    if unit and not is_text and roles.keys() == {"id", "start", "minutes", "values"}:
        frame = pl.concat(piece.frame for piece in table.pieces())
        return Lists(name, unit[1], *(frame[roles[role]] for role in ("id", "start", "minutes", "values")))
    layouts = [{"id", "start", "value"}] if is_text else [{"id", "start", "value"}, {"start", "value"}]
    layout: Layout | None = numbered_hours(table, measure) if isinstance(table, TextTable) else None
    if unit and len(roles) == len(table.headers) and roles.keys() in layouts:
        layout = StampedReadings(roles, read_header([f"value [{unit[1]}]"]).columns[0].unit)
    if layout:
        store = Store(name, table, layout)
        try:
            if store.fill(table.pieces(), must=not is_text):
                if layout.id:
                    return store
                with closing(store):
                    return Shared(store.of_rows(pl.Series([""])).source.single(0))
        except VigenteError:
            store.close()
            # The readers know merged cells and footnotes, and have words for every fault.
            if not is_text or store.stored > limits.SERIES_ROWS.most:
                raise
        store.close()
    if is_text:
        return None
    hint = say("it takes the columns id, start and value [unit], or id, start, minutes and values [unit]")
    raise refusal("file-layout", say("{name} is not a table of readings", name=name), hint=hint)


def _is_text_or_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return not file.read(4).startswith((b"PK", b"\x1f\x8b", b"\xd0\xcf"))


class Store:
    def __init__(self, name: str, table: Table, layout: Layout) -> None:
        self.name, self.layout = name, layout
        self.mark = "," if table.usual_numbers == "es" else "."
        self.separator = table.separator if isinstance(table, TextTable) else ","
        self.files = [tempfile.TemporaryFile() for _ in _FIELDS]  # noqa: SIM115
        self.supplies: dict[str, int] = {}
        # Runs of readings of one supply: its position, and how many.
        self.runs: list[tuple[Array, Array]] = []
        self.unusual: dict[int, list[tuple[str, ...]]] = {}
        self.stored = self.readings = 0

    def fill(self, pieces: Iterator[Piece], must: bool) -> bool:
        """False if the top of the file shows that it is not written as this layout asks."""
        layout, pieces = self.layout, (piece for piece in pieces if len(piece.frame))
        # The first piece settles the decimal mark, and shows the usual times.
        first = [self.parsed(piece, True) for piece in islice(pieces, 1)]
        for number, found in enumerate(chain(first, side_by_side(self.parsed, pieces))):
            frame, names, counts, times, (digits, places, unread) = found
            supplies = np.array([self.supplies.setdefault(supply_code(name), len(self.supplies)) for name in names])
            unusual = times == NO_TIME
            if number == 0 and not must and 1 < len(frame) == len(names) == len(np.unique(times)):
                return False  # the ids only number the rows
            if number == 0 and unusual.mean() > layout.tolerated:
                if must:
                    raise refusal("date", say("start needs a date, a time and an offset: YYYY-MM-DDTHH:MM+01:00"))
                return False
            if unread is not None:
                unusual |= unread
            if layout.unit == "Wh" and frame[layout.value].dtype == pl.String:
                unusual |= places == 3  # 1.234 Wh may be a thousand
            fields = [times, digits, np.broadcast_to(places, len(frame))]
            if unusual.any():
                rows = np.flatnonzero(unusual)
                runs = np.searchsorted(np.cumsum(counts), rows, "right")
                texts = [_as_written(frame[header].gather(rows)) for header in (*layout.time_headers, layout.value)]
                for supply, *cells in zip(supplies[runs].tolist(), *texts, strict=True):
                    if cells[-1]:
                        self.unusual.setdefault(supply, []).append(tuple(cell or "" for cell in cells))
                counts, fields = counts - np.bincount(runs, minlength=len(counts)), [f[~unusual] for f in fields]
            for file, kind, field in zip(self.files, _FIELDS, fields, strict=True):
                file.write(np.ascontiguousarray(field, kind).data)
            self.runs.append((supplies, counts))
            self.stored += len(fields[0])
        self.readings = self.stored // max(len(self.supplies), 1) + 1
        return bool(self.stored) or must

    def parsed(self, piece: Piece, is_first: bool = False) -> tuple[pl.DataFrame, list[str], Array, Array, Any]:
        frame, names, counts = self.by_supply(piece)
        figures = self.figures(frame[self.layout.value], is_first)
        return frame, names, counts, self.layout.times(frame), figures

    def figures(self, values: pl.Series, is_first: bool) -> Any:
        if is_first and values.dtype == pl.String:
            proven = {
                mark: values.head(2**14).str.contains(rf"^-?(0[{mark}]\d+|\d+[{mark}](\d\d?|\d{{4,}}))$").sum()
                for mark in ".,"
            }
            self.mark = max((self.mark, *proven), key=proven.__getitem__)
        return figures_of(values, self.mark)

    def by_supply(self, piece: Piece) -> tuple[pl.DataFrame, list[str], Array]:
        frame = piece.frame
        if piece.faults:
            # Cells that may have slipped into their neighbours' columns must not be taken for readings.
            values = frame[self.layout.value].scatter(list(piece.faults), [str(f) for f in piece.faults.values()])
            frame = frame.with_columns(values)
        if not self.layout.id:
            return frame, [""], np.array([len(frame)])
        ids = frame[self.layout.id]
        if ids.has_nulls():
            raise refusal("file-row", say("{name} has readings with no id", name=self.name))
        ends = (ids[1:] != ids[:-1]).arg_true()
        if len(ends) * 8 > len(frame):
            frame = frame.sort(self.layout.id, maintain_order=True)
            ids = frame[self.layout.id]
            ends = (ids[1:] != ids[:-1]).arg_true()
        lasts = np.append(ends.to_numpy().astype(np.int64), len(frame) - 1)
        return frame, as_text(ids.gather(lasts)).to_list(), np.diff(lasts, prepend=-1)

    def of_rows(self, ids: pl.Series) -> SeriesOfRows:
        positions = positions_of(ids, self.supplies)
        wanted = np.unique(positions[positions != ABSENT])
        if len(self.runs) != 1:
            self.runs = [tuple(map(np.concatenate, zip(*self.runs, strict=True)))] if self.runs else []  # type: ignore[list-item]
        if not len(wanted):
            return SeriesOfRows(Shared(Series(QUARTER, self.layout.unit, {})), positions)
        supplies, counts = self.runs[0]
        runs = np.flatnonzero(np.isin(supplies, wanted) & (counts > 0))
        runs = runs[np.argsort(supplies[runs], kind="stable")]
        starts, lengths = (np.cumsum(counts) - counts)[runs], counts[runs]
        totals = np.zeros(len(wanted), np.int64)
        np.add.at(totals, np.searchsorted(wanted, supplies[runs]), lengths)
        times, digits, places = (self.fetch(field, starts, lengths) for field in range(len(_FIELDS)))
        names = list(self.supplies)
        unusual = {n: self.unusual[supply] for n, supply in enumerate(wanted.tolist()) if supply in self.unusual}
        named = [names[supply] for supply in wanted.tolist()]
        readings = Readings(self.name, self.separator, self.mark, named, totals, times, digits, places, unusual)
        source, kinds = self.layout.source(readings)
        curves = np.where(positions == ABSENT, ABSENT, np.searchsorted(wanted, positions))
        return SeriesOfRows(source, curves, kinds[curves])

    def fetch(self, field: int, starts: Array, lengths: Array) -> Array:
        file, found = self.files[field], np.empty(int(lengths.sum()), _FIELDS[field])
        ends = np.cumsum(lengths)
        firsts = np.flatnonzero(starts != np.append(-1, (starts + lengths)[:-1]))
        edges = [*(ends - lengths)[firsts].tolist(), len(found)]
        for start, first, after in zip(starts[firsts].tolist(), edges, edges[1:], strict=False):
            file.seek(start * found.itemsize)
            file.readinto(found[first:after].data)
        return found

    def close(self) -> None:
        for file in self.files:
            file.close()


def _as_written(cells: pl.Series) -> pl.Series:
    return cells.dt.to_string("%+") if getattr(cells.dtype, "time_zone", None) else as_text(cells)
