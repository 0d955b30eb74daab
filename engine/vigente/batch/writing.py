"""A batch from file to file. Finished partitions are kept beside the output, so that a run can be taken up again."""

import json
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from functools import cache
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import polars as pl

from vigente.base.problems import refusal
from vigente.base.resources import PACKAGE
from vigente.base.text import say
from vigente.batch.arrays import as_text
from vigente.batch.doubts import Tally
from vigente.batch.outputs import ERROR, ID
from vigente.batch.partition import bill
from vigente.batch.portfolio import Portfolio
from vigente.batch.results import BatchWarning
from vigente.batch.rows import Job, Partition
from vigente.core.checked import RuleTexts
from vigente.core.program import Program
from vigente.loading.cache import fingerprint
from vigente.loading.saving import replacing, write_atomically

_FORMULA = r"^\s*[=+\-@]|^[\t\r]"
_NEGATIVE_NUMBER = r"^-[0-9]+(\.[0-9]+)?$"


class Task(NamedTuple):
    number: int
    partition: Partition
    as_parquet: bool


class Part(NamedTuple):
    """A partition's output, as its share of the file."""

    number: int
    content: bytes
    rows: int
    refused: int
    tally: Tally


class Summary(NamedTuple):
    """`resumed` counts the rows that an earlier run had finished."""

    rows: int
    refused: int
    resumed: int
    warnings: tuple[BatchWarning, ...]


Runner = Callable[[Job, Iterator[Task]], Iterable[Part]]


def run_task(program: Program, job: Job, task: Task) -> Part:
    table, tally, _ = bill(program, job, task.partition)
    content = BytesIO()
    if task.as_parquet:
        table.with_columns(as_text(table[ID])).write_parquet(content)
    else:
        texts = [as_text(table[ID]), *(column for column in table[:, 1:] if column.dtype == pl.String)]
        table.with_columns(map(_never_a_formula, texts)).write_csv(content, include_header=task.number == 0)
    return Part(task.number, content.getvalue(), len(table), table[ERROR].count(), tally)


def _never_a_formula(texts: pl.Series) -> pl.Series:
    risky = texts.str.contains(_FORMULA)
    if not risky.any():
        return texts
    risky &= ~texts.str.contains(_NEGATIVE_NUMBER)
    return pl.select(pl.when(risky).then("'" + texts).otherwise(texts).alias(texts.name)).to_series()


def check_output(out: Path, inputs: Iterable[Path]) -> None:
    if out.suffix.lower() in (".xlsx", ".xls", ".ods", ".json"):
        raise refusal("usage", say("{name}: the output is a .csv or a .parquet file", name=str(out)))
    if not out.parent.is_dir() or (out.exists() and not out.is_file()):
        raise refusal("file", say("{name} is not a file that can be written", name=str(out)))
    if out.exists() and any(path.exists() and path.samefile(out) for path in inputs):
        raise refusal("usage", say("{name} is an input: the output needs another name", name=str(out)))


def write_batch(
    portfolio: Portfolio, texts: RuleTexts, out: Path, runner: Runner | None, progress: Callable[[float, int], None]
) -> Summary:
    """`progress` is told the share done and the rows done. With no runner, partitions are computed here."""
    as_parquet, out = out.suffix.lower() in (".parquet", ".pq"), out.resolve()
    journal = Journal(out.with_name(f".{out.name}.parts"), _identity(portfolio, texts))
    finished: dict[int, Part] = {}
    shares: list[float] = []
    resumed = 0

    def finish(part: Part) -> None:
        finished[part.number] = part._replace(content=b"")
        progress(shares[len(finished) - 1], sum(part.rows for part in finished.values()))

    def tasks() -> Iterator[Task]:
        nonlocal resumed
        for number, piece in enumerate(portfolio.cut()):
            shares.append(piece.done)
            if part := journal.recall(number):
                resumed += part.rows
                finish(part)
            else:
                yield Task(number, portfolio.partition(piece), as_parquet)

    here = (run_task(portfolio.program, portfolio.job, task) for task in tasks())
    for part in runner(portfolio.job, tasks()) if runner else here:
        journal.keep(part)
        finish(part)
    with replacing(out) as draft:
        _join([journal.path(number) for number in sorted(finished)], draft, as_parquet)
    journal.discard()
    tally = Tally()
    for part in finished.values():
        tally.include(part.tally)
    parts = finished.values()
    return Summary(sum(part.rows for part in parts), sum(part.refused for part in parts), resumed, tally.warnings())


def _join(parts: list[Path], draft: Path, as_parquet: bool) -> None:
    if len(parts) == 1:
        parts[0].replace(draft)
    elif as_parquet:
        pl.scan_parquet(parts, glob=False).sink_parquet(draft)
    else:
        with draft.open("wb") as whole:
            for path in parts:
                with path.open("rb") as part:
                    shutil.copyfileobj(part, whole, 2**22)


@cache
def code_fingerprint() -> str:
    digest = sha256()
    for path in sorted(PACKAGE.rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()


def _identity(portfolio: Portfolio, texts: RuleTexts) -> str:
    """All that the output depends on. Files are known by their size and their times."""
    request = portfolio.request
    paths = [Path(origin).resolve() for origin in (request.supplies, *request.series.values())]
    files = [file for path in paths for file in (sorted(path.rglob("*")) if path.is_dir() else [path])]
    stamps = [(file, (found := file.stat()).st_size, found.st_mtime_ns, found.st_ctime_ns) for file in files]
    dated = portfolio.program.calculations[request.calculation].setting.on
    request = request._replace(options=request.options._replace(today=date.min)) if dated else request
    return sha256(repr((code_fingerprint(), fingerprint(texts), request, portfolio.rows, stamps)).encode()).hexdigest()[
        :24
    ]


class Journal:
    """A part counts as finished once its note is written. Those of another run are never used."""

    def __init__(self, folder: Path, identity: str) -> None:
        self.folder, self.identity = folder, identity

    def path(self, number: int, suffix: str = "part") -> Path:
        return self.folder / f"{self.identity}-{number}.{suffix}"

    def keep(self, part: Part) -> None:
        self.folder.mkdir(exist_ok=True)
        write_atomically(self.path(part.number), part.content)
        note = [len(part.content), part.rows, part.refused, part.tally.to_json()]
        write_atomically(self.path(part.number, "json"), json.dumps(note).encode())

    def recall(self, number: int) -> Part | None:
        with suppress(OSError, ValueError, TypeError):
            size, rows, refused, tally = json.loads(self.path(number, "json").read_bytes())
            if self.path(number).stat().st_size == size:
                return Part(number, b"", rows, refused, Tally.from_json(tally))
        return None

    def discard(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
