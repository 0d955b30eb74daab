"""A table in a file or a data frame, a piece at a time."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

from vigente.base.problems import refusal
from vigente.base.text import Text, say
from vigente.batch.threads import side_by_side
from vigente.readers.grids import Stored
from vigente.readers.unpacking import Budget, Member
from vigente.readers.workbooks import sheets_of

PIECE_BYTES = 2**24
PIECE_ROWS = 2**20
_HEAD_BYTES = 2**16
_SEPARATORS = ";\t|,"
_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Piece(NamedTuple):
    """`faults` says, by position, why a row cannot be read. `done` is the share of the table read so far."""

    frame: pl.DataFrame
    faults: dict[int, Text]
    done: float


class Table:
    """`usual_numbers` is how such a file writes numbers, unless it shows otherwise."""

    headers: list[str]
    usual_numbers = ""

    def pieces(self) -> Iterator[Piece]:
        raise NotImplementedError


def open_table(origin: Any) -> Table:
    if not isinstance(origin, str | PathLike):
        return FrameTable(origin if isinstance(origin, pl.DataFrame) else pl.DataFrame(origin))
    path = Path(origin)
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError as error:
        raise refusal("file", say("{name} cannot be opened: {cause}", name=str(path), cause=error.strerror)) from None
    if head.startswith(b"PAR1"):
        return ParquetTable(path)
    return _workbook(path) if head.startswith(_WORKBOOK_MARKS) else TextTable(path, head)


class FrameTable(Table):
    def __init__(self, frame: pl.DataFrame, headers: list[str] | None = None) -> None:
        self.frame, self.headers = frame, headers or frame.columns

    def pieces(self) -> Iterator[Piece]:
        for start in range(0, len(self.frame), PIECE_ROWS):
            yield Piece(self.frame.slice(start, PIECE_ROWS), {}, min((start + PIECE_ROWS) / len(self.frame), 1))


class ParquetTable(Table):
    def __init__(self, path: Path) -> None:
        self.path = path
        with self.reading():
            self.scan = pl.scan_parquet(path.resolve(), glob=False)
            self.headers, self.rows = self.scan.collect_schema().names(), self.scan.select(pl.len()).collect().item()

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException) as error:
            cause = str(error).partition("\n")[0]
            raise refusal("file", say("{name} cannot be opened: {cause}", name=str(self.path), cause=cause)) from None

    def pieces(self) -> Iterator[Piece]:
        for start in range(0, self.rows, PIECE_ROWS):
            with self.reading():
                frame = self.scan.slice(start, PIECE_ROWS).collect()
            yield Piece(frame, {}, min((start + PIECE_ROWS) / self.rows, 1))


def _workbook(path: Path) -> Table:
    """The sheet with a column `id`."""
    grids = [grid for grid in sheets_of([Member(str(path), path.read_bytes())], Budget(), "")[0] if grid.rows]
    tables = [grid for grid in grids if "id" in map(str.casefold, grid.rows[0])] or grids[:1]
    if len(tables) != 1:
        raise refusal(
            "file", say("{name} should have one sheet of supplies, and has {count}", name=str(path), count=len(tables))
        )
    headers, *rows = tables[0].rows
    columns = {}
    for position, header in enumerate(headers):
        cells = [row[position] or None for row in rows]
        if header or any(cells):
            columns[header or f"#{position + 1}"] = _sheet_column(cells)
    named = [header or f"#{n + 1}" for n, header in enumerate(headers) if header or f"#{n + 1}" in columns]
    return FrameTable(pl.DataFrame(columns), named)


def _sheet_column(cells: list[str | None]) -> pl.Series:
    """A stored `1.234` gains a zero, so that its point cannot be taken for a mark of thousands."""
    texts = [f"{cell}0" if type(cell) is Stored and re.fullmatch(r"-?\d+\.\d{3}", cell) else cell for cell in cells]
    return pl.Series([None if text is None else str(text) for text in texts], dtype=pl.String)


class TextTable(Table):
    def __init__(self, path: Path, head: bytes) -> None:
        self.path, self.encoding = path, ""
        if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            self.encoding = "utf-16"
        elif b"\0" in head[:2]:
            self.encoding = "utf-16-be" if head[0] == 0 else "utf-16-le"
        text = (
            head.decode(self.encoding, "ignore")
            if self.encoding
            else _utf8(head[: head.rfind(b"\n") + 1] or head).decode()
        )
        self.line_end = b"\r" if "\r" in text and "\n" not in text else b"\n"
        lines = text.removeprefix("\ufeff").split(self.line_end.decode())
        declared = re.match(r'"?sep=([ -~\t])', lines[0])
        filled = (n for n, line in enumerate(lines) if line.strip(_SEPARATORS + " \r") and not (declared and n == 0))
        if (number := next(filled, None)) is None:
            raise refusal("file-layout", say("{name} is empty", name=str(path)))
        self.lines_before = number + 1
        self.separator = declared[1] if declared else max(_SEPARATORS[::-1], key=lines[number].count)
        try:
            cells = next(csv.reader([lines[number].strip("\r")], delimiter=self.separator, skipinitialspace=True))
        except csv.Error:
            cells = ["\0"]
        if any("\0" in cell for cell in cells):
            raise refusal("file-layout", say("{name} is not a CSV, Parquet or xlsx table", name=str(path)))
        self.names = [cell.strip() for cell in cells]
        self.headers = [name for name in self.names if name]
        self.usual_numbers = {";": "es", ",": "en"}.get(self.separator, "")

    def blocks(self) -> Iterator[tuple[bytes, float]]:
        """Whole lines, in UTF-8."""
        decoder = codecs.getincrementaldecoder(self.encoding)("replace") if self.encoding else None
        size, rest, skip = max(self.path.stat().st_size, 1), b"", self.lines_before
        with self.path.open("rb") as file:
            while True:
                length = PIECE_BYTES
                if not decoder and self.line_end == b"\n":
                    start = file.seek(length, io.SEEK_CUR) - length
                    length += len(file.readline(PIECE_BYTES))
                    file.seek(start)
                data = file.read(length)
                lines = decoder.decode(data, not data).encode() if decoder else data
                lines = rest + (lines if self.line_end == b"\n" else lines.replace(b"\r", b"\n"))
                end = lines.rfind(b"\n") + 1 if data else len(lines)
                lines, rest = lines[:end], lines[end:]
                while skip and lines:
                    lines, skip = lines.partition(b"\n")[2], skip - 1
                if lines:
                    yield _utf8(lines), file.tell() / size
                if not data:
                    return

    def pieces(self) -> Iterator[Piece]:
        unfinished, line = b"", self.lines_before
        for block, done, frame in side_by_side(lambda read: (*read, self.quickly(read[0])), self.blocks()):
            lines = unfinished + block
            found: tuple[pl.DataFrame, dict[int, Text]] | None
            if frame is None or unfinished:
                found, count = self.carefully(lines, line, done >= 1), lines.count(b"\n")
            else:
                found, count = (_without_empty_rows(frame), {}), len(frame)
            unfinished = b"" if found else lines
            if found:
                line += count
                yield Piece(
                    found[0].select(pl.col(f"{n}").alias(name) for n, name in enumerate(self.names) if name),
                    found[1],
                    done,
                )
        if unfinished:
            self.carefully(unfinished, line, True)

    def quickly(self, lines: bytes) -> pl.DataFrame | None:
        """None unless every line is a row with all its cells. Polars would fill a short one with nulls."""
        schema = {f"{position}": pl.String for position in range(len(self.names))}
        try:
            frame = pl.read_csv(lines, has_header=False, separator=self.separator, schema=schema)
        except pl.exceptions.PolarsError:
            return None
        if any(frame[:, position].count() for position, name in enumerate(self.names) if not name):
            return None
        is_quoted = b'"' in lines
        if not (is_quoted or frame[:, -1].has_nulls()):
            return frame
        separators, count = lines.count(self.separator.encode()), lines.count(b"\n") + (not lines.endswith(b"\n"))
        if is_quoted:
            inside = frame.select(pl.all().str.count_matches(self.separator, literal=True).sum())
            separators -= sum(inside.row(0))
            if lines.count(b'"') % 2 or any(frame.select(pl.all().str.contains('"', literal=True).any()).row(0)):
                return None
        return frame if len(frame) == count and separators == count * (len(schema) - 1) else None

    def carefully(self, lines: bytes, before: int, is_last: bool) -> tuple[pl.DataFrame, dict[int, Text]] | None:
        """None if the lines end inside a quoted cell that more lines may close."""
        text, width = lines.decode().removesuffix("\n") + "\n", len(self.names)
        reader = csv.reader(io.StringIO(text + "\n", newline=""), delimiter=self.separator, skipinitialspace=True)
        unnamed = [position for position, name in enumerate(self.names) if not name]
        rows, faults, cells, start = list[list[str]](), {}, [""], before
        try:
            for cells in reader:
                line, start = start + 1, before + reader.line_num
                if len(cells) == 1 and cells[0].count(self.separator) == width - 1 > 0:
                    cells = cells[0].split(self.separator)  # a spreadsheet saved the whole line as one quoted cell
                if len(cells) != width or not cells[0] or unnamed:
                    if not any(map(str.strip, cells)):
                        continue
                    if len(cells) != width or any(cells[position] for position in unnamed):
                        fault = say(
                            "the row has {found} cells and the header has {expected}",
                            found=len(cells),
                            expected=len(self.headers),
                        )
                        faults[len(rows)] = say("line {number}: {fault}", number=line, fault=fault)
                        cells = (cells + [""] * width)[:width]
                rows.append(cells)
        except csv.Error:
            line, is_last, cells = start + 1, True, [""]
        # The empty line that was added is a row of its own, unless a quote swallowed it.
        if cells and is_last:
            place = say("{name}, line {number}", name=str(self.path), number=line)
            raise refusal(
                "file-row",
                say("{place}: {fault}", place=place, fault=say("a cell is too long, or its quote is never closed")),
            )
        if cells:
            return None
        frame = pl.DataFrame(rows, {f"{position}": pl.String for position in range(width)}, orient="row")
        return frame.select(pl.all().replace("", None)), faults


def _without_empty_rows(frame: pl.DataFrame) -> pl.DataFrame:
    return frame.filter(pl.any_horizontal(pl.all().is_not_null())) if all(c.has_nulls() for c in frame) else frame


def _utf8(data: bytes) -> bytes:
    if data.isascii():
        return data
    try:
        data.decode()
    except UnicodeDecodeError:
        return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace").encode()
    return data


def in_partitions(pieces: Iterator[Piece], rows: int) -> Iterator[Piece]:
    """The same rows, so many at a time."""
    held: Piece | None = None
    reported = 0.0
    for piece in pieces:
        if held:
            faults = held.faults | {len(held.frame) + row: fault for row, fault in piece.faults.items()}
            piece = Piece(pl.concat([held.frame, piece.frame]), faults, piece.done)
        while len(piece.frame) >= rows:
            reported += (piece.done - reported) * rows / len(piece.frame)
            yield Piece(piece.frame[:rows], {row: f for row, f in piece.faults.items() if row < rows}, reported)
            piece = Piece(
                piece.frame[rows:], {row - rows: f for row, f in piece.faults.items() if row >= rows}, piece.done
            )
        held = piece if len(piece.frame) else None
    if held:
        yield held
