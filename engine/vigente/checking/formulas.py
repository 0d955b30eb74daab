"""Checks the names, types and units of a formula and lowers it to the core."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial

from vigente.base.days import written_date
from vigente.base.problems import Label, VigenteError, refusal
from vigente.base.text import Text, say, suggestion
from vigente.base.units import DAY, HOUR, MONTH, NO_UNIT, YEAR
from vigente.checking.literals import BOOLEANS, quantity
from vigente.checking.scope import Scope
from vigente.core.expressions import Const, Expr, Now, Read, Var, walk
from vigente.core.program import BILL_KINDS, Definition
from vigente.core.types import BOOLEAN, CLOCK, DATE, NUMBER, PERIOD, TEXT, Type
from vigente.syntax.tree import Node

CALENDAR_WORDS = {
    "today": DATE,
    "period": PERIOD,
    "days": Type("number", DAY),
    "hours": Type("number", HOUR),
    "days_in_year": Type("number", DAY.times(YEAR.raised(-1))),
    "days_in_month": Type("number", DAY.times(MONTH.raised(-1))),
    "year_number": NUMBER,
    "month_number": NUMBER,
    "day_number": NUMBER,
    "weekday": NUMBER,
    "clock": CLOCK,
}
RESERVED_NAMES = (*CALENDAR_WORDS, *BOOLEANS, "subtotal")

Lowering = Callable[["Formulas", Node, Type | None], Expr]


@dataclass
class Formulas:
    """`forms` lowers each compound form. `subtotal` is that word's type, where it may be used."""

    scope: Scope
    forms: dict[str, Lowering]
    variables: dict[str, Type] = field(default_factory=dict)
    subtotal: Type | None = None

    def binding(self, variables: dict[str, Type]) -> "Formulas":
        return replace(self, variables=self.variables | variables)

    def lower(self, node: Node, hint: Type | None = None) -> Expr:
        """`hint` settles what a member, a zero or `unknown` is. It is not enforced."""
        match node.kind:
            case "QUANTITY":
                return self.quantity(node, hint)
            case "DATE":
                return Const(DATE, node.span, written_date(node.text, node.span))
            case "STRING":
                return (
                    self.member(node.words, node, hint)
                    if hint and hint.kind == "member"
                    else Const(TEXT, node.span, node.words)
                )
            case "name":
                return self.name(node, hint)
            case "indexed":
                return self.read(self.definition(node.children[0]), node, node.children[1:])
            case "bracketed":
                return self.lower(node.children[0], hint)
        return self.forms[node.kind](self, node, hint)

    def expect(self, node: Node, wanted: Type, because: Label | None = None) -> Expr:
        expr = self.lower(node, wanted)
        if not expr.type.fits(wanted):
            describe = self.scope.describe
            message = say(
                "expected {expected}, but found {found}", expected=describe(wanted), found=describe(expr.type)
            )
            raise self.mismatch(message, expr.type, wanted, Label(node.span), *self.origins(expr), because)
        return expr

    def number(self, node: Node, hint: Type | None = None) -> Expr:
        return self.require_number(self.lower(node, hint if hint and hint.kind == "number" else None))

    def require_number(self, expr: Expr) -> Expr:
        if expr.type.kind != "number":
            found = self.scope.describe(expr.type)
            raise refusal(
                "type", say("expected {expected}, but found {found}", expected=say("a number"), found=found), expr.span
            )
        return expr

    def each(self, *steps: Callable[[], Expr]) -> list[Expr]:
        """Runs every step, so that a mistake in one operand does not hide a mistake in the next."""
        done, errors = [], []
        for step in steps:
            try:
                done.append(step())
            except VigenteError as error:
                errors.append(error)
        if errors:
            raise VigenteError(found for error in errors for found in error.problems)
        return done

    def alike(self, nodes: tuple[Node, ...], hint: Type | None = None) -> list[Expr]:
        """Operands that should share a type. One that has its own settles it for those that have none."""
        leader = next((node for node in nodes if not self.needs_hint(node)), None)
        leader = leader or next((node for node in nodes if node.text != "0" and node.kind != "unknown"), nodes[0])
        try:
            first = self.lower(leader, hint)
        except VigenteError as error:
            for node in (node for node in nodes if node is not leader and not self.needs_hint(node)):
                with self.scope.catalogue.reporting():
                    self.lower(node, hint)
            raise error
        return self.each(
            *(partial(self.lower, node, first.type) if node is not leader else lambda: first for node in nodes)
        )

    def needs_hint(self, node: Node) -> bool:
        if node.kind == "name":
            return not (
                node.text in self.variables or node.text in RESERVED_NAMES or self.scope.find(node.text, node.span)
            )
        if node.kind in ("bracketed", "choice"):
            return all(map(self.needs_hint, node.children[-2:]))
        return node.kind in ("QUANTITY", "STRING", "listing", "unknown")

    def mismatch(self, message: Text, found: Type, wanted: Type, *labels: Label | None) -> VigenteError:
        if not found.kind == wanted.kind == "number":
            return refusal("type", message, *labels)
        apart = {dimension for dimension, _ in found.unit.times(wanted.unit.raised(-1)).dimensions}
        hint = None
        timed = all(any(f"[{named.name}]" in apart for named, _ in kind.unit.powers) for kind in (found, wanted))
        if timed and apart <= {"[hour]", "[day]", "[month]", "[year]"}:
            hint = say("hours, days, months and years do not convert by themselves: use days_in_year or 12 month/year")
        elif len([label for label in labels if label and label.message]) > 1:
            hint = say("compare the unit declared for each name with the one that the text means")
        return refusal("unit", message, *labels, hint=hint)

    def origins(self, expr: Expr) -> list[Label]:
        """The declared unit of each name in a formula: the mistake is usually in one of them."""
        reads = {read.key: read for read in walk(expr) if isinstance(read, Read) and read.mode == "value"}
        numbers = [read for read in reads.values() if read.type.unit.dimensions or read is expr]
        return [self.scope.declared_as(self.scope.catalogue.definitions[read.key], read.span) for read in numbers[:4]]

    def quantity(self, node: Node, hint: Type | None) -> Expr:
        if hint and hint.kind == "member":
            return self.member(node.text, node, hint)
        for word in re.findall(r"[/·*](\w+)", node.text):
            if word in self.variables or word in CALENDAR_WORDS or self.scope.find(word, node.span):
                message = say("{word} could be part of the unit or a name", word=word)
                raise refusal("syntax", message, node.span, hint=say("put spaces around the operator if it is a name"))
        figure, unit = quantity(self.scope, node.span)
        if unit is None and figure == 0 and hint and hint.kind == "number":
            return Const(hint, node.span, Fraction(0))
        # A bare 1 is the whole, as in 1 - rate. Any other bare figure beside a percentage has lost its sign.
        if unit is None and figure != 1 and hint and not hint.unit.dimensions and hint.unit.factor != 1:
            sign = hint.unit.spelt()
            message = say(
                "{figure} here would mean {meant}",
                figure=node.text,
                meant=f"{node.text} × {1 / hint.unit.factor} {sign}",
            )
            raise refusal(
                "unit",
                message,
                node.span,
                hint=say("write it with its unit: {figure} {unit}", figure=node.text, unit=sign),
            )
        return Const(Type("number", unit or NO_UNIT), node.span, figure * (unit or NO_UNIT).factor)

    def member(self, word: str, node: Node, kind: Type) -> Expr:
        return Const(kind, node.span, self.scope.member(word, kind.of, node.span))

    def name(self, node: Node, hint: Type | None) -> Expr:
        word = node.text
        if word in self.variables:
            return Var(self.variables[word], node.span, word)
        definition = self.scope.find(word, node.span)
        members = self.scope.catalogue.vocabularies[hint.of] if hint and hint.kind == "member" else None
        if hint and members and members.find(word) and not (definition and definition.type.fits(hint)):
            return self.member(word, node, hint)
        if word in BOOLEANS:
            return Const(BOOLEAN, node.span, BOOLEANS[word])
        if word in CALENDAR_WORDS:
            return Now(CALENDAR_WORDS[word], node.span, word)
        if word == "subtotal":
            if self.subtotal is None:
                raise refusal(
                    "type", say("subtotal can be used only in a line, or in an example with a calculation"), node.span
                )
            return Now(self.subtotal, node.span, word)
        if definition is None and hint and members and not suggestion(word, self.scope.visible_names()):
            return self.member(word, node, hint)
        if definition is None and hint is None:
            lists = [key for key, known in self.scope.catalogue.vocabularies.items() if word in known.members]
            lists = [
                key for key in lists if self.scope.find(key.partition(":")[2]) is self.scope.catalogue.definitions[key]
            ]
            if len(lists) == 1:
                return self.member(word, node, Type("member", of=lists[0]))
        return self.read(self.definition(node, members.members if members else ()), node, ())

    def definition(self, node: Node, members: tuple[str, ...] = ()) -> Definition:
        return self.scope.resolve(node, (*self.variables, *RESERVED_NAMES, *members))

    def read(self, definition: Definition, node: Node, arguments: tuple[Node, ...]) -> Read:
        indexes = definition.indexes
        if len(arguments) != len(indexes) and (arguments or definition.kind not in BILL_KINDS):
            written = f"{definition.name}[{', '.join(index.name for index in indexes)}]" if indexes else definition.name
            message = say(
                "{name} takes {wanted} in brackets, not {found}",
                name=definition.name,
                wanted=len(indexes),
                found=len(arguments),
            )
            raise refusal("index", message, node.span, hint=say("it is declared as {written}", written=written))
        steps = (
            partial(self.expect, argument, index.type) for argument, index in zip(arguments, indexes, strict=False)
        )
        return Read(definition.type, node.span, definition.key, tuple(self.each(*steps)))
