"""Runs a calculation on a case."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from vigente.base import limits
from vigente.base.days import merged
from vigente.base.problems import Problem, VigenteError, problem, refusal
from vigente.base.text import joined, say
from vigente.core.case import Case, Options
from vigente.core.intervals import Undecided
from vigente.core.program import BILL_KINDS, Calculation, Entry, Program
from vigente.evaluate.bill import BillEvaluator
from vigente.evaluate.missing import Lack, Missing, missing_among, problems_of
from vigente.evaluate.moments import Moment
from vigente.evaluate.trace import Bindings, Step

T = TypeVar("T")
ROOT_DIGITS = (40, 200, 1000)


class Outcome(NamedTuple):
    """Each list pairs an entry of the calculation with one step. `evaluator` can value any part of a formula."""

    evaluator: BillEvaluator
    calculation: Calculation
    lines: list[tuple[Entry, Step]]
    values: list[tuple[Entry, Step]]
    checks: list[tuple[Entry, Step]]


def with_enough_digits(work: Callable[[int], T]) -> T:
    for digits in ROOT_DIGITS:
        try:
            return work(digits)
        except Undecided:
            continue
        except RecursionError:
            raise limits.RULE_DEPTH.refusal() from None
    raise refusal(
        "undecided",
        say("a square root falls too near a boundary to decide with {digits} digits", digits=ROOT_DIGITS[-1]),
    )


def run_calculation(program: Program, case: Case, options: Options) -> Outcome:
    calculation = program.calculations[case.calculation]
    return with_enough_digits(
        lambda digits: calculate(BillEvaluator(program, calculation, case, options, digits), calculation)
    )


def calculate(evaluator: BillEvaluator, calculation: Calculation) -> Outcome:
    unsettled = evaluator.settle(calculation.setting)
    found: dict[str, list[tuple[Entry, Step]]] = {"check": [], "add": [], "show": []}
    lacking: list[Any] = []
    for action, steps in found.items():
        for entry in (entry for entry in calculation.entries if entry.action == action):
            results = (
                _shown(evaluator, entry)
                if action == "show"
                else evaluator.items_of(evaluator.program.definitions[entry.read.key])
            )
            steps += [(entry, result) for result in results if isinstance(result, Step)]
            lacking += [result.value if isinstance(result, Step) else result for result in results]
        if (
            action == "check"
            and not unsettled
            and (failed := _failed_requirements(evaluator, [step for _, step in steps]))
        ):
            raise VigenteError(failed)
    missing = missing_among(lacking)
    if unsettled:
        # The dates were stand-ins, so only what the case lacks on any date is worth saying.
        inputs = filter(_is_required_input, missing.causes if missing else ())
        missing = Missing([*unsettled.causes, *inputs])
    if missing:
        raise VigenteError(problems_of(missing, evaluator.words))
    return Outcome(evaluator, calculation, found["add"], found["show"], found["check"])


def _is_required_input(cause: Lack | Problem) -> bool:
    return (
        isinstance(cause, Lack)
        and cause.kind == "input"
        and not cause.days
        and not (cause.definition and cause.definition.wordings)
    )


def _shown(evaluator: BillEvaluator, entry: Entry) -> list[Any]:
    definition = evaluator.program.definitions[entry.read.key]

    def visit(bindings: Bindings, moment: Moment) -> list[Any]:
        arguments = tuple(evaluator.value(argument, bindings, moment) for argument in entry.read.arguments)
        if missing := missing_among(arguments):
            return [missing]
        if definition.kind in BILL_KINDS:
            total = Step(definition, arguments, moment)
            return [evaluator.fill(total, lambda _: evaluator.read_bill(entry.read, definition, arguments))]
        step = evaluator.step(definition, arguments, moment)
        return [] if entry.while_in_force and step.held is None and type(step.value) is Missing else [step]

    return evaluator.each(entry.loops, {}, evaluator.root, visit)


def _failed_requirements(evaluator: BillEvaluator, steps: list[Step]) -> list[Problem]:
    words, problems = evaluator.words, []
    failed = [step for step in steps if step.definition.kind == "requirement" and step.value is False]
    for held in dict.fromkeys(step.held for step in failed if step.held):
        own = [step for step in failed if step.held is held]
        wording, definition = held.wording, own[0].definition
        supplied = {
            words.indexed(read.definition, read.arguments): words.value(read.value, read.definition.type)
            for step in own
            for _, read in step.reads
            if read.definition.kind == "input" and not read.definition.series and type(read.value) is not Missing
        }
        when = joined(run.in_words() for run in merged(step.moment.range for step in own))
        facts = joined(joined(pair, " = ") for pair in supplied.items())
        message = say(
            "{citation} is not met: {why}",
            citation=words.citation(wording.place),
            why=words.rule_text(wording.label or definition.label or definition.name),
        )
        hint = say("the case gives {facts} ({when})", facts=facts, when=when) if supplied else None
        problems.append(problem("requirement", message, (wording.formula or wording).span, hint=hint))
    return problems
