"""Runs an example of a rule file."""

from datetime import datetime
from functools import partial

from vigente.base.days import time_zone
from vigente.base.problems import Label, Problem, VigenteError, problem
from vigente.base.text import Text, say
from vigente.core.case import Case, Options
from vigente.core.expressions import Call, Const, Expr
from vigente.core.program import Example, Program
from vigente.evaluate.bill import BillEvaluator
from vigente.evaluate.missing import Lacking, Missing, present, problems_of
from vigente.evaluate.moments import SLOT_SECONDS, Moment, on_day
from vigente.evaluate.run import calculate, with_enough_digits


def run_example(program: Program, example: Example, case: Case, options: Options) -> list[Problem]:
    """The problems are the ways in which it fails."""
    try:
        failures = with_enough_digits(
            partial(_failures, program, example, case, options._replace(known_on=example.known_on))
        )
    except VigenteError as error:
        return unexpected(example, error)
    return [_failed(example, say("it should have been refused"))] if example.refusal else failures


def unexpected(example: Example, error: VigenteError) -> list[Problem]:
    if not example.refusal:
        return [_failed(example, say("it was refused")), *error.problems]
    said = [str(error), *(found.message.render("es") for found in error.problems)]
    absent = [words for words in example.refusal if not any(words in text for text in said)]
    return (
        [_failed(example, say("the refusal does not say '{words}'", words=absent[0])), *error.problems]
        if absent
        else []
    )


def _failures(program: Program, example: Example, case: Case, options: Options, digits: int) -> list[Problem]:
    calculation = program.calculations[example.calculation] if example.calculation else None
    evaluator = BillEvaluator(program, calculation, case, options, digits)
    try:
        moment = _moment(evaluator, example)
        if calculation:
            calculate(evaluator, calculation)
            moment = _moment(evaluator, example)
        results = [(expected, present(evaluator.value(expected, {}, moment))) for expected in example.expectations]
    except Lacking as lacking:
        raise VigenteError(problems_of(lacking.missing, evaluator.words)) from None
    return [
        _failed(example, say("an expectation does not hold"), *_sides(evaluator, expected, moment))
        for expected, holds in results
        if not holds
    ]


def _moment(evaluator: BillEvaluator, example: Example) -> Moment:
    present(evaluator.settle(example.setting))
    if example.setting.period and not example.setting.on and not example.calculation:
        evaluator.root = evaluator.root._replace(day=evaluator.root.range.last)
    if example.at is None:
        return evaluator.root
    start = int(datetime.combine(evaluator.root.day, example.at, time_zone(evaluator.time_zone())).timestamp())
    length = SLOT_SECONDS["quarter_hour" if example.at.minute else "hour"]
    return on_day(evaluator.root.day)._replace(slot=(start, start + length))


def _sides(evaluator: BillEvaluator, expected: Expr, moment: Moment) -> list[Label]:
    sides = expected.arguments if isinstance(expected, Call) and len(expected.arguments) == 2 else ()
    values = [
        (side, evaluator.value(side, {}, moment))
        for side in sides[:1] + tuple(side for side in sides[1:] if not isinstance(side, Const))
    ]
    labels = [
        Label(side.span, say("this is {value}", value=evaluator.words.value(value, side.type)))
        for side, value in values
        if type(value) is not Missing
    ]
    return labels or [Label(expected.span)]


def _failed(example: Example, why: Text, *labels: Label) -> Problem:
    return problem(
        "example", say("the example '{title}' fails: {why}", title=example.title, why=why), *(labels or [example.span])
    )
