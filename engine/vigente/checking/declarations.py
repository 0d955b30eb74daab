"""Enters each declared name in the catalogue, and then gives it its type."""

from collections import Counter

from vigente.base.problems import Label, problem, refusal
from vigente.base.spelling import folded
from vigente.base.text import say
from vigente.checking.formulas import RESERVED_NAMES, Formulas
from vigente.checking.functions import FORMS
from vigente.checking.placement import Placed
from vigente.checking.scope import BROKEN, already_reported
from vigente.core.program import BILL_KINDS, Definition, Index
from vigente.core.types import BOOLEAN, Type, Vocabulary
from vigente.syntax.tree import Node

DECLARING = ("list", "input", "parameter", "table", "rule", *BILL_KINDS)
_EVERYWHERE = {"name", "label", "note", "days", "until"}
_FIGURE = {"indexes", "type", "formula", "rows"}
_BILL = {"indexes", "formula", "when", "stretch", "on"}
_SETTING = {"on", "period", "time_zone"}
_PARTS = {
    "list": {"members"},
    "extend": {"members"},
    "input": {"indexes", "type", "default", "at_least", "at_most", "series", "also_in"},
    "parameter": _FIGURE,
    "table": _FIGURE,
    "rule": _FIGURE - {"rows"},
    "line": _BILL | {"type"},
    "requirement": _BILL,
    "notice": _BILL,
    "set": _FIGURE,
    "replace": _FIGURE | _BILL | {"targets"},
    "override": _FIGURE | _BILL | {"targets"},
    "repeal": {"targets", "whole_norm"},
    "prolong": {"targets", "whole_norm"},
    "calculation": _SETTING | {"round_lines", "check", "add", "show", "group"},
    "example": _SETTING | {"calculate", "at", "known_on", "given", "expect", "refused"},
}
_INSTEAD = {
    "when": say("an exception is written with override and when"),
    "formula": say("the value of an input that the case leaves out is written with default"),
    "at_least": say("limit a figure with max(…) or min(…)"),
    "at_most": say("limit a figure with max(…) or min(…)"),
}
_REPEATABLE = {"note", "check", "add", "show", "group", "given", "expect", "refused"}


def require_known_parts(placed: Placed) -> None:
    """A clause that would be ignored is a mistake."""
    statement, problems = placed.statement, placed.scope.catalogue.problems
    before, seen = len(problems), Counter[str]()
    parts = statement.parts + [Node("rows", row.span) for row in statement.rows[:1]]
    for part in parts:
        seen[part.kind] += 1
        if part.kind not in _PARTS[statement.kind] | _EVERYWHERE:
            message = say("this does not belong under '{statement}'", statement=statement.kind)
            hint = _INSTEAD.get(part.kind) if statement.kind in ("input", "parameter", "table", "rule", "set") else None
            problems.append(problem("syntax", message, part.span, hint=hint))
        elif seen[part.kind] > 1 and part.kind not in _REPEATABLE:
            problems.append(problem("syntax", say("this statement already has such a clause"), part.span))
    statement.damaged |= len(problems) > before


def declare(placed: Placed) -> Definition:
    catalogue, statement, name = placed.scope.catalogue, placed.statement, placed.name
    kind = "parameter" if statement.kind == "table" else statement.kind
    if len(name.children) > 1 or name.text in RESERVED_NAMES:
        hint = say("to change another norm's name, use set, replace or override") if len(name.children) > 1 else None
        raise refusal("syntax", say("{name} cannot be declared", name=name.text), name.span, hint=hint)
    key = f"{placed.place.norm}:{name.text}"
    # An input may share its name with a line of the same norm: `case.name` tells them apart.
    if kind == "input":
        key = f"{placed.place.norm}:case.{name.text}"
    twin = catalogue.definitions.get(catalogue.inputs.get(name.text, "") if kind == "input" else key)
    if twin is not None:
        hint = say("a later wording is written with set, replace or override")
        raise refusal(
            "duplicate",
            say("{name} is declared twice", name=name.text),
            name.span,
            Label(twin.span, say("first given here")),
            hint=hint,
        )
    definition = Definition(
        key=key,
        name=name.text,
        kind=kind,
        indexes=(),
        type=BROKEN,
        label=placed.label,
        citation=placed.place,
        span=name.span,
        wordings=[],
    )
    catalogue.definitions[key] = definition
    if kind == "input":
        catalogue.inputs[name.text] = key
    if kind == "list":
        definition.type = Type("list", of=key)
        catalogue.vocabularies[key] = Vocabulary((), {})
        add_members(placed, key)
    return definition


def members_in(placed: Placed) -> list[tuple[str, Node]]:
    listed = placed.statement.find("members")
    firsts = [(member.children[0], member) for member in (listed.children if listed else ())]
    return [(first.words if first.kind == "STRING" else first.text, member) for first, member in firsts]


def add_members(placed: Placed, key: str) -> None:
    catalogue = placed.scope.catalogue
    members, spellings = list(catalogue.vocabularies[key].members), dict(catalogue.vocabularies[key].by_spelling)
    for name, member in members_in(placed):
        for spelling in {folded(name), *(folded(other.words) for other in member.children[1:])}:
            if spelling in spellings:
                catalogue.problems.append(problem("duplicate", say("{name} is declared twice", name=name), member.span))
            spellings[spelling] = name
        members.append(name)
    catalogue.vocabularies[key] = Vocabulary(tuple(members), spellings)


def give_type(placed: Placed, definition: Definition) -> None:
    statement = placed.statement
    written = statement.inside("type")
    if definition.kind in ("requirement", "notice"):
        kind = BOOLEAN
    elif written:
        kind = placed.scope.type_of(written.span)
    elif statement.damaged:
        raise already_reported()
    else:
        hint = say("write it after the name: {name}: €", name=definition.name)
        raise refusal("type", say("{name} needs a unit or a type", name=definition.name), placed.name.span, hint=hint)
    if definition.kind == "line" and kind.kind != "number":
        raise refusal("type", say("a line is an amount, so it needs a unit"), placed.name.span)
    indexes: list[Index] = []
    for node in (statement.find("indexes") or Node("", statement.head)).children:
        indexes.append(_index(placed, node, indexes, definition.kind))
    definition.type, definition.indexes = kind, tuple(indexes)


def _index(placed: Placed, node: Node, earlier: list[Index], kind: str) -> Index:
    scope = placed.scope
    if node.kind == "ranged_index" and kind in BILL_KINDS:
        members = Formulas(scope, FORMS, dict(earlier)).lower(node.children[1])
        if members.type.kind == "list":
            return Index(node.children[0].text, Type("member", of=members.type.of))
    elif node.kind in ("bare_index", "ranged_index", "typed_index"):
        found = scope.type_of(node.children[-1].span)
        if found.kind == "member" or (node.kind == "typed_index" and kind in ("rule", "parameter")):
            return Index(node.children[0].text, found)
    hint = say("write the name of a list, 'p in list', or for a rule or a table 'D: unit'")
    raise refusal("index", say("{text} is not an index", text=node.text), node.span, hint=hint)
