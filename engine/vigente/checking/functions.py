"""Types and units of the functions, the totals and their ranges."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from vigente.base.problems import refusal
from vigente.base.text import say, suggestion
from vigente.base.units import DAY, Unit
from vigente.checking.formulas import RESERVED_NAMES, Formulas, Lowering
from vigente.checking.operators import OPERATORS, require_alike
from vigente.core.expressions import Call, Expr, Loop, Read, Reduce, Shift
from vigente.core.operations import REDUCERS
from vigente.core.types import BOOLEAN, DATE, NUMBER, PERIOD, TEXT, Type
from vigente.syntax.tree import Node

Arguments = tuple[Node, ...]
Function = Callable[[Formulas, Node, str, Arguments, Type | None], Expr]

_SIGNATURES = {
    "first_day": ((PERIOD,), DATE),
    "last_day": ((PERIOD,), DATE),
    "length": ((PERIOD,), Type("number", DAY)),
    "date": ((NUMBER, NUMBER, NUMBER), DATE),
}


def _plain(formulas: Formulas, node: Node, name: str, arguments: Arguments, hint: Type | None) -> Expr:
    takes, gives = _SIGNATURES[name]
    lowered = formulas.each(*(partial(formulas.expect, *pair) for pair in zip(arguments, takes, strict=True)))
    return Call(gives, node.span, name, tuple(lowered))


def _of_one_unit(formulas: Formulas, node: Node, name: str, arguments: Arguments, hint: Type | None) -> Expr:
    operands = formulas.alike(arguments, hint)
    require_alike(formulas, operands)
    if operands[0].type != DATE or name not in ("min", "max"):
        formulas.require_number(operands[0])
    return Call(operands[0].type, node.span, name, tuple(operands))


def _root(formulas: Formulas, node: Node, name: str, arguments: Arguments, hint: Type | None) -> Expr:
    square = formulas.number(arguments[0])
    unit = Unit(tuple((named, power // 2) for named, power in square.type.unit.powers if named.dimensions))
    if unit.raised(2).dimensions != square.type.unit.dimensions:
        raise refusal("unit", say("{unit} has no square root", unit=formulas.scope.describe(square.type)), node.span)
    return Call(Type("number", unit), node.span, name, (square,))


def _member(formulas: Formulas, node: Node, name: str, arguments: Arguments, hint: Type | None) -> Expr:
    members = _list(formulas, arguments[0])
    return Call(Type("member", of=members.type.of), node.span, name, (members, formulas.expect(arguments[1], NUMBER)))


def _about_a_name(formulas: Formulas, node: Node, name: str, arguments: Arguments, hint: Type | None) -> Expr:
    subject = arguments[0]
    if subject.kind not in ("name", "indexed"):
        raise refusal("type", say("{function} takes a name, not a formula", function=name), subject.span)
    definition = formulas.definition(subject if subject.kind == "name" else subject.children[0])
    allowed = ("input",) if name == "extent" else ("input", "parameter", "rule")
    if definition.kind not in allowed:
        raise refusal(
            "type", say("{function} cannot be asked of {name}", function=name, name=definition.name), subject.span
        )
    indexes = formulas.read(definition, subject, subject.children[1:]).arguments if subject.kind == "indexed" else ()
    return Read(BOOLEAN if name == "given" else PERIOD, node.span, definition.key, indexes, name)


def _elsewhere(formulas: Formulas, node: Node, name: str, arguments: Arguments, hint: Type | None) -> Expr:
    body, zone = formulas.each(
        partial(formulas.lower, arguments[0], hint), partial(formulas.expect, arguments[1], TEXT)
    )
    return Shift(body.type, node.span, name, zone, body)


# With the number of arguments; None is two or more.
FUNCTIONS: dict[str, tuple[Function, int | None]] = {
    **{name: (_plain, len(takes)) for name, (takes, _) in _SIGNATURES.items()},
    **dict.fromkeys(("round", "round_down", "round_up"), (_of_one_unit, 2)),
    **dict.fromkeys(("min", "max"), (_of_one_unit, None)),
    **dict.fromkeys(("given", "extent"), (_about_a_name, 1)),
    **dict.fromkeys(("in_zone", "same_hour"), (_elsewhere, 2)),
    "abs": (_of_one_unit, 1),
    "sqrt": (_root, 1),
    "member": (_member, 2),
}


_LIKE_DECIMAL_PLACES = frozenset("23456789")


def _call(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    name, arguments = node.children[0].text, node.children[1:]
    if name not in FUNCTIONS:
        advice = (
            say("write its range, as in sum(x[p] for p in list)")
            if name in REDUCERS
            else suggestion(name, [*FUNCTIONS, *REDUCERS])
        )
        raise refusal("unknown-name", say("{name}(…) is not a function", name=name), node.children[0].span, hint=advice)
    function, count = FUNCTIONS[name]
    if name.startswith("round") and len(arguments) == 2 and arguments[1].text in _LIKE_DECIMAL_PLACES:
        message = say("{name} takes the step to round to, not a number of decimals", name=name)
        advice = say("for two decimals write a hundredth, with its unit; for multiples of 5, round(x / 5, 1) × 5")
        raise refusal("number", message, arguments[1].span, hint=advice)
    if len(arguments) != (count or max(2, len(arguments))):
        message = say(
            "{name} takes {wanted} in brackets, not {found}", name=name, wanted=count or "2+", found=len(arguments)
        )
        raise refusal(
            "index",
            message,
            node.span,
            hint=say("put a space after a comma that separates; a comma between digits is part of the number"),
        )
    return function(formulas, node, name, arguments, hint)


def _total(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    name, body_node, *loop_nodes = node.children
    reducer = name.text
    if reducer not in REDUCERS:
        raise refusal(
            "unknown-name", say("{name}(…) takes no range", name=reducer), name.span, hint=suggestion(reducer, REDUCERS)
        )
    loops, inner = lower_loops(formulas, loop_nodes)
    if reducer in ("any", "all"):
        body = inner.expect(body_node, BOOLEAN)
    elif reducer == "list":
        body = inner.lower(body_node, Type("member", of=hint.of) if hint and hint.of else None)
        if body.type.kind != "member":
            raise refusal("type", say("list(…) gathers members of a list"), body_node.span)
        return Reduce(Type("list", of=body.type.of), node.span, reducer, loops, body)
    else:
        body = inner.lower(body_node, hint)
        if reducer != "only" and (body.type != DATE or reducer not in ("min", "max")):
            inner.require_number(body)
    return Reduce(body.type, node.span, reducer, loops, body)


def lower_loops(formulas: Formulas, nodes: list[Node]) -> tuple[tuple[Loop, ...], Formulas]:
    """The loops, and the formulas inside them."""
    loops = []
    for node in nodes:
        over, *rest = node.children
        if over.kind == "over_time":
            period = formulas.expect(over.children[1], PERIOD) if over.children[1:] else None
            loop = Loop(over.children[0].text, (), period)
        else:
            names = tuple(name.text for name in over.children[:-1])
            source, types = _members_of(formulas, over.children[-1])
            if len(types) != len(set(names)) or len(names) != len(types) or set(names) & set(RESERVED_NAMES):
                raise refusal(
                    "index", say("this range needs {count} new names before 'in'", count=len(types)), over.span
                )
            loop, formulas = Loop(None, names, source), formulas.binding(dict(zip(names, types, strict=True)))
        for part in rest:
            if part.kind == "top":
                loop = loop._replace(
                    top=formulas.expect(part.children[0], NUMBER), by=formulas.number(part.children[1])
                )
            else:
                loop = loop._replace(condition=formulas.expect(part, BOOLEAN))
        loops.append(loop)
    return tuple(loops), formulas


def _members_of(formulas: Formulas, node: Node) -> tuple[Expr, list[Type]]:
    if node.kind == "name" and formulas.variables.get(node.text, NUMBER).kind != "list":
        definition = formulas.definition(node)
        if definition.indexes and definition.kind in ("input", "parameter"):
            types = [index.type for index in definition.indexes]
            if all(kind.of for kind in types):
                return Read(Type("keys"), node.span, definition.key, (), "keys"), types
        formulas = replace(formulas, variables={})
    members = _list(formulas, node)
    return members, [Type("member", of=members.type.of)]


def _list(formulas: Formulas, node: Node) -> Expr:
    members = formulas.lower(node)
    if members.type.kind != "list":
        found = formulas.scope.describe(members.type)
        raise refusal(
            "type", say("expected {expected}, but found {found}", expected=say("a list"), found=found), node.span
        )
    return members


FORMS: dict[str, Lowering] = OPERATORS | {"call": _call, "total": _total}
