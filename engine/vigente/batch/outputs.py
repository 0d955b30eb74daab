"""The columns of a batch's output, and what one case evaluated alone puts in them."""

import re
from collections.abc import Iterable
from fractions import Fraction
from itertools import product
from typing import Any

from vigente.base.numbers import SHOWN_DECIMALS, decimals_of, round_half_away
from vigente.base.problems import Problem
from vigente.base.render import printable
from vigente.base.text import Text, say
from vigente.core.intervals import midpoint
from vigente.core.program import Calculation, Definition, Program
from vigente.evaluate.run import Outcome
from vigente.report.assemble import assemble

ID, TOTAL, ERROR = "id", "total", "error"


class Outputs:
    """Amounts are whole numbers of `step`. A calculation with no lines gives the values that it shows, as text."""

    def __init__(self, program: Program, calculation: Calculation) -> None:
        self.program = program
        read = [(entry.action, program.definitions[entry.read.key]) for entry in calculation.entries]
        self.lines = {line.key: _name(line) for action, line in read if action == "add"}
        self.amounts = [*dict.fromkeys(self.lines.values()), TOTAL] if self.lines else []
        shown = [] if self.lines else [definition for action, definition in read if action == "show"]
        self.values = list(dict.fromkeys(self.header(value, index) for value in shown for index in self.indexes(value)))
        factor = calculation.unit.factor if calculation.unit else Fraction(1)
        places = decimals_of(calculation.rounding / factor) if calculation.rounding else None
        self.places = SHOWN_DECIMALS if places is None else min(places, SHOWN_DECIMALS)
        self.step = factor / 10**self.places

    def indexes(self, definition: Definition) -> Iterable[tuple[str, ...]]:
        if not all(index.type.of for index in definition.indexes):
            return [()]
        return product(*(self.program.vocabularies[index.type.of].members for index in definition.indexes))

    def header(self, definition: Definition, index: tuple[str, ...]) -> str:
        unit = definition.type.unit.spelt() if definition.type.kind == "number" else ""
        return ".".join([_name(definition), *index]) + (f" [{unit}]" if unit else "")

    def of_outcome(self, outcome: Outcome) -> dict[str, Any]:
        if not self.lines:
            return self.values_of(outcome)
        found = dict.fromkeys(self.amounts, 0)
        for _, step in outcome.lines:
            found[self.lines[step.definition.key]] += self.steps_in(step.value)
        return found | {TOTAL: self.steps_in(sum((step.value for _, step in outcome.lines), Fraction(0)))}

    def steps_in(self, amount: Any) -> int:
        return int(round_half_away(midpoint(amount), self.step) / self.step)

    def values_of(self, outcome: Outcome) -> dict[str, Any]:
        result, found = assemble(outcome), dict[str, Any]()
        numbers, facts = iter(result.values), iter(result.facts)
        for _, step in outcome.values:
            shown = next(numbers) if step.definition.type.kind == "number" else next(facts)
            text = (
                str(shown.value).lower()
                if isinstance(shown.value, bool)
                else f"{shown.value:{'' if isinstance(shown.value, str) else 'f'}}"
            )
            if (header := self.header(step.definition, shown.index)) in self.values:
                found[header] = text
            else:
                header = self.header(step.definition, ())
                found[header] = "; ".join(filter(None, [found.get(header), f"{', '.join(shown.index)}: {text}"]))
        return found


def _name(definition: Definition) -> str:
    return definition.key if definition.name in (ID, TOTAL, ERROR) else definition.name


def error_text(problems: Iterable[Problem], lang: str) -> str:
    """On one line, and without what only repeats the row, so that rows which fail alike can share it."""
    return printable(" ".join("; ".join(dict.fromkeys(_in_brief(found).render(lang) for found in problems)).split()))


def _in_brief(found: Problem) -> Text:
    message, arguments = found.message, dict(found.message.arguments)
    if found.code == "unverified":
        name = re.split(r"[\[ ]", str(arguments["name"]))[0]
        message = say("an amount depends on {name}, which is unverified: {why}", name=name, why=arguments["why"])
    if found.hint is None or found.code == "requirement":
        return message
    return Text("{message} ({hint})", (("message", message), ("hint", found.hint)))
