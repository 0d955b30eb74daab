"""A result as a page: the bill, its charts, and each amount opening into its explanation. It needs no script."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from typing import Any, NamedTuple

from vigente.base.days import Period
from vigente.base.numbers import localised
from vigente.base.text import Text
from vigente.evaluate.trace import Step
from vigente.report.as_text import fact_in_words, main_citations
from vigente.report.bill_charts import BillCharts
from vigente.report.explanation import Explanation, explain_step
from vigente.report.pages import environment
from vigente.report.result import Line, Result


class Row(NamedTuple):
    """`days` is None for a line that covers the whole bill."""

    line: Line
    days: Period | None
    explanation: Explanation


class Concept(NamedTuple):
    label: Text
    citations: list[tuple[Text, str | None]]
    rows: list[Row]


class Group(NamedTuple):
    label: str
    subtotal: Decimal
    concepts: list[Concept]


def result_html(result: Result, lang: str) -> str:
    return environment(lang).get_template("bill_page.html").render(bill_context(result, lang))


def bill_context(result: Result, lang: str) -> dict[str, Any]:
    """What the template bill.html needs."""
    outcome = result._outcome
    evaluator, calculation = outcome.evaluator, outcome.calculation
    units = evaluator.program.manifest.units

    def money(amount: Decimal, unit: str | None = result.unit) -> str:
        return f"{localised(f'{amount:f}', lang)}\u00a0{units.show(units.parse(unit or 'number'), lang)}".rstrip()

    return {
        "result": result,
        "title": evaluator.words.rule_text(calculation.label or calculation.name),
        "period": evaluator.root.range if calculation.setting.period else None,
        "particulars": list(_particulars(result)),
        "groups": list(_groups(result, lang)),
        "shown": [explain_step(outcome, step, lang) for _, step in outcome.values],
        "charts": BillCharts(outcome, lang),
        "audited": bool(evaluator.case.expectations),
        "money": money,
        "fact_in_words": fact_in_words,
    }


def _particulars(result: Result) -> Iterator[tuple[Text, list[tuple[str, Text]]]]:
    """The inputs that the case gives once and for all."""
    evaluator = result._outcome.evaluator
    words = evaluator.words
    for key, supplied in evaluator.case.inputs.items():
        definition = evaluator.program.definitions[key]
        if len(supplied) == 1 and not definition.series and len(definition.indexes) < 2:
            values = [(" ".join(at), words.value(value, definition.type)) for at, value in supplied[0].values.items()]
            yield words.rule_text(definition.label or definition.name), values


def _groups(result: Result, lang: str) -> Iterator[Group]:
    outcome = result._outcome
    evaluator = outcome.evaluator
    steps = [step for _, step in outcome.lines]

    def row(line: Line, step: Step) -> Row:
        days = Period(line.first, line.last)
        explanation = explain_step(outcome, step, lang, elsewhere=steps[: steps.index(step)])
        return Row(line, None if days == evaluator.root.range else days, explanation)

    for group, grouped in groupby(zip(result.lines, steps, strict=True), lambda pair: pair[0].group.render(lang)):
        members, concepts = list(grouped), []
        for (label, cited), alike in groupby(members, lambda pair: (pair[0].label, main_citations(pair[1]))):
            citations = [(evaluator.words.citation(one), evaluator.program.norms[one.norm].url) for one in cited]
            concepts.append(Concept(label, citations, [row(*pair) for pair in alike]))
        yield Group(group, sum((line.amount for line, _ in members), Decimal(0)), concepts)
