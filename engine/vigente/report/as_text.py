"""A result laid out like an invoice."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import groupby
from textwrap import wrap

from vigente.base.numbers import localised
from vigente.base.render import printable
from vigente.base.text import Text, say, verbatim
from vigente.core.expressions import Read
from vigente.core.program import BILL_KINDS
from vigente.evaluate.trace import Step, steps_under
from vigente.law.norms import Citation
from vigente.report.result import Fact, Line, Result, Value

WIDTH = 100
MOST_CITED = 4


def result_text(result: Result, lang: str) -> str:
    return printable("\n".join(_Printer(result, lang).lines()))


def main_citations(step: Step) -> list[Citation]:
    """The line's own provision, then those that set the figures it multiplies."""
    own = step.held
    if own and not own.wording.published and isinstance(own.wording.formula, Read):
        # A convention that only gives a rule's amount a name on the bill: the rule is what to cite.
        own = next((read.held for asked, read in step.reads if asked is own.wording.formula), None) or own
    cited = [own.wording.place] if own else []
    for read in steps_under([step], into_lines=False):
        held, definition = read.held, read.definition
        if held and held.wording.published and definition.kind not in BILL_KINDS and definition.type.kind == "number":
            is_figure = definition.kind == "parameter" or held.wording.action == "override"
            cited += [held.wording.place] if is_figure and read.moment.slot is None else []
    return list(dict.fromkeys(cited))[:MOST_CITED]


def fact_in_words(fact: object) -> Text:
    return (say("yes") if fact else say("no")) if isinstance(fact, bool) else verbatim(fact)


class _Printer:
    def __init__(self, result: Result, lang: str) -> None:
        self.result, self.lang, self.outcome = result, lang, result._outcome
        self.words = self.outcome.evaluator.words

    def said(self, text: Text) -> str:
        return text.render(self.lang)

    def figure(self, amount: Decimal, unit: str | None) -> str:
        units = self.words.program.manifest.units
        return f"{localised(f'{amount:f}', self.lang)} {units.show(units.parse(unit or 'number'), self.lang)}".rstrip()

    def lines(self) -> Iterator[str]:
        result, calculation = self.result, self.outcome.calculation
        period = self.outcome.evaluator.root.range
        yield self.said(self.words.rule_text(calculation.label or calculation.name))
        if calculation.setting.period:
            yield self.said(
                say(
                    "From {first} to {last}; days billed: {days}",
                    first=period.first,
                    last=period.last,
                    days=period.length,
                )
            )
        else:
            yield self.said(say("Under the law of {day}", day=result.day))
        if result.known_on:
            yield self.said(say("As known on {day}", day=result.known_on))
        yield from self.bill()
        yield from self.shown()
        yield from self.differences()
        if result.warnings:
            yield from ("", self.said(say("Warnings")))
            for warning in result.warnings:
                yield from wrap(self.said(warning.message), WIDTH, initial_indent="  - ", subsequent_indent="    ")

    def bill(self) -> Iterator[str]:
        result = self.result
        pairs = zip(result.lines, (step for _, step in self.outcome.lines), strict=True)
        for group, grouped in groupby(pairs, lambda pair: self.said(pair[0].group)):
            members = list(grouped)
            subtotal = self.figure(sum((line.amount for line, _ in members), Decimal(0)), result.unit)
            yield from ("", _aligned(group.upper(), subtotal)) if group else ("",)
            for (label, cited), alike in groupby(
                members, lambda pair: (self.said(pair[0].label), main_citations(pair[1]))
            ):
                yield f"  {label}"
                yield from (self.line(line) for line, _ in alike)
                yield from wrap(
                    "; ".join(self.said(self.words.citation(one)) for one in cited),
                    WIDTH - 12,
                    initial_indent="    § ",
                    subsequent_indent="      ",
                )
        if result.total is not None:
            yield from ("", _aligned(self.said(say("Total")).upper(), self.figure(result.total, result.unit)))

    def line(self, line: Line) -> str:
        whole = (line.first, line.last) == self.outcome.evaluator.root.range
        parts = (", ".join(line.index), "" if whole else f"{line.first} – {line.last}", self.said(line.working))
        amount = self.figure(line.amount, self.result.unit)
        words = "    " + "  ".join(part for part in parts if part)
        *above, last = words.replace(" + ", "\n      + ").split("\n") if len(words) > WIDTH - 25 else [words]
        return "\n".join([*above, _aligned(last, f"= {amount:>10}", WIDTH - 12)])

    def shown(self) -> Iterator[str]:
        everything: list[Value | Fact] = [*self.result.values, *self.result.facts]
        for label, figures in groupby(everything, lambda figure: self.said(figure.label)):
            listed = list(figures)
            yield from ("", f"  {label}")
            for figure in listed:
                index = f"[{', '.join(figure.index)}]" if figure.index else ""
                yield f"    {figure.name}{index} = {self.said(figure.shown)}"
            if listed[0].sources:
                yield f"    § {self.said(self.words.citation(Citation(*listed[0].sources[0][:2])))}"

    def differences(self) -> Iterator[str]:
        if not self.outcome.evaluator.case.expectations:
            return
        yield ""
        if not self.result.differences:
            yield self.said(say("Every expected figure agrees with the law."))
            return
        yield self.said(say("Where the expected figures differ from the law"))
        for name, expected, computed, unit in self.result.differences:
            if not (isinstance(expected, Decimal) and isinstance(computed, Decimal)):
                facts = {"expected": fact_in_words(expected), "computed": fact_in_words(computed)}
                yield "  " + self.said(say("{name}: expected {expected}, the law gives {computed}", name=name, **facts))
                continue
            figures = {"expected": expected, "computed": computed, "apart": expected - computed}
            shown = {key: self.figure(amount, unit) for key, amount in figures.items()}
            yield "  " + self.said(
                say("{name}: expected {expected}, the law gives {computed} (difference {apart})", name=name, **shown)
            )


def _aligned(left: str, right: str, width: int = WIDTH) -> str:
    return f"{left} {right.rjust(width - len(left) - 1)}"
