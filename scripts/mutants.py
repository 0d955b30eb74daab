"""The small mistakes that someone could make in a rule file, as edits to the checked program."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from vigente.base.days import ONE_DAY
from vigente.base.problems import Span
from vigente.core.expressions import Call, Const, Expr, If, Reduce, Unknown, walk
from vigente.core.program import Program, Wording
from vigente.core.types import Band, Type
from vigente.syntax.parser import parse_norm
from vigente.syntax.tree import Node

OPERATORS = {"add": "subtract", "subtract": "add", "multiply": "divide", "divide": "multiply", "min": "max"}
OPERATORS |= {"max": "min", "round": "round_down", "round_down": "round", "round_up": "round"}
COMPARISONS = {"<": "≤", "≤": "<", ">": "≥", "≥": ">", "=": "≠", "≠": "="}
REDUCERS = {"sum": "max", "mean": "max", "min": "max", "max": "min", "any": "all", "all": "any"}

# An object, one of its attributes (or a dictionary and a key), and the wrong value.
Edit = tuple[Any, str, Any]


class Mutant(NamedTuple):
    """`marks` are what an example must have read for the mistake to reach it: see `Reading` in mutate.py."""

    kind: str
    span: Span
    change: str
    edits: list[Edit]
    marks: list[Any]


def mutants_of(program: Program, seed: int) -> Iterator[list[Mutant]]:
    """One list for each statement, and one for each date from or until which statements apply."""
    for key, definition in program.definitions.items():
        for wording in definition.wordings if definition.kind != "list" else ():
            # Seeded by statement, so that an edit elsewhere does not change its mutants.
            mistakes = Mistakes(program, Random(f"{seed} {key} {wording.by}"))
            yield [
                *(mutant for expr in walk(*wording.expressions) for mutant in mistakes.in_formula(expr)),
                *mistakes.in_table(wording, definition.type),
                *_wrong_result(wording),
            ]
    for name, calculation in program.calculations.items():
        mistakes = Mistakes(program, Random(f"{seed} {name}"))
        found = [mutant for expr in walk(*filter(None, calculation.setting)) for mutant in mistakes.in_formula(expr)]
        if calculation.rounding:
            edit = (program.calculations, name, calculation._replace(rounding=calculation.rounding * 10))
            found.append(Mutant("digit", calculation.version.span, "rounding × 10", [edit], [name]))
        yield found
    yield from _wrong_days(program)


class Mistakes:
    def __init__(self, program: Program, random: Random) -> None:
        self.program, self.random = program, random

    def in_formula(self, expr: Expr) -> Iterator[Mutant]:
        def mutant(kind: str, change: str, **fields: Any) -> Mutant:
            return Mutant(kind, expr.span, change, [(expr, *field) for field in fields.items()], [id(expr)])

        match expr:
            case Const() if wrong := self.neighbour(expr.value, expr.type, expr.span.text):
                yield mutant("date" if isinstance(expr.value, date) else "digit", wrong[0], value=wrong[1])
            case Call(operation=sign) if sign in COMPARISONS:
                yield mutant("comparison", f"{sign} to {COMPARISONS[sign]}", operation=COMPARISONS[sign])
            case Call(operation="multiply" | "divide") if expr.arguments[1].type.unit.dimensions:
                pass  # The units would not fit, so counting it would only flatter the score.
            case Call(operation=name) if name in OPERATORS:
                yield mutant("operator", f"{name} to {OPERATORS[name]}", operation=OPERATORS[name])
            case Call(operation="not" | "negate"):
                yield mutant("operator", f"without {expr.operation}", arguments=(replace(expr),))
            case Call(operation="in_list" | "in_period" | "in_times"):
                yield mutant("comparison", "in to not in", operation="not", arguments=(replace(expr),))
            case Reduce(reducer=name) if name in REDUCERS:
                yield mutant("operator", f"{name} to {REDUCERS[name]}", reducer=REDUCERS[name])
            # `and` and `or` are choices with one branch that the checker wrote.
            case If(otherwise=Const() as settled) if settled.span == expr.span:
                yield mutant("operator", "and to or", then=replace(settled, value=True), otherwise=expr.then)
            case If(then=Const() as settled) if settled.span == expr.span:
                yield mutant("operator", "or to and", then=expr.otherwise, otherwise=replace(settled, value=False))

    def in_table(self, wording: Wording, kind: Type) -> Iterator[Mutant]:
        cells, kind = dict(wording.cells or {}), kind._replace(unit=wording.unit or kind.unit)
        for row, (key, value) in enumerate(cells.items(), 1):
            place = ", ".join(f"band {row}" if isinstance(part, Band) else part for part in key)
            if wrong := self.neighbour(value, kind):
                edit = (wording, "cells", cells | {key: wrong[1]})
                yield Mutant("cell", wording.span, f"[{place}] {wrong[0]}", [edit], [(wording, key)])
            for position, part in enumerate(key):
                for change, band in _wrong_bands(part) if isinstance(part, Band) else ():
                    # First, since the first band that holds a value is the one read.
                    moved = {(*key[:position], band, *key[position + 1 :]): value}
                    edit = (wording, "cells", moved | {other: cells[other] for other in cells if other != key})
                    yield Mutant("cell", wording.span, f"[{place}] {change}", [edit], [(wording, key)])

    def neighbour(self, value: Any, kind: Type, written: str = "") -> tuple[str, Any] | None:
        """A value next to this one, and the change in words."""
        way, direction = self.random.choice([(1, "up"), (-1, "down")])
        if isinstance(value, Fraction):
            figure = value / kind.unit.factor
            decimals = next((count for count in range(12) if (figure * 10**count).denominator == 1), 12)
            way, direction = (way, direction) if value else (1, "up")
            return f"last digit {direction}", value + way * kind.unit.factor / 10**decimals
        if isinstance(value, date):
            return f"a day {direction}", value + way * ONE_DAY
        if kind.kind == "member" and (not written or re.search(r"\d", written)):
            members = self.program.vocabularies[kind.of].members
            position = members.index(value)
            other = members[position + way if 0 <= position + way < len(members) else position - way]
            return f"{value} to {other}", other
        if kind.kind == "times" and value:
            (start, end), *others = value
            return "starts an hour later", ((start + 60, end), *others)
        if kind.kind == "list" and value and not written:
            return f"without {value[-1]}", value[:-1]
        if kind.kind == "boolean" and not written:
            return "the opposite", not value
        return None


def _wrong_bands(band: Band) -> Iterator[tuple[str, Band]]:
    """A band of dates is written as a month, with no sign to get wrong."""
    if isinstance(band.low, Fraction) and band.low_included:
        yield "without its lower end", band._replace(low_included=False)
    if isinstance(band.high, Fraction) and band.high_included:
        yield "without its upper end", band._replace(high_included=False)


def _wrong_result(wording: Wording) -> Iterator[Mutant]:
    """So that a formula with no digit or operator to change is tried too."""
    formula = wording.formula
    if formula is None or isinstance(formula, Unknown) or formula.type.kind not in ("number", "boolean"):
        return
    kind, span = formula.type, formula.span
    if kind.kind == "boolean":
        change, wrong = "the opposite", Call(kind, span, "not", (formula,))
    elif not isinstance(formula, Const):
        change, wrong = "10 % more", Call(kind, span, "multiply", (formula, Const(kind, span, Fraction(11, 10))))
    else:
        return
    yield Mutant("result", wording.span, change, [(wording, "formula", wrong)], [id(formula)])


def _wrong_days(program: Program) -> Iterator[list[Mutant]]:
    """A date in a header or a heading moves all the statements that take their days from it."""
    ends = dict(_written_ends(program))
    dated: dict[tuple[Span, str], list[tuple[str, Wording]]] = defaultdict(list)
    for key, definition in program.definitions.items():
        for wording in definition.wordings:
            for end, span in ends[wording.span].items():
                timeless = wording.action == "declare" and definition.kind == "list"
                if not timeless and (wording.action, end) not in (("repeal", "last"), ("prolong", "first")):
                    dated[span, end].append((key, wording))
    for (span, end), wordings in dated.items():
        day = getattr(wordings[0][1].days, end)
        marks = [(key, day + shift * ONE_DAY) for key, _ in wordings for shift in (-1, 0, 1)]
        yield [
            Mutant(
                "days",
                span,
                f"{end} day to {wrong}",
                [(wording, "days", wording.days._replace(**{end: wrong})) for _, wording in wordings],
                marks,
            )
            for wrong in (day - ONE_DAY, day + ONE_DAY)
        ]


def _written_ends(program: Program) -> Iterator[tuple[Span, dict[str, Span]]]:
    """Each statement, with where its first and last days are written."""
    for norm in program.norms.values():
        file = parse_norm(norm.source)
        entries = file.header.entries if file.header else {}
        keys = {"first": "applies_from", "last": "applies_until"}
        header = {end: span for end, key in keys.items() if key in entries and (span := entries[key].span)}
        for provision in file.provisions:
            for statement in provision.statements:
                yield statement.span, header | _ends_in(provision.parts) | _ends_in(statement.parts)


def _ends_in(parts: list[Node]) -> dict[str, Span]:
    names = {"days": ("first", "last"), "until": ("last",)}
    return {
        end: written.span
        for part in parts
        for end, written in zip(names.get(part.kind, ()), part.children, strict=False)
    }
