"""What a change costs: a bill under both sides, and the part of the difference that each change makes.

The changes are applied to the old side one at a time, those that others read first, and each is given what it adds
to the bill. The last step is the new side itself, so the parts add up exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from vigente.base.days import Period
from vigente.base.problems import VigenteError, problem
from vigente.base.text import say, verbatim
from vigente.core.case import Case, Options
from vigente.core.intervals import midpoint
from vigente.diff.canonical import Canon
from vigente.diff.declarations import shape_of
from vigente.diff.dependents import Readers
from vigente.diff.describing import cell_change, exact, unit_words
from vigente.diff.findings import Finding, Sides
from vigente.diff.law import Law
from vigente.diff.pricing import ChosenTimelines, price, price_mixed
from vigente.diff.results import Cause, CellChange, Figure, Impact, Index, LineChange, Share
from vigente.diff.vocabulary import side_words
from vigente.evaluate.run import Outcome
from vigente.evaluate.trace import Step, steps_under
from vigente.report.assemble import assemble
from vigente.report.result import Result

Amounts = dict[str, Fraction]


class BothCases(NamedTuple):
    """One case, as each side reads it."""

    name: str
    before: Case
    after: Case


class Priced(NamedTuple):
    cases: BothCases
    before: Outcome
    after: Outcome

    def steps(self) -> Iterator[Step]:
        for outcome in (self.before, self.after):
            yield from steps_under(step for _, step in (*outcome.lines, *outcome.values, *outcome.checks))


@contextmanager
def naming(case: str, law: Law) -> Iterator[None]:
    """Says which case and which side a refusal is about."""
    try:
        yield
    except VigenteError as error:
        side = side_words(law.standpoint)
        hint = say("what is in force on {day} is applied to the case's own days", day=law.on) if law.on else None
        lead = problem(
            "impact", say("{case} cannot be computed under this side: {side}", case=case, side=side), hint=hint
        )
        raise VigenteError([lead, *error.problems]) from None


def price_both(sides: Sides, cases: BothCases, options: Options) -> Priced:
    outcomes = []
    for law, case in zip(sides, (cases.before, cases.after), strict=True):
        with naming(cases.name, law):
            outcomes.append(price(law, case._replace(expectations=()), options))
    return Priced(cases, *outcomes)


def days_billed(priced: Sequence[Priced]) -> Period:
    moments = [step.moment for bills in priced for _, step in (*bills.before.lines, *bills.after.lines)]
    moments += [bills.before.evaluator.root for bills in priced]
    days = [day for moment in moments for day in (moment.day, *moment.range)]
    return Period(min(days), max(days))


def impact_of(sides: Sides, bills: Priced, findings: Sequence[Finding], readers: Readers, options: Options) -> Impact:
    before, after = assemble(bills.before), assemble(bills.after)
    units = [
        outcome.calculation.unit for outcome in (bills.after, bills.before) if outcome.calculation.unit is not None
    ]
    values = tuple(_values(before, after))
    if not units:
        return Impact(bills.cases.name, before, after, None, verbatim(""), (), values, ())
    unit = units[0]
    if unit.dimensions != units[-1].dimensions:
        message = say("cannot subtract {right} from {left}", left=unit.spelt(), right=units[-1].spelt())
        raise VigenteError([problem("unit", message, bills.after.calculation.version.span)])
    decimals = max(-int(result.total.as_tuple().exponent) for result in (before, after) if result.total is not None)

    def money(amount: Fraction) -> Decimal:
        return exact(amount / unit.factor, decimals)

    shares = [
        Share(
            causes, money(sum(lines.values(), Fraction(0))), tuple((name, money(part)) for name, part in lines.items())
        )
        for causes, lines in _Attribution(sides, bills, findings, readers, options).parts()
    ]
    was, now = _by_index(bills.before, before), _by_index(bills.after, after)
    labels = {(line.name, line.index): line.label for line in (*before.lines, *after.lines)}
    lines = tuple(
        LineChange(
            *key,
            labels[key],
            money(was[key]) if key in was else None,
            money(now[key]) if key in now else None,
            money(now.get(key, Fraction(0)) - was.get(key, Fraction(0))),
            unit.spelt(),
        )
        for key in _interleaved(list(was), list(now))
    )
    difference = money(sum(now.values(), Fraction(0)) - sum(was.values(), Fraction(0)))
    return Impact(
        bills.cases.name, before, after, difference, unit_words(sides.after, unit), lines, values, tuple(shares)
    )


def _by_index(outcome: Outcome, result: Result) -> dict[tuple[str, Index], Fraction]:
    sums: dict[tuple[str, Index], Fraction] = defaultdict(Fraction)
    for (_, step), line in zip(outcome.lines, result.lines, strict=True):
        sums[line.name, line.index] += _as_billed(outcome, step)
    return dict(sums)


def _by_name(outcome: Outcome) -> Amounts:
    sums: Amounts = defaultdict(Fraction)
    for _, step in outcome.lines:
        sums[step.definition.name] += _as_billed(outcome, step)
    return sums


def _as_billed(outcome: Outcome, step: Step) -> Fraction:
    """An amount whose decimals never end is cut as a result shows it, so that what is printed adds up too."""
    factor = outcome.calculation.unit.factor if outcome.calculation.unit is not None else Fraction(1)
    value = midpoint(step.value) / factor
    return (Fraction(exact(value)) if isinstance(step.value, Fraction) else round(value, 12)) * factor


def _interleaved(was: list[tuple[str, Index]], now: list[tuple[str, Index]]) -> list[tuple[str, Index]]:
    """The new bill's order, with each line that it lacks after its old neighbour."""
    keys = list(now)
    for position, key in enumerate(was):
        if key not in keys:
            keys.insert(keys.index(was[position - 1]) + 1 if position else 0, key)
    return keys


def _values(before: Result, after: Result) -> Iterator[CellChange]:
    """Indexed by the value's name, followed by its own index."""
    was, now = (
        {
            (one.name, *one.index): Figure((one.name, *one.index), one.value, one.unit, one.shown)
            for one in result.values
        }
        | {
            (one.name, *one.index): Figure((one.name, *one.index), one.shown.render(), "", one.shown)
            for one in result.facts
        }
        for result in (before, after)
    )
    return (cell_change(was.get(key), now.get(key)) for key in {**now, **was})


class _Attribution:
    def __init__(
        self, sides: Sides, bills: Priced, findings: Sequence[Finding], readers: Readers, options: Options
    ) -> None:
        self.sides, self.bills, self.readers, self.options = sides, bills, readers, options
        old, new = bills.cases.before, bills.cases.after
        self.case = old._replace(inputs={**new.inputs, **old.inputs}, expectations=())
        steps = list(bills.steps())
        self.used = {step.held.wording for step in steps if step.held}
        touched = {step.definition.key for step in steps} | {old.calculation}
        for outcome in (bills.before, bills.after):
            assert isinstance(outcome.evaluator.timelines, ChosenTimelines)
            touched |= outcome.evaluator.timelines.asked.keys()
        self.findings: dict[str, list[Finding]] = defaultdict(list)
        for finding in (finding for finding in findings if finding.change.known_on is None):
            for key in touched.intersection(finding.keys):
                self.findings[key].append(finding)
        self.headers = [finding for finding in findings if finding.change.subject == "header"]

    def parts(self) -> Iterator[tuple[tuple[Cause, ...], Amounts]]:
        current, final = _by_name(self.bills.before), _by_name(self.bills.after)
        # What has more readers lies deeper.
        pending = sorted(self.findings, key=lambda key: (-sum(map(len, self.readers.of([key]))), key))
        switched: set[str] = set()
        while step := self._next_step(pending, switched):
            keys, amounts = step
            switched.update(keys)
            pending = [key for key in pending if key not in switched]
            if moved := _minus(amounts, current):
                yield self._causes(self.findings[key] for key in keys), moved
            current = amounts
        if moved := _minus(final, current):
            yield self._causes([*(self.findings[key] for key in pending), self.headers]), moved

    def _next_step(self, pending: list[str], switched: set[str]) -> tuple[list[str], Amounts] | None:
        """One change if a bill can be computed with it; failing that, all those of a provision, or of a norm."""
        groups: dict[object, list[str]] = defaultdict(list)
        for scope in (lambda cause: (cause.by, cause.by_provision), lambda cause: cause.by):
            for key in pending:
                for group in dict.fromkeys(map(scope, self._causes([self.findings[key]]))):
                    groups[group].append(key)
        for keys in [*([key] for key in pending), *(keys for keys in groups.values() if len(keys) > 1)]:
            if all(map(self._keeps_shape, keys)) and (amounts := self._priced({*switched, *keys})) is not None:
                return keys, amounts
        return None

    def _keeps_shape(self, key: str) -> bool:
        """A name whose unit or indexes changed, and the rules that read it, make sense only on their own side."""
        for other in (other for other in self.findings if other == key or key in self.readers.direct.get(other, ())):
            found = [law.program.definitions[other] for law in self.sides if other in law.program.definitions]
            if found and shape_of(Canon({}), found[0]) != shape_of(Canon({}), found[-1]):
                return False
        return True

    def _priced(self, switched: set[str]) -> Amounts | None:
        try:
            return _by_name(price_mixed(self.sides, switched, self.case, self.options))
        except (VigenteError, LookupError, ValueError):
            # A mixture was never checked: it may lack a value, or a member of a list.
            return None

    def _causes(self, groups: Iterable[list[Finding]]) -> tuple[Cause, ...]:
        changes = []
        for findings in groups:
            met = [found for found in findings if not found.versions or self.used.intersection(found.versions)]
            billed = days_billed([self.bills])
            near = [found for found in met if found.days.overlap(billed)]
            changes += [found.change for found in near or met or findings]
        causes = (
            Cause(one.norm, one.provision, one.name, one.by, one.by_provision, one.label, one.by_citation)
            for one in changes
        )
        return tuple(dict.fromkeys(causes))


def _minus(after: Amounts, before: Amounts) -> Amounts:
    moved = {name: after.get(name, Fraction(0)) - before.get(name, Fraction(0)) for name in {**after, **before}}
    return {name: amount for name, amount in moved.items() if amount}
