"""What reads as if it counted, and would have no effect."""

from collections.abc import Iterable, Iterator

from vigente.base.problems import Problem, problem
from vigente.base.text import Text, say
from vigente.checking.placement import Placed
from vigente.core.expressions import Read, walk
from vigente.core.program import BILL_KINDS, Calculation, Definition
from vigente.syntax.tree import Node, Statement

_DOUBTS = ("secondary", "open", "unverified")


def idle_clauses(placed: Placed) -> Iterator[Problem]:
    statement = placed.statement
    for part in () if statement.damaged else statement.parts:
        if hint := _why_idle(statement, part):
            yield problem("idle", say("this would have no effect here"), part.span, hint=hint)


def _why_idle(statement: Statement, part: Node) -> Text | None:
    kind = statement.kind
    has_end = part.kind == "until" or (part.kind == "days" and len(part.children) > 1)
    if kind == "repeal" and has_end:
        return say("a repeal is for good; to suspend something for a time, use override")
    if kind == "prolong" and part.kind == "days":
        return say("a prolongation runs on from the old last day; for other days, use set")
    if part.kind == "targets" and statement.find("whole_norm"):
        return say("this takes the whole norm; to take less, name each thing that ends")
    if part.kind in ("days", "until"):
        has_value = statement.rows or statement.find_all("formula", "default")
        if kind in ("calculation", "example") or (kind in ("input", "parameter") and not has_value):
            return say("dates go with a value or a formula, and this statement has none")
    if part.kind == "note" and part.children[0].text in _DOUBTS and kind in ("calculation", "list", "extend"):
        return say("put the doubt under the figure or the line that it affects")
    if part.kind == "round_lines" and not statement.find("add"):
        return say("only lines are rounded; round any other figure with round(…)")
    return None


def unused_statements(definitions: Iterable[Definition], calculations: Iterable[Calculation]) -> Iterator[Problem]:
    """A line that no bill has, or a requirement that nothing checks."""
    definitions = list(definitions)
    formulas = [expr for definition in definitions for expr in definition.expressions]
    listed = [entry.read for calculation in calculations for entry in calculation.entries]
    used = {expr.key for expr in walk(*formulas, *listed) if isinstance(expr, Read)}
    for definition in definitions if listed else ():
        if definition.kind in BILL_KINDS and definition.key not in used:
            clause = f"{'add' if definition.kind == 'line' else 'check'} {definition.name}"
            message = say("no calculation uses {name}", name=definition.name)
            hint = say("write '{clause}' under a calculation", clause=clause)
            yield problem("unused", message, definition.span, hint=hint)._replace(severity="warning")
