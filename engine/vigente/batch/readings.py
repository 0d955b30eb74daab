"""Many supplies' curves in the project's own layout, `id,start,value [kWh]`, of any size.

The readings go to a temporary file as they are read, and come back a partition at a time. A curve with anything
unusual in it is handed to the readers, as a case's file would be.
"""

import re
import tempfile
from collections.abc import Iterator
from datetime import datetime
from itertools import chain, islice
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from vigente.base.problems import VigenteError, refusal
from vigente.base.series import Series
from vigente.base.spelling import folded
from vigente.base.text import say
from vigente.batch.arrays import as_text, coded, figures_of
from vigente.batch.columns.lanes import Array
from vigente.batch.packed import QUARTER, Readings, pack, packed_lists
from vigente.batch.series import ABSENT, BatchSeries, SeriesOfRows, Shared, positions_of
from vigente.batch.tables import Piece, Table, TextTable, open_table
from vigente.batch.threads import side_by_side
from vigente.readers.columns import read_header
from vigente.readers.tracks import supply_code

_NO_TIME = np.iinfo(np.int32).min
_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:00(\.0+)?)?(Z|[-+]\d\d:?\d\d)")
_FIELDS = (np.int32, np.int64, np.int8)


def readings_in(origin: Any, name: str) -> BatchSeries | None:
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
    if unit and len(roles) == len(table.headers) and roles.keys() in layouts:
        store = Store(name, read_header([f"value [{unit[1]}]"]).columns[0].unit, table, roles)
        if store.fill(table.pieces(), must=not is_text):
            return store if "id" in roles else Shared(store.of_rows(pl.Series([""])).source.single(0))
        store.close()
    if is_text:
        return None
    hint = say("it takes the columns id, start and value [unit], or id, start, minutes and values [unit]")
    raise refusal("file-layout", say("{name} is not a table of readings", name=name), hint=hint)


def _is_text_or_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return not file.read(4).startswith((b"PK", b"\x1f\x8b", b"\xd0\xcf"))


def _quarter(text: str | None) -> int:
    try:
        written = (text or "").strip()
        quarters, rest = (
            divmod(int(datetime.fromisoformat(written).timestamp()), QUARTER) if _STAMP.fullmatch(written) else (0, 1)
        )
    except (ValueError, OverflowError):
        return _NO_TIME
    return _NO_TIME if rest else quarters


class Clock:
    """Times with an offset, as quarter-hours since the Unix epoch."""

    def __init__(self) -> None:
        self.known: dict[str | None, int] = {}
        self.texts: pl.Series | None = None

    def quarters(self, times: pl.Series) -> Array:
        if isinstance(times.dtype, pl.Datetime) and times.dtype.time_zone:
            ticks = QUARTER * {"ms": 10**3, "us": 10**6, "ns": 10**9}[times.dtype.time_unit]
            instants = times.to_physical().fill_null(1).to_numpy()
            found = instants // ticks
            return np.where(found * ticks == instants, found, _NO_TIME).astype(np.int32)
        codes, texts = coded(times, self.texts)
        self.texts, listed = texts[1:], texts.to_list()
        self.known.update({text: _quarter(text) for text in listed if text not in self.known})
        found = np.array([self.known[text] for text in listed], np.int32)
        return np.full(len(times), found[codes]) if isinstance(codes, int) else found.take(codes)


class Store:
    def __init__(self, name: str, unit: str, table: Table, roles: dict[str, str]) -> None:
        self.name, self.unit, self.roles, self.clock = name, unit, roles, Clock()
        self.mark = "," if table.usual_numbers == "es" else "."
        self.separator = table.separator if isinstance(table, TextTable) else ","
        self.files = [tempfile.TemporaryFile() for _ in _FIELDS]  # noqa: SIM115
        self.supplies: dict[str, int] = {}
        # Runs of readings of one supply: its position, and how many.
        self.runs: list[tuple[Array, Array]] = []
        self.unusual: dict[int, list[tuple[str, str]]] = {}
        self.stored = self.readings = 0

    def fill(self, pieces: Iterator[Piece], must: bool) -> bool:
        """False if the top of the file shows that it is not written as this layout asks."""
        pieces = (piece for piece in pieces if len(piece.frame))
        # The first piece settles the decimal mark, and shows the usual times.
        first = [self.parsed(piece, True) for piece in islice(pieces, 1)]
        for number, found in enumerate(chain(first, side_by_side(self.parsed, pieces))):
            frame, names, counts, quarters, (digits, places, unread) = found
            supplies = np.array([self.supplies.setdefault(supply_code(name), len(self.supplies)) for name in names])
            times, values = frame[self.roles["start"]], frame[self.roles["value"]]
            unusual = quarters == _NO_TIME
            if number == 0 and np.count_nonzero(unusual) * 2 > len(frame):
                if must:
                    raise refusal("date", say("start needs a date, a time and an offset: YYYY-MM-DDTHH:MM+01:00"))
                return False
            if unread is not None:
                unusual |= unread
            if self.unit == "Wh" and values.dtype == pl.String:
                unusual |= places == 3  # 1.234 Wh may be a thousand
            fields = [quarters, digits, np.broadcast_to(places, len(frame))]
            if unusual.any():
                rows = np.flatnonzero(unusual)
                runs = np.searchsorted(np.cumsum(counts), rows, "right")
                stamps = (
                    times.gather(rows).dt.to_string("%+") if times.dtype.is_temporal() else as_text(times.gather(rows))
                )
                for supply, time, value in zip(
                    supplies[runs].tolist(), stamps, as_text(values.gather(rows)), strict=True
                ):
                    if value:
                        self.unusual.setdefault(supply, []).append((time or "", value))
                counts, fields = counts - np.bincount(runs, minlength=len(counts)), [f[~unusual] for f in fields]
            for file, kind, field in zip(self.files, _FIELDS, fields, strict=True):
                file.write(np.ascontiguousarray(field, kind).data)
            self.runs.append((supplies, counts))
            self.stored += len(fields[0])
        self.readings = self.stored // max(len(self.supplies), 1) + 1
        return bool(self.stored) or must

    def parsed(self, piece: Piece, is_first: bool = False) -> tuple[pl.DataFrame, list[str], Array, Array, Any]:
        frame, names, counts = self.by_supply(piece)
        figures = self.figures(frame[self.roles["value"]], is_first)
        return frame, names, counts, self.clock.quarters(frame[self.roles["start"]]), figures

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
            values = frame[self.roles["value"]].scatter(list(piece.faults), [str(f) for f in piece.faults.values()])
            frame = frame.with_columns(values)
        if "id" not in self.roles:
            return frame, [""], np.array([len(frame)])
        ids = frame[self.roles["id"]]
        if ids.has_nulls():
            raise refusal("file-row", say("{name} has readings with no id", name=self.name))
        ends = (ids[1:] != ids[:-1]).arg_true()
        if len(ends) * 8 > len(frame):
            frame = frame.sort(self.roles["id"], maintain_order=True)
            ids = frame[self.roles["id"]]
            ends = (ids[1:] != ids[:-1]).arg_true()
        lasts = np.append(ends.to_numpy().astype(np.int64), len(frame) - 1)
        return frame, as_text(ids.gather(lasts)).to_list(), np.diff(lasts, prepend=-1)

    def of_rows(self, ids: pl.Series) -> SeriesOfRows:
        positions = positions_of(ids, self.supplies)
        wanted = np.unique(positions[positions != ABSENT])
        if len(self.runs) != 1:
            self.runs = [tuple(map(np.concatenate, zip(*self.runs, strict=True)))] if self.runs else []  # type: ignore[list-item]
        if not len(wanted):
            return SeriesOfRows(Shared(Series(QUARTER, self.unit, {})), positions)
        supplies, counts = self.runs[0]
        runs = np.flatnonzero(np.isin(supplies, wanted) & (counts > 0))
        runs = runs[np.argsort(supplies[runs], kind="stable")]
        starts, lengths = (np.cumsum(counts) - counts)[runs], counts[runs]
        totals = np.zeros(len(wanted), np.int64)
        np.add.at(totals, np.searchsorted(wanted, supplies[runs]), lengths)
        quarters, digits, places = (self.fetch(field, starts, lengths) for field in range(len(_FIELDS)))
        names = list(self.supplies)
        unusual = {n: self.unusual[supply] for n, supply in enumerate(wanted.tolist()) if supply in self.unusual}
        readings = Readings(self.name, self.unit, self.separator, self.mark, totals, quarters, digits, places)
        packed = pack(readings, [names[supply] for supply in wanted.tolist()], unusual)
        curves = np.where(positions == ABSENT, ABSENT, np.searchsorted(wanted, positions))
        return SeriesOfRows(packed, curves, packed.kinds[curves])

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


class Lists:
    """A row for each supply: its first instant, the minutes of a slot, and a list of values."""

    def __init__(
        self, name: str, unit: str, ids: pl.Series, starts: pl.Series, minutes: pl.Series, values: pl.Series
    ) -> None:
        self.supplies = {supply_code(name or ""): position for position, name in enumerate(as_text(ids))}
        if len(self.supplies) < len(ids):
            raise refusal("duplicate-key", say("{name} has more than one row for a supply", name=name))
        quarters = Clock().quarters(starts)
        if (quarters == _NO_TIME).any():
            raise refusal("date", say("start needs a date, a time and an offset: YYYY-MM-DDTHH:MM+01:00"))
        if not minutes.dtype.is_integer() or minutes.has_nulls() or (minutes <= 0).any():
            raise refusal("case", say("{name} should be a whole number above zero", name=minutes.name))
        if not isinstance(values.dtype, pl.List | pl.Array) or not values.dtype.inner.is_numeric():
            raise refusal("file-layout", say("{name} should hold lists of numbers", name=values.name))
        self.unit, self.values = unit, values
        self.origins, self.steps = quarters.astype(np.int64) * QUARTER, minutes.cast(pl.Int64).to_numpy() * 60
        self.lengths = (values.arr if isinstance(values.dtype, pl.Array) else values.list).len().fill_null(0).to_numpy()
        self.readings = int(self.lengths.mean()) + 1

    def of_rows(self, ids: pl.Series) -> SeriesOfRows:
        positions = positions_of(ids, self.supplies)
        positions[self.lengths[positions] == 0] = ABSENT
        wanted = np.unique(positions[positions != ABSENT])
        if not len(wanted):
            return SeriesOfRows(Shared(Series(QUARTER, self.unit, {})), positions)
        together = wanted[-1] - wanted[0] + 1 == len(wanted)
        lists = self.values.slice(int(wanted[0]), len(wanted)) if together else self.values.gather(wanted)
        packed = packed_lists(
            self.unit, self.origins[wanted], self.steps[wanted], self.lengths[wanted], lists.explode()
        )
        curves = np.where(positions == ABSENT, ABSENT, np.searchsorted(wanted, positions))
        return SeriesOfRows(packed, curves, packed.kinds[curves])

    def close(self) -> None:
        pass
