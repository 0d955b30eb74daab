"""Lowers calculations and examples."""

from datetime import time

from vigente.base.days import written_date
from vigente.base.problems import Label, refusal
from vigente.base.text import say, suggestion
from vigente.checking.formulas import Formulas
from vigente.checking.functions import FORMS, lower_loops
from vigente.checking.placement import Placed
from vigente.checking.scope import already_reported
from vigente.checking.wordings import constant
from vigente.core.expressions import Expr, Read
from vigente.core.program import Calculation, Entry, Example, Setting
from vigente.core.types import BOOLEAN, DATE, PERIOD, TEXT, Type
from vigente.law.versions import Version
from vigente.syntax.tree import Node

_TAKES = {"add": ("line",), "check": ("requirement", "notice")}


def lower_calculation(placed: Placed) -> Calculation:
    statement, formulas, catalogue = placed.statement, Formulas(placed.scope, FORMS), placed.scope.catalogue
    entries: list[Entry] = []
    group = ""
    for part in statement.find_all("group", "add", "check", "show"):
        if part.kind == "group":
            group = part.children[0].words
            continue
        with catalogue.reporting():
            entry = _entry(formulas, part, group)
            twin = next((other for other in entries if other.read == entry.read and entry.action != "show"), None)
            if twin:
                first = Label(twin.read.span, say("first given here"))
                raise refusal("duplicate", say("{name} is listed twice", name=entry.read.span.text), part.span, first)
            entries.append(entry)
    lines = [entry.read for entry in entries if entry.action == "add"]
    for line in (line for line in lines if not line.type.fits(lines[0].type)):
        names = {"left": placed.scope.describe(lines[0].type), "right": placed.scope.describe(line.type)}
        raise refusal("unit", say("cannot add {left} and {right}", **names), line.span)
    setting = _setting(placed, formulas)
    step = statement.inside("round_lines")
    rounding = constant(formulas, step, lines[0].type if lines else None) if step else None
    if step and rounding is not None and rounding <= 0:
        raise refusal("number", say("the step to round to must be above zero"), step.span)
    unit = lines[0].type.unit if lines else None
    return Calculation(
        placed.name.text, placed.label, setting, rounding, unit, tuple(entries), Version(**placed.version("declare"))
    )


def _entry(formulas: Formulas, part: Node, group: str) -> Entry:
    subject, while_in_force = part.children[0], part.find("WHILE_IN_FORCE") is not None
    if part.kind == "show":
        loops, inner = lower_loops(formulas, [loop for loop in part.children if loop.kind == "loop"])
        shown = inner.lower(subject)
        if not isinstance(shown, Read) or shown.mode != "value":
            raise refusal("type", say("{function} takes a name, not a formula", function="show"), subject.span)
        return Entry("show", shown, while_in_force, group, loops)
    definition = formulas.definition(subject)
    if definition.kind not in _TAKES[part.kind]:
        raise refusal("type", say("'add' takes a line, and 'check' a requirement or a notice"), subject.span)
    return Entry(part.kind, Read(definition.type, subject.span, definition.key), while_in_force, group)


def _setting(placed: Placed, formulas: Formulas) -> Setting:
    def clause(name: str, kind: Type) -> Expr | None:
        node = placed.statement.inside(name)
        return formulas.expect(node, kind) if node else None

    return Setting(clause("on", DATE), clause("period", PERIOD), clause("time_zone", TEXT))


def lower_example(placed: Placed, calculations: dict[str, Calculation | None]) -> Example:
    """A calculation that could not be lowered is None."""
    statement, catalogue = placed.statement, placed.scope.catalogue
    formulas, named = Formulas(placed.scope, FORMS), statement.inside("calculate")
    if named:
        if named.text not in calculations:
            message = say("there is no calculation {name}", name=named.text)
            raise refusal("unknown-name", message, named.span, hint=suggestion(named.text, calculations))
        calculation = calculations[named.text]
        if calculation is None:
            raise already_reported()
        formulas.subtotal = None if calculation.unit is None else Type("number", calculation.unit)
    given = [(part.children[0].span, part.children[1].span) for part in statement.find_all("given")]
    for position, (name, _) in enumerate(given):
        with catalogue.reporting():
            if name.text not in catalogue.inputs:
                message = say("there is no input {name}", name=name.text)
                raise refusal("unknown-name", message, name, hint=suggestion(name.text, catalogue.inputs))
            if any(other.text == name.text for other, _ in given[:position]):
                raise refusal("duplicate-key", say("{key} is given twice", key=name.text), name)
    expectations = []
    for part in statement.find_all("expect"):
        with catalogue.reporting():
            expectations.append(formulas.expect(part.children[0], BOOLEAN))
    words = tuple(text.words for part in statement.find_all("refused") for text in part.children)
    if not (statement.find("expect") or (words and named) or statement.damaged):
        raise refusal("syntax", say("an example needs 'expect', or 'calculate' and 'refused'"), statement.head)
    known_on = statement.inside("known_on")
    return Example(
        title=placed.label,
        citation=placed.by,
        span=statement.head,
        calculation=named.text if named else None,
        setting=_setting(placed, formulas),
        at=_clock(at) if (at := statement.inside("at")) else None,
        known_on=written_date(known_on.text, known_on.span) if known_on else None,
        given=tuple(given),
        expectations=tuple(expectations),
        refusal=words,
    )


def _clock(node: Node) -> time:
    try:
        return time.fromisoformat(node.text.zfill(5))
    except ValueError:
        raise refusal("date", say("{text} is not a time of day", text=node.text), node.span) from None
