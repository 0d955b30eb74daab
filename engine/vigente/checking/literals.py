"""Figures, dates, bands and times of day as a rule file writes them."""

import re
from fractions import Fraction
from typing import Any

from vigente.base.days import month_end, written_date
from vigente.base.numbers import FIGURE, parse_number
from vigente.base.problems import Span, refusal
from vigente.base.text import say, verbatim
from vigente.base.units import Unit
from vigente.checking.scope import Scope
from vigente.core.types import Band, Type

BOOLEANS = {"yes": True, "no": False}
_QUANTITY = re.compile(rf"({FIGURE})\s*(.*)", re.DOTALL)
_RELATION = re.compile(r"(<=|>=|[<>≤≥=])")
_MORE_THAN_A_NAME = re.compile(r"[-+*/×÷]\s*\d|^not?\s")
_TIME = r"(\d\d?)(?::(\d\d))?\s*h?"
_TIMES = re.compile(rf"(?:de|from)?\s*{_TIME}\s*(?:a|to|[-–—])\s*{_TIME}", re.IGNORECASE)
_MINUTES_IN_DAY = 24 * 60


def trimmed(span: Span, start: int, end: int) -> Span:
    text = span.text[start:end]
    return (
        span.part(start + len(text) - len(text.lstrip()), start + len(text.rstrip()))
        if text.strip()
        else span.part(start, start)
    )


def quantity(scope: Scope, span: Span) -> tuple[Fraction, Unit | None]:
    """The figure as written, and its unit if it has one."""
    match = _QUANTITY.fullmatch(span.text)
    if not match or match[2][:1].isdigit():
        raise refusal("number", say("{text} is not a number", text=span.text), span)
    figure = parse_number(match[1], scope.norm.numbers, span.part(*match.span(1)))
    return figure, scope.catalogue.manifest.units.parse(match[2], span.part(*match.span(2))) if match[2] else None


def cell_value(scope: Scope, span: Span, kind: Type) -> Any:
    text = span.text
    if kind.kind == "number":
        figure, unit = quantity(scope, span)
        if unit is not None and unit.dimensions != kind.unit.dimensions:
            found = scope.describe(Type("number", unit))
            raise refusal(
                "unit", say("expected {expected}, but found {found}", expected=scope.describe(kind), found=found), span
            )
        return figure * (kind.unit if unit is None else unit).factor
    if kind.kind == "member":
        return scope.member(text.strip('"'), kind.of, span)
    if kind.kind == "list":
        return tuple(dict.fromkeys(scope.member(word.strip(), kind.of, span) for word in text.strip("{}").split(",")))
    if kind.kind == "date":
        return written_date(text, span)
    if kind.kind == "times":
        return tuple(run for words in re.split("[;,]", text) for run in _times(words.strip(), span))
    if kind.kind == "text":
        return text.strip('"')
    if kind.kind == "boolean" and text in BOOLEANS:
        return BOOLEANS[text]
    found = verbatim(f"'{text}'")
    raise refusal(
        "type", say("expected {expected}, but found {found}", expected=scope.describe(kind), found=found), span
    )


def _times(words: str, place: Span) -> list[tuple[int, int]]:
    match = _TIMES.fullmatch(words)
    parts = [int(part or 0) for part in match.groups()] if match else []
    if (
        not parts
        or max(parts[1], parts[3]) > 59
        or max(parts[0] * 60 + parts[1], parts[2] * 60 + parts[3]) > _MINUTES_IN_DAY
    ):
        raise refusal(
            "table", say("cannot read {text} as times of day", text=words), place, hint=say("write 8 h-10 h; 22 h-24 h")
        )
    first, end = parts[0] * 60 + parts[1], parts[2] * 60 + parts[3] or _MINUTES_IN_DAY
    return [(first, end)] if first < end else [(first, _MINUTES_IN_DAY), (0, end)]


def band(scope: Scope, span: Span, kind: Type) -> Band:
    """`3 meses < D ≤ 4 meses`, `D > 6 meses`, `≥ 5`, one value, or for dates a month."""
    if kind.kind == "date" and re.fullmatch(r"\d{4}-\d\d", span.text):
        first = written_date(f"{span.text}-01", span)
        return Band(first, True, month_end(first), True)
    marks = list(_RELATION.finditer(span.text))
    edges = [0, *(edge for mark in marks for edge in mark.span()), len(span.text)]
    pieces = [trimmed(span, start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    values = [cell_value(scope, piece, kind) if _QUANTITY.match(piece.text) else None for piece in pieces]
    unreadable = refusal(
        "table", say("cannot read {text} as a band", text=span.text), span, hint=say("write D ≤ 3, 3 < D ≤ 4 or D > 4")
    )
    if not marks and values[0] is not None:
        return Band(values[0], True, values[0], True)
    if values.count(None) != 1 or not marks or (len(marks) > 1 and (len(marks) > 2 or values[1] is not None)):
        raise unreadable
    # The side that stands for the index is only a name: a sum or a negation there would go unread.
    if _MORE_THAN_A_NAME.search(pieces[values.index(None)].text):
        raise unreadable
    ends: dict[str, tuple[Any, bool]] = {}
    for mark, left, right in zip(marks, values, values[1:], strict=False):
        bound, sign = left if right is None else right, mark[0]
        is_upper = (sign[0] in "<≤") == (left is None)
        for side in ("low", "high") if sign == "=" else ("high" if is_upper else "low",):
            if side in ends:
                raise unreadable
            ends[side] = (bound, sign not in "<>")
    found = Band(*ends.get("low", (None, False)), *ends.get("high", (None, False)))
    if found.lies_below(found):
        raise unreadable
    return found
