"""Turns the steps of an evaluation into a result, and compares it with what an invoice printed."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from vigente.base.numbers import decimal_string, decimals_of
from vigente.base.problems import Problem, VigenteError, refusal
from vigente.base.text import say, suggestion
from vigente.base.units import Unit
from vigente.core.case import Expectation
from vigente.core.expressions import Call, Const
from vigente.core.intervals import Interval, midpoint
from vigente.core.program import Entry
from vigente.evaluate.doubts import doubts_of, sources_of
from vigente.evaluate.run import Outcome
from vigente.evaluate.trace import Step
from vigente.report.result import Caveat, Cited, Difference, Fact, Line, Result, Value
from vigente.report.working import working


def assemble(outcome: Outcome) -> Result:
    evaluator, calculation = outcome.evaluator, outcome.calculation
    warnings = tuple(Caveat(*doubt) for doubt in doubts_of(outcome))
    lines = tuple(_line(outcome, entry, step) for entry, step in outcome.lines)
    shown = [_shown(outcome, step) for _, step in outcome.values]
    total = sum((step.value for _, step in outcome.lines), Fraction(0))
    return Result(
        calculate=calculation.name,
        day=evaluator.root.day,
        known_on=evaluator.options.known_on,
        total=None if calculation.unit is None else _amount(outcome, total),
        unit=None if calculation.unit is None else calculation.unit.spelt(),
        lines=lines,
        values=tuple(value for value in shown if isinstance(value, Value)),
        facts=tuple(fact for fact in shown if isinstance(fact, Fact)),
        warnings=warnings,
        differences=_differences(outcome),
        _outcome=outcome,
    )


def decimals_for(outcome: Outcome, step: Step) -> int:
    """A figure that a rule rounds keeps its trailing zeros."""
    formula = step.held.wording.formula if step.held else None
    rounding = outcome.calculation.rounding if step.definition.kind == "line" else None
    if isinstance(formula, Call) and formula.operation.startswith("round") and isinstance(formula.arguments[1], Const):
        rounding = rounding or formula.arguments[1].value
    return (decimals_of(rounding / step.definition.type.unit.factor) or 0) if rounding else 0


def label_of(step: Step) -> str:
    return (step.held.wording.label if step.held else "") or step.definition.label or step.definition.name


def _decimal(value: Any, unit: Unit, decimals: int = 0) -> Decimal:
    cut = 12 if isinstance(value, Interval) else None
    return Decimal(decimal_string(midpoint(value) / unit.factor, decimals, cut))


def _amount(outcome: Outcome, value: Any) -> Decimal:
    unit, rounding = outcome.calculation.unit or Unit(), outcome.calculation.rounding
    return _decimal(value, unit, (decimals_of(rounding / unit.factor) or 0) if rounding else 0)


def _sources(outcome: Outcome, step: Step) -> tuple[Cited, ...]:
    return tuple(Cited(*place, *by) for place, by in sources_of(outcome.evaluator.outlines.of(step)))


def _index(outcome: Outcome, step: Step) -> tuple[str, ...]:
    shown = outcome.evaluator.words.shown
    return tuple(
        shown(part, index.type, "en") for part, index in zip(step.arguments, step.definition.indexes, strict=False)
    )


def _line(outcome: Outcome, entry: Entry, step: Step) -> Line:
    words = outcome.evaluator.words
    return Line(
        step.definition.name,
        _index(outcome, step),
        *step.moment.range,
        _amount(outcome, step.value),
        words.rule_text(label_of(step)),
        words.rule_text(entry.group),
        working(outcome.evaluator, step),
        _sources(outcome, step),
    )


def _shown(outcome: Outcome, step: Step) -> Value | Fact:
    words, name, kind = outcome.evaluator.words, step.definition.name, step.definition.type
    decimals, index = decimals_for(outcome, step), _index(outcome, step)
    described = (words.rule_text(label_of(step)), words.value(step.value, kind, decimals), _sources(outcome, step))
    if kind.kind == "number":
        return Value(name, index, _decimal(step.value, kind.unit, decimals), kind.unit.spelt(), *described)
    return Fact(name, index, step.value if kind.kind == "boolean" else words.shown(step.value, kind, "en"), *described)


def _differences(outcome: Outcome) -> tuple[Difference, ...]:
    differences, problems = [], list[Problem]()
    for expectation in outcome.evaluator.case.expectations:
        try:
            differences += (_difference if expectation.fact is None else _other_fact)(outcome, expectation)
        except VigenteError as error:
            problems += error.problems
    if problems:
        raise VigenteError(problems)
    return tuple(differences)


def _difference(outcome: Outcome, expectation: Expectation) -> list[Difference]:
    computed, unit, decimals = _computed(outcome, expectation)
    units, tolerance = outcome.evaluator.program.manifest.units, outcome.evaluator.case.tolerance
    stated = units.parse(expectation.unit, expectation.span) if expectation.unit else unit
    if stated.dimensions != unit.dimensions:
        message = say(
            "{name} is in {found}, but {wanted} is needed",
            name=expectation.name,
            found=expectation.unit,
            wanted=unit.spelt() or "number",
        )
        raise refusal("unit", message, expectation.span)
    expected, slack = expectation.figure * stated.factor, Fraction(0)
    if tolerance:
        # A tolerance in euros says nothing of a figure in kilowatts.
        slack_unit = units.parse(tolerance.unit, tolerance.span) if tolerance.unit else unit
        slack = abs(tolerance.figure) * slack_unit.factor if slack_unit.dimensions == unit.dimensions else slack
    if abs(midpoint(computed) - expected) <= slack:
        return []
    figures = _decimal(expected, unit, decimals), _decimal(computed, unit, decimals)
    return [Difference(_name(expectation), *figures, unit.spelt())]


def _name(expectation: Expectation) -> str:
    return expectation.name + (f"[{','.join(expectation.members)}]" if expectation.members else "")


def _other_fact(outcome: Outcome, expectation: Expectation) -> list[Difference]:
    for _, step in outcome.values:
        is_named = step.definition.name == expectation.name and len(step.arguments) == len(expectation.members)
        if is_named and _matches(outcome, step, expectation):
            kind, pair = step.definition.type, (expectation.fact, step.value)
            if set(pair[0]) == set(pair[1]) if kind.kind == "list" else pair[0] == pair[1]:
                return []
            shown = outcome.evaluator.words.shown
            expected, computed = (fact if kind.kind == "boolean" else shown(fact, kind, "en") for fact in pair)
            return [Difference(_name(expectation), expected, computed, "")]
    raise refusal("unknown-name", say("the result has no figure {name}", name=_name(expectation)), expectation.span)


def _computed(outcome: Outcome, expectation: Expectation) -> tuple[Any, Unit, int]:
    program, calculation = outcome.evaluator.program, outcome.calculation

    def is_meant(step: Step) -> bool:
        return step.definition.name == expectation.name and _matches(outcome, step, expectation)

    lines = {program.definitions[entry.read.key].name for entry in calculation.entries if entry.action == "add"}
    if calculation.unit is not None and expectation.name in (*lines, "total"):
        total = sum(
            (step.value for _, step in outcome.lines if expectation.name == "total" or is_meant(step)), Fraction(0)
        )
        return total, calculation.unit, -int(_amount(outcome, Fraction(0)).as_tuple().exponent)
    numbers = [step for _, step in outcome.values if step.definition.type.kind == "number"]
    for step in numbers:
        if len(step.arguments) == len(expectation.members) and is_meant(step):
            return step.value, step.definition.type.unit, decimals_for(outcome, step)
    known = [
        *lines,
        "total",
        *(str(outcome.evaluator.words.indexed(step.definition, step.arguments)) for step in numbers),
    ]
    written = expectation.span.text if expectation.span else expectation.name
    raise refusal(
        "unknown-name",
        say("the result has no figure {name}", name=written),
        expectation.span,
        hint=suggestion(written, known),
    )


def _matches(outcome: Outcome, step: Step, expectation: Expectation) -> bool:
    vocabularies = outcome.evaluator.program.vocabularies
    if not expectation.members:
        return True
    members = [
        vocabularies[index.type.of].find(word) if index.type.of else word
        for word, index in zip(expectation.members, step.definition.indexes, strict=False)
    ]
    return len(expectation.members) == len(step.arguments) and tuple(members) == _index(outcome, step)
