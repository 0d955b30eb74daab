"""Makes one small mistake at a time in the rules, and lists those that neither the checker nor an example notices."""

import argparse
import sys
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from datetime import date
from pathlib import Path
from random import Random
from typing import Any
from unittest.mock import patch

from mutants import Edit, Mutant, mutants_of

from vigente import VigenteError, render_problems
from vigente.base.days import ONE_DAY, Period
from vigente.checking.consistency import check_versions
from vigente.checking.driver import check_rules
from vigente.checking.scope import Catalogue
from vigente.core.case import Options
from vigente.core.expressions import Expr
from vigente.core.program import Definition, Example, Key, Program, Wording
from vigente.evaluate import examples
from vigente.evaluate.bill import BillEvaluator
from vigente.evaluate.moments import Moment
from vigente.evaluate.trace import Bindings, Step
from vigente.loading.files import read_rules
from vigente.readers.case_file import case_of_example


class Reading:
    """An example, with what it reads and what it costs.

    Its marks are the parts of formulas that it evaluates, the cells that it takes, the days on which it looks up each
    name, and its calculation. Its cost counts evaluations, not seconds, so that every run gives the same score.
    """

    def __init__(self, program: Program, example: Example) -> None:
        self.program, self.example, self.case = program, example, case_of_example(program, example)
        self.marks: set[Any] = {example.calculation}
        self.cost = 0
        looked_up: set[tuple[str, Period]] = set()
        reading = self

        class Recorder(BillEvaluator):
            def value(self, expr: Expr, bindings: Bindings, moment: Moment) -> Any:
                reading.cost += 1
                reading.marks.add(id(expr))
                return super().value(expr, bindings, moment)

            def apply(self, wording: Wording, step: Step) -> Any:
                reading.marks.add((wording, wording.cell_for(step.arguments)))
                return super().apply(wording, step)

            def step(self, definition: Definition, arguments: Key, moment: Moment) -> Step:
                self.note(definition, moment)
                return super().step(definition, arguments, moment)

            def ask(self, mode: str, definition: Definition, arguments: Key, moment: Moment) -> Any:
                self.note(definition, moment)
                return super().ask(mode, definition, arguments, moment)

            def keys_of(self, definition: Definition, moment: Moment) -> Any:
                self.note(definition, moment)
                return super().keys_of(definition, moment)

            def note(self, definition: Definition, moment: Moment) -> None:
                looked_up.add((definition.key, moment.range if moment.cutting else Period(moment.day, moment.day)))

        with patch.object(examples, "BillEvaluator", Recorder):
            if self.fails():
                sys.exit(f"{example.span.source.name}:{example.span.line}: this example fails with no mistake made")
        self.marks |= {(key, days.first + count * ONE_DAY) for key, days in looked_up for count in range(days.length)}

    def fails(self) -> bool:
        return bool(examples.run_example(self.program, self.example, self.case, Options(date.today())))


class Judge:
    def __init__(self, program: Program, all_examples: tuple[Example, ...]) -> None:
        self.catalogue = Catalogue(program.manifest)
        self.catalogue.definitions.update(program.definitions)
        self.known_problems = len(check_versions(self.catalogue))
        self.readings: list[Reading] = []
        for example in all_examples:
            # An example of a case that cannot be read reaches no formula.
            with suppress(VigenteError):
                self.readings.append(Reading(program, example))
        self.readings.sort(key=lambda reading: reading.cost)

    def verdict(self, mutant: Mutant, budget: int) -> str:
        """Who notices the mistake: `example` or `check`. Otherwise, why no one does."""
        readers = [reading for reading in self.readings if not reading.marks.isdisjoint(mutant.marks)]
        with applied(mutant.edits, self.catalogue.definitions.values()):
            if mutant.kind == "days" and self.is_refused(mutant):
                return "check"
            for tried, reading in enumerate(readers):
                if budget <= 0:
                    return f"{tried} examples pass, {len(readers) - tried} costlier not run"
                if reading.fails():
                    return "example"
                budget -= reading.cost
        return f"{len(readers)} examples pass" if readers else "no example reads it"

    def is_refused(self, mutant: Mutant) -> bool:
        on_no_day = any(days.last < days.first for _, _, days in mutant.edits)
        return on_no_day or len(check_versions(self.catalogue)) > self.known_problems


@contextmanager
def applied(edits: list[Edit], definitions: Collection[Definition]) -> Iterator[None]:
    def forget_timelines() -> None:
        for definition in definitions:
            vars(definition).pop("timeline", None)

    def swap(owner: Any, name: str, value: Any) -> Edit:
        if isinstance(owner, dict):
            before, owner[name] = owner[name], value
        else:
            before = getattr(owner, name)
            setattr(owner, name, value)
        return owner, name, before

    undoing = [swap(*edit) for edit in edits]
    forget_timelines()
    try:
        yield
    finally:
        for edit in reversed(undoing):
            swap(*edit)
        forget_timelines()


def chosen(program: Program, paths: list[Path], sample: int | None, seed: int) -> list[Mutant]:
    wanted = [path.resolve() for path in paths]
    files = {
        norm.source.name
        for norm in program.norms.values()
        if not wanted or any(map(Path(norm.source.name).resolve().is_relative_to, wanted))
    }
    found = []
    for statement in mutants_of(program, seed):
        by_kind = defaultdict(list)
        for mutant in (mutant for mutant in statement if mutant.span.source.name in files):
            by_kind[mutant.kind].append(mutant)
        for alike in by_kind.values():
            found += Random(f"{seed} {alike[0].span.text}").sample(alike, min(sample or len(alike), len(alike)))
    return sorted(found, key=lambda mutant: (mutant.span.source.name, mutant.span.start, mutant.change))


def described(mutant: Mutant) -> str:
    span = mutant.span
    text = span.text.partition("\n")[0] if mutant.kind in ("cell", "result") else span.text
    return f"{span.source.name}:{span.line}:{span.column}: {mutant.change}: {' '.join(text.split())[:70]}"


def print_score(verdicts: dict[str, Counter[str]]) -> None:
    print(f"\n{'kind':<12}{'mutants':>9}{'check':>9}{'example':>9}{'survive':>9}{'noticed':>9}")
    for kind, counts in [*sorted(verdicts.items()), ("all", sum(verdicts.values(), Counter[str]()))]:
        total, noticed = counts.total(), counts["check"] + counts["example"]
        figures = (total, counts["check"], counts["example"], total - noticed)
        print(f"{kind:<12}{''.join(f'{figure:>9}' for figure in figures)}{noticed / total:>9.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="mutate only these files or folders")
    parser.add_argument("--rules", type=Path, default=Path("rules"), help="the rule set (default: rules)")
    parser.add_argument("--seed", type=int, default=1, help="decides the sample, and which way each digit moves")
    parser.add_argument("--sample", type=int, help="at most this many mutants of each kind in each statement")
    parser.add_argument("--budget", type=int, default=50_000, help="evaluations to spend on one mutant")
    arguments = parser.parse_args()
    try:
        checked = check_rules(read_rules(arguments.rules))
    except VigenteError as error:
        sys.exit(str(error))
    if checked.program is None or checked.blocking:
        sys.exit(render_problems(checked.blocking))
    mutants = chosen(checked.program, arguments.paths, arguments.sample, arguments.seed)
    if not mutants:
        sys.exit("there is nothing to mutate in those files")
    judge = Judge(checked.program, checked.examples)
    verdicts: dict[str, Counter[str]] = defaultdict(Counter)
    for mutant in mutants:
        verdict = judge.verdict(mutant, arguments.budget)
        verdicts[mutant.kind][verdict] += 1
        if verdict not in ("check", "example"):
            print(f"{described(mutant)} ({verdict})", flush=True)
    print_score(verdicts)


if __name__ == "__main__":
    main()
