"""A loaded rule set and what can be asked of it. The shells use nothing else to compute."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from datetime import date, datetime
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from vigente.base.days import iso_date
from vigente.base.documents import Item, item_of, read_document
from vigente.base.problems import Problem, RuleError, Span, VigenteError
from vigente.base.series import SeriesSource
from vigente.batch.results import Batch, Supplies
from vigente.core.case import Case, Options
from vigente.core.checked import Checked, RuleTexts
from vigente.core.program import Example
from vigente.diff.results import Consolidated, Diff, History
from vigente.evaluate.run import run_calculation
from vigente.loading.cache import checked_rules
from vigente.loading.files import read_rules, read_source, with_overlays
from vigente.readers.case_file import case_of_example, read_case
from vigente.report.assemble import assemble
from vigente.report.result import Result

if TYPE_CHECKING:
    from polars import DataFrame

StrPath = str | PathLike[str]


class ExampleResult(NamedTuple):
    """An example passes if it has no problems."""

    norm: str
    provision: str
    title: str
    problems: tuple[Problem, ...]


def load(rules: StrPath | None = None, *, overlays: Iterable[StrPath] = (), revision: str | None = None) -> "RuleSet":
    """The rule set in a folder (default: the built-in one), with draft files or folders laid over it.

    With `revision`, the folder is read from git as it stood then. Raises RuleError if it has errors.
    """
    return RuleSet(_texts(rules, overlays, revision))


def check(rules: StrPath | None = None, *, overlays: Iterable[StrPath] = ()) -> tuple[Problem, ...]:
    """Every problem in a rule set, in every dated version, and the unusual figures in what is laid over it."""
    texts = _texts(rules, overlays)
    checked = checked_rules(texts)
    if checked.program is None or not (overlays or texts.extensions):
        return checked.problems
    from vigente.editing.outliers import unusual_figures

    settled = _texts(rules if overlays else None, ())
    drafts = {source.name for source in set(texts.norms) - set(settled.norms)}
    return (*checked.problems, *unusual_figures(checked.program, drafts))


def _texts(rules: StrPath | None, overlays: Iterable[StrPath], revision: str | None = None) -> RuleTexts:
    paths = [overlays] if isinstance(overlays, str | PathLike) else overlays
    folder = None if rules is None else Path(rules)
    if revision is None:
        return read_rules(folder, map(Path, paths))
    from vigente.loading.revisions import read_revision

    return with_overlays(read_revision(folder, revision), map(Path, paths))


def _day(given: date | str | None) -> date | None:
    return None if given is None else iso_date(str(given.date() if isinstance(given, datetime) else given))


class Side(NamedTuple):
    """One side of a comparison. With no `on`, the law of every day. `name` is shown to the reader."""

    rules: "RuleSet"
    on: date | str | None = None
    known_on: date | str | None = None
    name: str = ""


def compare(
    before: Side,
    after: Side,
    *,
    norm: str | None = None,
    cases: Iterable[StrPath | Mapping[str, Any]] = (),
    assume_unchanged: bool = False,
    accept_unverified: bool = False,
    supplies: Supplies | None = None,
) -> Diff:
    """What changed in meaning, in all the rules or in one norm, and what it does to each case and to a portfolio."""
    from vigente.diff import comparing
    from vigente.diff.impact import BothCases, naming
    from vigente.diff.law import Law

    old, new = (Law(side.rules._program, _day(side.on), _day(side.known_on), side.name) for side in (before, after))
    read = []
    for number, case in enumerate([cases] if isinstance(cases, str | PathLike | Mapping) else cases, 1):
        name = f"#{number}" if isinstance(case, Mapping) else str(case)
        # A case may give an input that only one side has.
        with naming(name, new):
            later = after.rules._case(case, old.program.inputs.keys() - new.program.inputs.keys())
        with naming(name, old):
            unknown = new.program.inputs.keys() - old.program.inputs.keys()
            read.append(
                BothCases(name, later if old.program is new.program else before.rules._case(case, unknown), later)
            )
    options = Options(date.today(), None, assume_unchanged, accept_unverified)
    diff = comparing.compare(old, new, norm, read, options)
    if supplies is None:
        return diff
    from vigente.batch.impact import portfolio_impact

    return replace(diff, portfolio=portfolio_impact(old, new, supplies, options))


class RuleSet:
    """Get one from `load`."""

    def __init__(self, _texts: RuleTexts, _checked: Checked | None = None) -> None:
        checked = _checked or checked_rules(_texts)
        if checked.blocking or checked.program is None:
            raise RuleError(checked.blocking)
        self._texts, self._program = _texts, checked.program

    @property
    def calculations(self) -> tuple[str, ...]:
        return tuple(self._program.calculations)

    def run(
        self,
        case: StrPath | Mapping[str, Any],
        *,
        known_on: date | str | None = None,
        assume_unchanged: bool = False,
        accept_unverified: bool = False,
    ) -> Result:
        """`case` is a case file, or its content as Python values. Raises VigenteError if it cannot be computed."""
        return self._run(self._case(case), Options(date.today(), _day(known_on), assume_unchanged, accept_unverified))

    def batch(
        self,
        calculation: str,
        supplies: "StrPath | DataFrame",
        *,
        series: "Mapping[str, StrPath | DataFrame] | None" = None,
        known_on: date | str | None = None,
        assume_unchanged: bool = False,
        accept_unverified: bool = False,
        numbers: str | None = None,
        dates: str | None = None,
        lang: str = "en",
    ) -> Batch:
        """A case for each row of a table. A row that is refused has its message in `error`, and stops no other."""
        from vigente.batch.portfolio import Portfolio, Request

        options = Options(date.today(), _day(known_on), assume_unchanged, accept_unverified)
        with Portfolio(
            self._program, Request(calculation, supplies, series or {}, options, numbers, dates, lang)
        ) as rows:
            return rows.in_memory()

    def show(self, norm: str, *, on: date | str | None = None, known_on: date | str | None = None) -> Consolidated:
        """The norm with its amendments in place. The default for `on` is `known_on`, or today."""
        from vigente.diff.consolidated import consolidated
        from vigente.diff.law import Law

        return consolidated(
            Law(self._program, known_on=_day(known_on)), norm, _day(on) or _day(known_on) or date.today()
        )

    def history(self, norm: str, name: str | None = None, *, known_on: date | str | None = None) -> History:
        """The versions of a norm or of one of its names: `Te`, or `Te[1, P1]`."""
        from vigente.diff.history import history
        from vigente.diff.law import Law

        return history(Law(self._program, known_on=_day(known_on)), norm, name)

    def test(self) -> tuple[ExampleResult, ...]:
        """Runs the examples in the rule files."""
        return tuple(map(self._test, checked_rules(self._texts, with_examples=True).examples))

    def _test(self, example: Example) -> ExampleResult:
        from vigente.evaluate.examples import run_example, unexpected

        try:
            case = case_of_example(self._program, example)
            problems = run_example(self._program, example, case, Options(date.today()))
        except VigenteError as error:
            problems = unexpected(example, error)
        return ExampleResult(*example.citation, example.title, tuple(problems))

    def _run(self, case: Case, options: Options) -> Result:
        return assemble(run_calculation(self._program, case, options))

    def _case(self, case: StrPath | Mapping[str, Any], left_out: Collection[str] = ()) -> Case:
        document: Item
        if isinstance(case, Mapping):
            document, folder = item_of(case), Path()
        else:
            source = read_source(Path(case))
            document, folder = read_document(Span(source, 0, len(source.text))), Path(case).parent
        inputs = document.value.get("inputs") if isinstance(document.value, dict) else None
        for name in left_out:
            if inputs and isinstance(inputs.value, dict):
                inputs.value.pop(name, None)

        def open_file(name: str, options: Mapping[str, str]) -> SeriesSource:
            from vigente.readers.series_files import open_series

            return open_series(folder / name, options)

        return read_case(self._program, document, open_file)
