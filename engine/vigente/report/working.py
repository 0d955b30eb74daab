"""A formula with its numbers in place of its names."""

import re
from collections.abc import Iterator
from typing import Any

from vigente.base.numbers import NUMBER_STYLES
from vigente.base.problems import Span
from vigente.base.text import Text, by_language
from vigente.core.expressions import Call, Const, Expr, If, Now, Read, Reduce, children
from vigente.core.intervals import midpoint
from vigente.core.program import BILL_KINDS
from vigente.core.types import NUMBER, Type
from vigente.evaluate.bill import BillEvaluator
from vigente.evaluate.missing import Missing
from vigente.evaluate.trace import Step

Factor = tuple[str, Expr, Any]


def factors_of(evaluator: BillEvaluator, step: Step) -> list[Factor]:
    """What a line multiplies and divides, each with its sign and its value. A factor of 1 is left out."""
    formula = step.held.wording.formula if step.held else None
    factors = _factors(evaluator, step, formula, "×", True) if formula else ()
    return [factor for factor in factors if not (factor[2] == 1 and not factor[1].type.unit.dimensions)]


def working(evaluator: BillEvaluator, step: Step) -> Text:
    """A line as an invoice prints it: quantity × price × days. Empty where the line is no product."""
    factors = factors_of(evaluator, step)

    def written(lang: str) -> str:
        parts = (f"{sign} {_factor_text(evaluator, expr, value, lang)}" for sign, expr, value in factors)
        return " ".join(parts).removeprefix("× ") if len(factors) > 1 else ""

    return by_language("", {lang: written(lang) for lang in NUMBER_STYLES})


def _factor_text(evaluator: BillEvaluator, expr: Expr, value: Any, lang: str) -> str:
    is_calendar_count = isinstance(expr, Now) and expr.word.startswith("days_in")
    return _shown(evaluator, value, NUMBER if is_calendar_count else expr.type, lang)


def _shown(evaluator: BillEvaluator, value: Any, kind: Type, lang: str) -> str:
    return "?" if type(value) is Missing else evaluator.words.shown(value, kind, lang)


def _factors(evaluator: BillEvaluator, step: Step, expr: Expr, sign: str, is_whole: bool) -> Iterator[Factor]:
    value = evaluator.part(step, expr)
    if type(value) is Missing:
        yield sign, expr, value
    elif isinstance(expr, Call) and expr.operation in ("multiply", "divide") and sign == "×":
        yield from _factors(evaluator, step, expr.arguments[0], "×", False)
        yield from _factors(evaluator, step, expr.arguments[1], "×" if expr.operation == "multiply" else "/", False)
    elif isinstance(expr, If):
        chosen = expr.then if evaluator.part(step, expr.condition) else expr.otherwise
        yield from _factors(evaluator, step, chosen, sign, is_whole)
    elif is_whole and isinstance(expr, Call) and expr.operation in ("min", "max"):
        chosen = next(part for part in expr.arguments if midpoint(evaluator.part(step, part)) == midpoint(value))
        yield from _factors(evaluator, step, chosen, sign, True)
    elif is_whole and (inner := _rule_behind(step, expr)) and inner.held and inner.held.wording.formula:
        yield from _factors(evaluator, inner, inner.held.wording.formula, sign, True)
    else:
        yield sign, expr, value


def _rule_behind(step: Step, expr: Expr) -> Step | None:
    """The rule that a formula only passes on: by its name, or as a sum of one term."""
    expr = expr.body if isinstance(expr, Reduce) and expr.reducer == "sum" else expr
    found = [read for asked, read in step.reads if asked is expr and isinstance(expr, Read)]
    return found[0] if len(found) == 1 and found[0].definition.kind not in BILL_KINDS else None


def one_line(formula: str) -> str:
    return " ".join(re.sub(r'("[^"]*")|#.*', lambda found: found[1] or "", formula).split())


def substituted(evaluator: BillEvaluator, step: Step, expr: Expr, lang: str) -> str:
    """Of an `if`, only the branch that was taken."""
    while isinstance(expr, If) and expr.span.text.startswith("if") and expr.condition.span.start > expr.span.start + 2:
        expr = expr.then if evaluator.part(step, expr.condition) is True else expr.otherwise
    text, offset = expr.span.text, expr.span.start
    for span, words in sorted(_replacements(evaluator, step, expr, lang), key=lambda pair: -pair[0].start):
        text = text[: span.start - offset] + words + text[span.end - offset :]
    return one_line(text)


def _replacements(evaluator: BillEvaluator, step: Step, expr: Expr, lang: str) -> Iterator[tuple[Span, str]]:
    if isinstance(expr, Call):
        for child in children(expr):
            yield from _replacements(evaluator, step, child, lang)
    elif not isinstance(expr, Const) or expr.type.kind == "number":
        yield expr.span, _shown(evaluator, evaluator.part(step, expr), expr.type, lang)
