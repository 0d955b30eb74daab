import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, _ActionsContainer
from collections.abc import Iterable
from contextlib import nullcontext
from datetime import date
from pathlib import Path

from vigente.base.problems import Problem, refusal
from vigente.base.text import say
from vigente.batch.results import BatchWarning
from vigente.cli.common import (
    DONE,
    FINDINGS,
    add_evaluation_options,
    add_rule_options,
    evaluation_options,
    message_language,
    report_problems,
    rules_of,
)
from vigente.core.case import Options

BAR_WIDTH = 30


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("calculation", metavar="NAME", help="the calculation, as in a case's `calculate`")
    parser.add_argument("supplies", metavar="SUPPLIES", help="a CSV, Parquet or xlsx table with a case in each row")
    parser.add_argument("--out", metavar="FILE", required=True, type=Path, help="a .csv or .parquet file")
    add_table_options(parser)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="compute on this Dask scheduler's workers")
    parser.add_argument("--partition-rows", type=_count, metavar="N", help="rows computed, and kept, at a time")
    add_evaluation_options(parser)
    add_rule_options(parser)


def add_table_options(parser: _ActionsContainer) -> None:
    parser.add_argument(
        "--input",
        dest="series",
        metavar="NAME=PATH",
        type=_pair,
        action="append",
        default=[],
        help="a series: for all the rows, or by supply if the file has an id or CUPS column (repeatable)",
    )
    parser.add_argument(
        "--input-option",
        dest="file_options",
        metavar="NAME.KEY=VALUE",
        type=_pair,
        action="append",
        default=[],
        help="settle what the file of a series leaves open, as in curva_consumo.unit=Wh (repeatable)",
    )
    parser.add_argument("--numbers", choices=("es", "en"), help="how the table writes numbers: 1.234,5 or 1,234.5")
    parser.add_argument("--dates", choices=("day-first", "month-first"), help="how the table writes dates")


def _pair(text: str) -> tuple[str, str]:
    name, _, value = text.partition("=")
    if not (name and value):
        raise ArgumentTypeError(f"{text} is not written as NAME=VALUE")
    return name, value


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(f"{text} is not a whole number above zero")
    return int(text)


def series_of(arguments: Namespace) -> tuple[dict[str, str], dict[str, dict[str, str]]]:
    """The files by input, and the readers' options for each."""
    series: dict[str, str] = {}
    for name, path in arguments.series:
        if name in series:
            raise refusal("duplicate-key", say("{key} is given twice", key=f"--input {name}"))
        series[name] = path
    options: dict[str, dict[str, str]] = {}
    for key, value in arguments.file_options:
        name, _, option = key.partition(".")
        options.setdefault(name, {})[option] = value
    return series, options


def run(arguments: Namespace) -> int:
    from vigente.batch.cluster import cluster
    from vigente.batch.portfolio import Portfolio, Request
    from vigente.batch.writing import check_output, write_batch

    (series, file_options), lang = series_of(arguments), message_language(arguments)
    check_output(arguments.out, map(Path, [arguments.supplies, *series.values()]))
    rules, options = rules_of(arguments), Options(date.today(), **evaluation_options(arguments))
    spelling = arguments.numbers, arguments.dates
    request = Request(
        arguments.calculation,
        arguments.supplies,
        series,
        options,
        *spelling,
        lang,
        arguments.partition_rows,
        file_options,
    )
    try:
        _show_progress(0, 0)
        with (
            cluster(arguments.scheduler, rules._texts) if arguments.scheduler else nullcontext() as runner,
            Portfolio(rules._program, request) as portfolio,
        ):
            summary = write_batch(portfolio, rules._texts, arguments.out, runner, _show_progress)
    finally:
        if sys.stderr.isatty():
            print("\r" + " " * (BAR_WIDTH + 24) + "\r", end="", file=sys.stderr)
    report_problems(_as_problems(summary.warnings), arguments)
    if summary.resumed:
        print(say("rows taken from an interrupted run: {rows}", rows=summary.resumed).render(lang), file=sys.stderr)
    written = say(
        "{name}: rows {rows}, with an error {refused}", name=arguments.out, rows=summary.rows, refused=summary.refused
    )
    print(written.render(lang), file=sys.stderr)
    return FINDINGS if summary.refused else DONE


def _show_progress(share: float, rows: int) -> None:
    if sys.stderr.isatty():
        bar = "#" * int(share * BAR_WIDTH)
        print(f"\r[{bar:<{BAR_WIDTH}}] {share:4.0%} {rows}", end="", file=sys.stderr, flush=True)


def _as_problems(warnings: Iterable[BatchWarning]) -> list[Problem]:
    return [
        Problem(code, say("{message} (rows: {rows})", message=message, rows=rows), severity="warning")
        for code, message, rows in warnings
    ]
