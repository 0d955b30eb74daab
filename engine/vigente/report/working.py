"""A formula with its numbers in place of its names."""

import re
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from vigente.base.numbers import NUMBER_STYLES
from vigente.base.problems import Span
from vigente.base.text import Text, by_language, say
from vigente.core.expressions import Call, Const, Expr, If, Now, Read, Reduce, children
from vigente.core.intervals import midpoint
from vigente.core.program import BILL_KINDS
from vigente.core.types import NUMBER, Type
from vigente.evaluate.bill import BillEvaluator
from vigente.evaluate.missing import Missing
from vigente.evaluate.trace import Step

MOST_TERMS = 3
Factor = tuple[str, Expr, Any]


class _Found(NamedTuple):
    """A factor, and the step in whose formula it stands."""

    sign: str
    expr: Expr
    value: Any
    step: Step


class _Term(NamedTuple):
    sign: str
    factors: list[Factor]
    is_mean: bool = False


def factors_of(evaluator: BillEvaluator, step: Step) -> list[Factor]:
    """What a line multiplies and divides, each with its sign and its value. A factor of 1 is left out."""
    formula = step.held.wording.formula if step.held else None
    return _telling(_factors(evaluator, step, formula, "×", True)) if formula else []


def working(evaluator: BillEvaluator, step: Step) -> Text:
    """A line as an invoice prints it: quantity × price × days, or a few such terms. Empty where it is neither."""
    formula = step.held.wording.formula if step.held else None
    terms = _terms(evaluator, step, formula) if formula else []
    terms = terms if len(terms) <= MOST_TERMS and sum(len(term.factors) for term in terms) > 1 else []

    def product(term: _Term, lang: str) -> str:
        parts = (f"{sign} {_factor_text(evaluator, expr, value, lang)}" for sign, expr, value in term.factors)
        words = " ".join(parts).removeprefix("× ")
        return say("{product} on average", product=words).render(lang) if term.is_mean else words

    def written(lang: str) -> str:
        return " ".join(f"{term.sign} {product(term, lang)}" for term in terms).removeprefix("+ ")

    return by_language("", {lang: written(lang) for lang in NUMBER_STYLES})


def _terms(evaluator: BillEvaluator, step: Step, formula: Expr) -> list[_Term]:
    factors = list(_factors(evaluator, step, formula, "×", True))
    if len(factors) == 1 and type(factors[0].value) is not Missing:
        _, expr, value, inner = factors[0]
        if terms := _terms_of_total(evaluator, inner, expr, value):
            return terms
    return [_Term("+", _telling(factors))]


def _terms_of_total(evaluator: BillEvaluator, step: Step, expr: Expr, value: Any) -> list[_Term]:
    if isinstance(expr, Call) and expr.operation in ("add", "subtract"):
        signs = ("+", "+" if expr.operation == "add" else "-")
        sides = (_telling(_factors(evaluator, step, side, "×", False)) for side in expr.arguments)
        return [_Term(sign, factors) for sign, factors in zip(signs, sides, strict=True)]
    if not (isinstance(expr, Reduce) and expr.reducer == "sum" and len(expr.loops) == 1):
        return []
    loop, body = expr.loops[0], expr.body
    if loop.step == "stretch" and isinstance(body, Read):
        reads = [read for asked, read in step.reads if asked is body]
        formulas = [(read, read.held.wording.formula) for read in reads if read.held and read.held.wording.formula]
        if len(formulas) <= MOST_TERMS and all(isinstance(read.value, Fraction) for read, _ in formulas):
            adds_up = sum(read.value for read, _ in formulas) == value
            return [term for pair in formulas for term in _terms(evaluator, *pair)] if adds_up else []
    elif loop.step == "stretch":
        turns = evaluator.stretches_of(step, expr)
        return [_Term("+", _telling(_factors(evaluator, turn, body, "×", False))) for turn in turns]
    elif loop.step and not (loop.source or loop.condition or loop.top):
        return _at_mean_price(evaluator, step, body, value)
    return []


def _at_mean_price(evaluator: BillEvaluator, step: Step, body: Expr, value: Any) -> list[_Term]:
    """A curve that is priced hour by hour, as its total times the mean price."""
    if isinstance(body, Call) and body.operation == "multiply" and isinstance(value, Fraction):
        for curve, price in (body.arguments, body.arguments[::-1]):
            series = isinstance(curve, Read) and evaluator.program.definitions[curve.key].series
            total = evaluator.part(step, curve) if series and series.adds_up else None
            if isinstance(total, Fraction) and total:
                return [_Term("+", [("×", curve, total), ("×", price, value / total)], is_mean=True)]
    return []


def _telling(factors: Iterable[_Found]) -> list[Factor]:
    found = [(sign, expr, value) for sign, expr, value, _ in factors]
    return [one for one in found if not (one[2] == 1 and not one[1].type.unit.dimensions)] or found[:1]


def _factor_text(evaluator: BillEvaluator, expr: Expr, value: Any, lang: str) -> str:
    is_calendar_count = isinstance(expr, Now) and expr.word.startswith("days_in")
    return _shown(evaluator, value, NUMBER if is_calendar_count else expr.type, lang)


def _shown(evaluator: BillEvaluator, value: Any, kind: Type, lang: str) -> str:
    return "?" if type(value) is Missing else evaluator.words.shown(value, kind, lang)


def _factors(evaluator: BillEvaluator, step: Step, expr: Expr, sign: str, is_whole: bool) -> Iterator[_Found]:
    value = evaluator.part(step, expr)
    if type(value) is Missing:
        yield _Found(sign, expr, value, step)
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
        yield _Found(sign, expr, value, step)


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
