"""The examples that a draft bears on, run a few at a time."""

import time
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from vigente.base.days import EARLIEST
from vigente.base.problems import Problem
from vigente.core.program import Example
from vigente.web.bill_form import formulas_of, reached_from
from vigente.web.draft import Draft
from vigente.web.samples import latest_month_in
from vigente.web.workspace import Rules

SECONDS_AT_A_TIME = 0.5
MOST_FAILURES_SHOWN = 20
# An example may read somewhat past the last month that it mentions.
_SLACK = timedelta(days=62)


class Progress(NamedTuple):
    """`failed` holds positions among the `total` examples."""

    done: int
    total: int
    failed: list[int]
    problems: list[Problem]


def run_some(draft: Draft, start: int, failed: Sequence[int], everything: bool) -> Progress:
    rules = draft.rules
    examples = [one for one in rules.checked.examples if one.span.source == draft.source]
    others = [one for one in rules.checked.examples if one.span.source != draft.source]
    examples += others if everything else _affected(draft, others)
    failures = [position for position in failed if 0 <= position < len(examples)]
    done, deadline = start, time.monotonic() + SECONDS_AT_A_TIME
    while done < len(examples) and (done == start or time.monotonic() < deadline):
        failures += [done] if _problems(rules, examples[done]) else []
        done += 1
    problems = [found for position in failures[:MOST_FAILURES_SHOWN] for found in _problems(rules, examples[position])]
    return Progress(done, len(examples), failures, problems)


def _problems(rules: Rules, example: Example) -> tuple[Problem, ...]:
    return rules.rule_set._test(example).problems


def _affected(draft: Draft, examples: list[Example]) -> list[Example]:
    """Those that can read something that the draft says, or that the file it replaces said, and are not too early."""
    program = draft.rules.program
    said = [
        (key, wording.days.first)
        for rules in (draft.rules, draft.workspace.current())
        for key, definition in rules.partial_program.definitions.items()
        for wording in definition.wordings
        if wording.by.norm == draft.id
    ]
    keys, first = {key for key, _ in said}, min((day for _, day in said), default=date.max)
    by_calculation = {name: reached_from(program, formulas_of(one)) for name, one in program.calculations.items()}

    def is_affected(example: Example) -> bool:
        month = latest_month_in(example)
        if month != EARLIEST and month + _SLACK < first:
            return False
        reached = by_calculation.get(example.calculation or "") or reached_from(program, example.expectations)
        return not keys.isdisjoint(reached)

    return list(filter(is_affected, examples))
