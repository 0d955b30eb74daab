"""What a change of law does: the redline, and its cost on sample bills taken from the rules' own examples."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from vigente.base.days import ONE_DAY
from vigente.base.problems import Problem, VigenteError
from vigente.base.text import Text, joined, say
from vigente.core.case import Options
from vigente.core.program import Example
from vigente.diff.comparing import compare
from vigente.diff.findings import Sides
from vigente.diff.impact import BothCases, price_both
from vigente.diff.law import Law
from vigente.diff.pricing import price
from vigente.diff.results import CellChange, Change, Diff, Impact
from vigente.readers.case_file import case_of_example
from vigente.web.samples import examples_of
from vigente.web.uploads import Submission
from vigente.web.workspace import Rules

MOST_CALCULATIONS = 2
SAMPLES_OF_EACH = 2
MOST_FAILURES = 12
MOST_DAYS_COMPARED = 3


class Sample(NamedTuple):
    title: Text
    facts: Text
    impact: Impact


class Effect(NamedTuple):
    """The bills are priced under the law of `day`. `refusals` says why, if one had to be left out."""

    redline: Diff
    day: date
    samples: list[Sample]
    refusals: tuple[Problem, ...]
    is_own: bool = False


def effect_of_dates(rules: Rules, before: Law, after: Law, norm: str | None, own: Submission | None = None) -> Effect:
    options = Options(date.today())
    redline = compare(before, after, norm, (), options)
    return _priced(redline, rules, Sides(before, after), options, own)


def effect_of_draft(without: Rules, drafted: Rules, own: Submission | None = None) -> Effect:
    """Values that have run out are carried on in the bills, so that the draft alone makes the difference."""
    options = Options(date.today(), assume_unchanged=True)
    redline = compare(Law(without.program), Law(drafted.program), None, (), options)
    starts = Counter(change.first for change in redline.changes if change.first)
    day = starts.most_common(1)[0][0] if starts else options.today
    sides = Sides(Law(without.program, day), Law(drafted.program, day))
    return _priced(_against_the_day_before(redline, sides, options), drafted, sides, options, own)


def _against_the_day_before(redline: Diff, sides: Sides, options: Options) -> Diff:
    """Next year's prices fill days that had none. What tells something is how they differ from this year's."""

    def fills_a_gap(change: Change) -> bool:
        return bool(change.first and change.cells) and not any(cell.before for cell in change.cells)

    days = sorted({change.first for change in redline.changes if change.first and fills_a_gap(change)})
    earlier: dict[object, CellChange] = {}
    for day in days[:MOST_DAYS_COMPARED]:
        laws = Law(sides.before.program, day - ONE_DAY), Law(sides.after.program, day)
        for change in compare(*laws, None, (), options).changes:
            earlier |= {(day, change.norm, change.name, cell.index): cell for cell in change.cells if cell.after}

    def compared(change: Change) -> Change:
        if not (change.first and fills_a_gap(change)):
            return change
        cells = (earlier.get((change.first, change.norm, change.name, cell.index), cell) for cell in change.cells)
        return change._replace(cells=tuple(cells))

    changes = tuple(map(compared, redline.changes))
    notice = say("Where there was no value, the new one is set against that of the day before.")
    return replace(redline, changes=changes, notices=(*redline.notices, notice)) if earlier else redline


def _priced(redline: Diff, rules: Rules, sides: Sides, options: Options, own: Submission | None) -> Effect:
    day = sides.after.on or options.today
    if own:
        [impact] = compare(*sides, None, [own.on_both(sides)], options).impacts
        return Effect(redline, day, [_sample(impact)], (), is_own=True)
    touched = {name for change in redline.changes for name in change.calculations}
    cases: list[BothCases] = []
    refusals: tuple[Problem, ...] = ()
    for examples in _candidates(rules, touched, day):
        chosen: dict[str, BothCases] = {}
        failures: list[tuple[Example, VigenteError]] = []
        for example in examples:
            if len(chosen) == SAMPLES_OF_EACH or len(failures) == MOST_FAILURES or _kind(example) in chosen:
                continue
            try:
                both = BothCases(example.title, *(case_of_example(law.program, example) for law in sides))
                price_both(sides, both, options)
                chosen[_kind(example)] = both
            except VigenteError as error:
                failures.append((example, error))
        # An example that neither side can bill is of another time, and says nothing of the change.
        telling = (error for example, error in failures if not chosen or _one_side_bills(sides, example, options))
        refusals = refusals or next((error.problems for error in telling), ())
        cases += chosen.values()
    impacts = compare(*sides, None, cases, options).impacts if cases else ()
    return Effect(redline, day, [_sample(impact) for impact in impacts], refusals)


def _one_side_bills(sides: Sides, example: Example, options: Options) -> bool:
    for law in sides:
        with suppress(VigenteError):
            price(law, case_of_example(law.program, example), options)
            return True
    return False


def _kind(example: Example) -> str:
    """Two samples should differ in what they give first, which is what tells most about a case."""
    return example.given[0][1].text


def _candidates(rules: Rules, calculations: Collection[str], day: date) -> Iterator[list[Example]]:
    """The examples of the bills that have most of them, the fullest bill first."""
    bills = [name for name in calculations if (found := rules.program.calculations.get(name)) and found.unit]
    examples = sorted((examples_of(name, rules.checked.examples, day) for name in sorted(bills)), key=len, reverse=True)
    lengths = {name: len(calculation.entries) for name, calculation in rules.program.calculations.items()}
    for own in sorted(filter(None, examples[:MOST_CALCULATIONS]), key=lambda own: -lengths[own[0].calculation or ""]):
        yield [example for example in own if example.given and not (example.known_on or _has_series(rules, example))]


def _has_series(rules: Rules, example: Example) -> bool:
    """A bill is computed once for each change, which by the hour takes too long."""
    program = rules.program
    return any(program.definitions[program.inputs[name.text]].series for name, _ in example.given)


def _sample(impact: Impact) -> Sample:
    """An example's title says what it tests. A reader of costs wants to know what kind of case it is."""
    evaluator, calculation = impact.after._outcome.evaluator, impact.after._outcome.calculation
    words, facts = evaluator.words, []
    for key, supplied in evaluator.case.inputs.items():
        definition, values = evaluator.program.definitions[key], list(supplied[0].values.values())
        if definition.type.kind in ("member", "number") and values and not definition.series:
            ends = dict.fromkeys([min(values), max(values)])
            facts.append(joined((words.value(value, definition.type) for value in ends), " – "))
    facts += [say("days billed: {days}", days=evaluator.root.range.length)] if calculation.setting.period else []
    return Sample(words.rule_text(calculation.label or calculation.name), joined(facts, " · "), impact)
