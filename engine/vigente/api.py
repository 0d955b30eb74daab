"""A loaded rule set and what can be asked of it. The shells use nothing else to compute."""

from collections.abc import Iterable, Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from vigente.base.documents import Item, item_of, read_document
from vigente.base.problems import Problem, RuleError, Span, VigenteError
from vigente.base.series import SeriesSource
from vigente.core.case import Case, Options
from vigente.core.checked import Checked, RuleTexts
from vigente.evaluate.run import run_calculation
from vigente.loading.cache import checked_rules
from vigente.loading.files import read_rules, read_source
from vigente.readers.case_file import case_of_example, read_case
from vigente.report.assemble import assemble
from vigente.report.result import Result

StrPath = str | PathLike[str]


class ExampleResult(NamedTuple):
    """An example passes if it has no problems."""

    norm: str
    provision: str
    title: str
    problems: tuple[Problem, ...]


def load(rules: StrPath | None = None, *, overlays: Iterable[StrPath] = ()) -> "RuleSet":
    """The rule set in a folder (default: the built-in one), with draft files or folders laid over it.

    Raises RuleError if it has errors.
    """
    return RuleSet(_texts(rules, overlays))


def check(rules: StrPath | None = None, *, overlays: Iterable[StrPath] = ()) -> tuple[Problem, ...]:
    """Every problem in a rule set, in every dated version."""
    return checked_rules(_texts(rules, overlays)).problems


def _texts(rules: StrPath | None, overlays: Iterable[StrPath]) -> RuleTexts:
    paths = [overlays] if isinstance(overlays, str | PathLike) else overlays
    return read_rules(None if rules is None else Path(rules), map(Path, paths))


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
        known_on: date | None = None,
        assume_unchanged: bool = False,
        accept_unverified: bool = False,
    ) -> Result:
        """`case` is a case file, or its content as Python values. Raises VigenteError if it cannot be computed."""
        return self._run(self._case(case), Options(date.today(), known_on, assume_unchanged, accept_unverified))

    def test(self) -> tuple[ExampleResult, ...]:
        """Runs the examples in the rule files."""
        from vigente.evaluate.examples import run_example, unexpected

        results = []
        for example in checked_rules(self._texts, with_examples=True).examples:
            try:
                case = case_of_example(self._program, example)
                problems = run_example(self._program, example, case, Options(date.today()))
            except VigenteError as error:
                problems = unexpected(example, error)
            results.append(ExampleResult(*example.citation, example.title, tuple(problems)))
        return tuple(results)

    def _run(self, case: Case, options: Options) -> Result:
        return assemble(run_calculation(self._program, case, options))

    def _case(self, case: StrPath | Mapping[str, Any]) -> Case:
        document: Item
        if isinstance(case, Mapping):
            document, folder = item_of(case), Path()
        else:
            source = read_source(Path(case))
            document, folder = read_document(Span(source, 0, len(source.text))), Path(case).parent

        def open_file(name: str, options: Mapping[str, str]) -> SeriesSource:
            from vigente.readers.series_files import open_series

            return open_series(folder / name, options)

        return read_case(self._program, document, open_file)
