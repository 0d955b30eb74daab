"""Puts values, wordings and declarations into words."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from vigente.base.numbers import decimal_string, round_half_away
from vigente.base.text import Text, by_language, joined, say, verbatim
from vigente.base.units import Unit
from vigente.core.expressions import Expr
from vigente.core.program import Calculation, Definition, Key, Wording
from vigente.core.types import Band, Type
from vigente.diff.law import Law
from vigente.diff.layers import ANY, Layer
from vigente.diff.results import CellChange, Figure, Index
from vigente.law.norms import Note
from vigente.report.working import one_line

DOUBTS = ("unverified", "secondary", "open")
_PERCENT_STEP = Fraction(1, 100)


def exact(value: Fraction, decimals: int = 0) -> Decimal:
    return Decimal(decimal_string(value, decimals))


def unit_words(law: Law, unit: Unit) -> Text:
    units = law.program.manifest.units
    return by_language(units.show(unit, "en"), {lang: units.show(unit, lang) for lang in units.names})


def index_of(law: Law, definition: Definition, key: Key) -> Index:
    if all(part is ANY for part in key):
        return ()
    return tuple(law.words.shown(part, index.type, "en") for part, index in zip(key, definition.indexes, strict=False))


def figure_of(law: Law, definition: Definition, key: Key, value: Any, kind: Type | None = None) -> Figure:
    kind, index = kind or definition.type, index_of(law, definition, key)
    parts = zip(key, definition.indexes, strict=False) if any(isinstance(part, Band) for part in key) else ()
    words = (law.words.value(value, kind), tuple(law.words.value(part, declared.type) for part, declared in parts))
    if kind.kind == "number":
        return Figure(index, exact(value / kind.unit.factor), kind.unit.spelt(), *words)
    return Figure(index, law.words.shown(value, kind, "en"), "", *words)


def cell_change(before: Figure | None, after: Figure | None) -> CellChange:
    either = after or before
    assert either is not None
    difference = percent = None
    if before and after and before.unit == after.unit and isinstance(before.value, Decimal):
        old, new = Fraction(before.value), Fraction(after.value)
        difference, percent = exact(new - old), percent_of(new - old, old)
    return CellChange(either.index, before, after, difference, percent)


def percent_of(difference: Fraction, whole: Fraction) -> Decimal | None:
    return exact(round_half_away(100 * difference / abs(whole), _PERCENT_STEP), 2) if whole else None


def label_of(law: Law, definition: Definition, wordings: Iterable[Wording] = ()) -> Text:
    return law.words.rule_text(next((wording.label for wording in wordings if wording.label), definition.label))


def notes_of(law: Law, notes: Iterable[Note]) -> tuple[tuple[str, Text], ...]:
    return tuple((note.kind, law.words.rule_text(note.words)) for note in notes)


def written(expr: Expr) -> str:
    return one_line(expr.span.text)


def formula_text(definition: Definition, wording: Wording) -> str:
    """As its author wrote it, with a line for each clause."""
    if wording.domains:
        indexes = [f"{name} in {written(over)}" for name, over in zip(wording.variables, wording.domains, strict=True)]
    else:
        indexes = [name or member or "" for name, member in zip(wording.variables, wording.fixed, strict=False)]
    head = definition.name + (f"[{', '.join(indexes)}]" if indexes else "")
    clauses = ["for each stretch" + (f" of {written(wording.stretch_of)}" if wording.stretch_of else "")]
    clauses = clauses if wording.stretch else []
    clauses += [f"{word} {written(part)}" for word, part in (("on", wording.on), ("when", wording.when)) if part]
    body = f"= {written(wording.formula)}" if wording.formula else ""
    return "\n  ".join([head, *clauses, body]) if clauses else f"{head} {body}"


def layer_text(law: Law, definition: Definition, layer: Layer) -> Text:
    if layer.wording.formula is None:
        said = joined([definition.name, law.words.value(layer.value, definition.type)], " = ")
    else:
        said = verbatim(formula_text(definition, layer.wording))
    condition = layer.wording.condition
    return joined([f"when {written(condition)}", said], ": ") if condition else said


def type_text(law: Law, kind: Type) -> Text:
    if kind.kind == "number":
        return unit_words(law, kind.unit) if kind.unit.powers else verbatim("number")
    listed = kind.of.partition(":")[2]
    names = {"boolean": "yes/no", "times": "times of day", "member": listed, "list": f"list of {listed}"}
    return verbatim(names.get(kind.kind, kind.kind))


def declaration_text(law: Law, definition: Definition) -> Text:
    if definition.kind == "list":
        return verbatim(f"list {definition.name}")
    indexes = joined(type_text(law, index.type) for index in definition.indexes)
    head = joined([definition.kind, " ", definition.name, *(("[", indexes, "]") if definition.indexes else ())], "")
    lines = [joined([head, type_text(law, definition.type)], ": ")]
    for words, bound in (("at least", definition.at_least), ("at most", definition.at_most)):
        if bound is not None:
            lines.append(joined([words, law.words.value(bound, definition.type)], " "))
    if series := definition.series:
        chosen_by = f" for {', '.join(map(written, series.selectors))}" if series.selectors else ""
        lines.append(verbatim(f'series of {"amounts" if series.adds_up else "rates"} "{series.measure}"{chosen_by}'))
        names = [law.program.definitions[key].name for key in series.also_in]
        lines += [verbatim(f"also in {', '.join(names)}")] if names else []
    return joined(lines, "\n  ")


def members_of(wordings: Iterable[Wording]) -> tuple[str, ...]:
    return tuple(member for wording in wordings for member in getattr(wording.formula, "value", ()))


def calculation_text(law: Law, calculation: Calculation) -> Text:
    clauses = zip(("on", "period", "time zone"), calculation.setting, strict=True)
    lines: list[object] = [f"{word} {written(part)}" for word, part in clauses if part]
    if calculation.rounding and calculation.unit is not None:
        step = law.words.value(calculation.rounding, Type("number", calculation.unit))
        lines.append(joined(["round lines to", step], " "))
    for entry in calculation.entries:
        span = entry.read.span
        end = max([span.end, *(part.span.end for loop in entry.loops for part in loop.parts)])
        said = one_line(span.source.text[span.start : end])
        lines.append(f"{entry.action} {said}" + (" while in force" if entry.while_in_force else ""))
    return joined(lines, "\n")


def doubt_words(kind: str) -> Text:
    return {
        "unverified": say("unverified"),
        "secondary": say("from a secondary source"),
        "open": say("open point"),
    }[kind]
