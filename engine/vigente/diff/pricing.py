"""Runs a case under one side, or under one side with some names taken from the other."""

from collections.abc import Callable, Set
from dataclasses import replace
from datetime import timedelta

from vigente.base.days import EARLIEST, Period
from vigente.core.case import Case, Options
from vigente.core.program import Definition, Program
from vigente.diff.findings import Sides
from vigente.diff.law import ALWAYS, Law, holds
from vigente.evaluate.bill import BillEvaluator
from vigente.evaluate.precedence import Held, Timelines
from vigente.evaluate.run import Outcome, calculate, with_enough_digits


class ChosenTimelines(Timelines):
    """Takes each name from the side that `law_of` gives, and keeps the keys that were asked for."""

    def __init__(self, law_of: Callable[[str], Law]) -> None:
        super().__init__(None)
        self.law_of = law_of
        self.asked: dict[str, list[Held]] = {}

    def of(self, definition: Definition) -> list[Held]:
        if definition.key not in self.asked:
            law = self.law_of(definition.key)
            self.asked[definition.key] = _timeline(law, law.program.definitions[definition.key])
        return self.asked[definition.key]


def _timeline(law: Law, definition: Definition) -> list[Held]:
    """With a date, what is in force on it holds on every day, and what had run out by then has always run out."""
    timeline, day = law.timeline(definition), law.on
    if day is None:
        return timeline
    past = sorted((held for held in timeline if held.days.last < day), key=lambda held: held.days.last)
    return [
        *(replace(held, days=Period(EARLIEST, EARLIEST + timedelta(rank))) for rank, held in enumerate(past)),
        *(replace(held, days=ALWAYS) for held in timeline if holds(held.days, day)),
    ]


def price(law: Law, case: Case, options: Options) -> Outcome:
    return _run(law.program, lambda _: law, case, options._replace(known_on=law.known_on))


def price_mixed(sides: Sides, switched: Set[str], case: Case, options: Options) -> Outcome:
    """The old side, but for the names and the calculation in `switched`."""
    before, after = (law.program for law in sides)

    def law_of(key: str) -> Law:
        is_new = key in after.definitions and (key in switched or key not in before.definitions)
        return sides.after if is_new else sides.before

    definitions = {}
    for key in {**before.definitions, **after.definitions}:
        versions = [program.definitions[key] for program in (before, after) if key in program.definitions]
        reads_range = any(definition.reads_range for definition in versions)
        definitions[key] = replace(law_of(key).program.definitions[key], reads_range=reads_range)
    program = before._replace(
        norms={**before.norms, **after.norms},
        definitions=definitions,
        vocabularies={
            key: law_of(key).program.vocabularies[key] for key, known in definitions.items() if known.kind == "list"
        },
        calculations=(after if case.calculation in switched else before).calculations,
    )
    return _run(program, law_of, case, options)


def _run(program: Program, law_of: Callable[[str], Law], case: Case, options: Options) -> Outcome:
    calculation = program.calculations[case.calculation]

    def attempt(digits: int) -> Outcome:
        evaluator = BillEvaluator(program, calculation, case, options, digits)
        evaluator.timelines = ChosenTimelines(law_of)
        return calculate(evaluator, calculation)

    return with_enough_digits(attempt)
