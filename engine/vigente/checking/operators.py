"""Types and units of the operators."""

from fractions import Fraction
from functools import partial

from vigente.base import limits
from vigente.base.problems import Label, VigenteError, refusal
from vigente.base.text import Text, say
from vigente.base.units import DAY, MONTH, YEAR
from vigente.checking.formulas import Formulas, Lowering
from vigente.core.expressions import Call, Const, Expr, If, Shift, Unknown
from vigente.core.types import BOOLEAN, CLOCK, DATE, PERIOD, Type
from vigente.syntax.tree import Node

_DATE_STEPS = {DAY.dimensions: "add_days", MONTH.dimensions: "add_months", YEAR.dimensions: "add_years"}
_SIGNS = {"<=": "≤", ">=": "≥", "!=": "≠"}


def clash(formulas: Formulas, message: Text, left: Expr, right: Expr) -> VigenteError:
    labels = [label for side in (left, right) for label in formulas.origins(side) or [Label(side.span)]]
    return formulas.mismatch(message, left.type, right.type, *labels)


def require_alike(formulas: Formulas, operands: list[Expr]) -> None:
    first, describe = operands[0], formulas.scope.describe
    for other in operands[1:]:
        if not other.type.fits(first.type):
            message = say("cannot compare {left} and {right}", left=describe(first.type), right=describe(other.type))
            raise clash(formulas, message, first, other)


def _additive(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    left, right = formulas.alike(node.children[::2], hint if hint and hint.kind == "number" else None)
    adding, describe = node.children[1].kind == "PLUS", formulas.scope.describe
    if left.type.kind == "number" and left.type.fits(right.type):
        # 1 + 21 % is a plain number, whichever comes first.
        kind = left.type if left.type.unit.dimensions or right.type.unit.powers else right.type
        return Call(kind, node.span, "add" if adding else "subtract", (left, right))
    if left.type == DATE and right.type.kind == "number" and right.type.unit.dimensions in _DATE_STEPS:
        step = right if adding else Call(right.type, right.span, "negate", (right,))
        return Call(DATE, node.span, _DATE_STEPS[right.type.unit.dimensions], (left, step))
    if left.type == right.type == DATE and not adding:
        return Call(Type("number", DAY), node.span, "days_between", (left, right))
    names = {"left": describe(left.type), "right": describe(right.type)}
    message = (
        say("cannot add {left} and {right}", **names) if adding else say("cannot subtract {right} from {left}", **names)
    )
    raise clash(formulas, message, left, right)


def _multiplicative(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    left, right = formulas.each(*(partial(formulas.number, side) for side in node.children[::2]))
    dividing = node.children[1].kind == "DIVIDED"
    unit = left.type.unit.times(right.type.unit.raised(-1 if dividing else 1))
    return Call(Type("number", unit), node.span, "divide" if dividing else "multiply", (left, right))


def _negative(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    operand = formulas.number(node.children[1], hint)
    if isinstance(operand, Const):
        return Const(operand.type, node.span, -operand.value)
    return Call(operand.type, node.span, "negate", (operand,))


def _raised(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    base, written = formulas.number(node.children[0]), node.children[1].text
    limits.DIGITS.check(len(written), node.span)
    exponent = {"²": 2, "³": 3}.get(written) or int(written[1:])
    limits.EXPONENT.check(exponent, node.span)
    power = Const(Type("number"), node.children[1].span, Fraction(exponent))
    return Call(Type("number", base.type.unit.raised(exponent)), node.span, "power", (base, power))


def _compare(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    operands = formulas.alike(node.children[::2])
    require_alike(formulas, operands)
    sign, kind = _SIGNS.get(node.children[1].text, node.children[1].text), operands[0].type
    if sign in "=≠" and kind.kind == "list":
        same = Call(BOOLEAN, node.span, "same_members", tuple(operands))
        return same if sign == "=" else Call(BOOLEAN, node.span, "not", (same,))
    if sign not in "=≠" and kind.kind == "member":
        members = Const(Type("list", of=kind.of), node.span, formulas.scope.catalogue.vocabularies[kind.of].members)
        operands = [Call(Type("number"), side.span, "position", (members, side)) for side in operands]
    elif sign not in "=≠" and kind.kind not in ("number", "date"):
        raise refusal("type", say("{type} has no order", type=formulas.scope.describe(kind)), node.span)
    return Call(BOOLEAN, node.span, sign, tuple(operands))


def _within(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    element_node, whole_node = node.children
    if formulas.needs_hint(whole_node):
        element = formulas.lower(element_node)
        whole = formulas.lower(whole_node, Type("list", of=element.type.of) if element.type.of else None)
    else:
        whole = formulas.lower(whole_node)
    tests = {
        "list": ("in_list", Type("member", of=whole.type.of)),
        "period": ("in_period", DATE),
        "times": ("in_times", CLOCK),
    }
    if whole.type.kind not in tests:
        raise refusal("type", say("'in' needs a list, a period or times of day after it"), whole_node.span)
    operation, kind = tests[whole.type.kind]
    test = Call(BOOLEAN, node.span, operation, (formulas.expect(element_node, kind), whole))
    return test if node.kind == "within" else Call(BOOLEAN, node.span, "not", (test,))


def _logical(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    operands = formulas.each(*(partial(formulas.expect, side, BOOLEAN) for side in node.children))
    if node.kind == "negated":
        return Call(BOOLEAN, node.span, "not", tuple(operands))
    settled = Const(BOOLEAN, node.span, node.kind == "either")
    branches = (settled, operands[1]) if settled.value else (operands[1], settled)
    return If(BOOLEAN, node.span, operands[0], *branches)


def _choice(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    branches: list[Expr] = []

    def lower_branches() -> Expr:
        branches.extend(formulas.alike(node.children[1:], hint))
        return branches[0]

    condition, _ = formulas.each(partial(formulas.expect, node.children[0], BOOLEAN), lower_branches)
    then, otherwise = branches
    if not then.type.fits(otherwise.type):
        describe = formulas.scope.describe
        message = say(
            "one branch gives {left} and the other {right}", left=describe(then.type), right=describe(otherwise.type)
        )
        raise clash(formulas, message, then, otherwise)
    return If(then.type, node.span, condition, then, otherwise)


def _span(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    ends = formulas.each(*(partial(formulas.expect, end, DATE) for end in node.children))
    return Call(PERIOD, node.span, "period", tuple(ends))


def _shift(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    mode = node.children[1].text
    body, to = formulas.each(
        partial(formulas.lower, node.children[0], hint),
        partial(formulas.expect, node.children[2], DATE if mode == "on" else PERIOD),
    )
    return Shift(body.type, node.span, mode, to, body)


def _listing(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    of = hint.of if hint and hint.kind == "list" else formulas.lower(node.children[0]).type.of if node.children else ""
    if not of:
        raise refusal("type", say("braces hold members of a list, and it is not clear of which"), node.span)
    members = formulas.each(*(partial(formulas.expect, member, Type("member", of=of)) for member in node.children))
    return Call(Type("list", of=of), node.span, "list", tuple(members))


def _unknown(formulas: Formulas, node: Node, hint: Type | None) -> Expr:
    if hint is None:
        raise refusal("type", say("'unknown' stands for a whole formula or a branch of 'if'"), node.span)
    return Unknown(hint, node.span, node.children[0].words)


OPERATORS: dict[str, Lowering] = {
    "additive": _additive,
    "multiplicative": _multiplicative,
    "negative": _negative,
    "raised": _raised,
    "compare": _compare,
    "within": _within,
    "outside": _within,
    "either": _logical,
    "both": _logical,
    "negated": _logical,
    "choice": _choice,
    "span": _span,
    "shift": _shift,
    "listing": _listing,
    "unknown": _unknown,
}
