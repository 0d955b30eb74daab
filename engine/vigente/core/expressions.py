"""Formulas after checking. Two are equal when they mean the same: places and display units do not count."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from vigente.base.problems import Span
from vigente.core.types import Type


@dataclass(slots=True)
class Expr:
    type: Type = field(compare=False)
    span: Span = field(compare=False, repr=False)


@dataclass(slots=True)
class Const(Expr):
    value: Any


@dataclass(slots=True)
class Var(Expr):
    name: str


@dataclass(slots=True)
class Read(Expr):
    """What `mode` asks of a definition: its value, whether it is given, its keys, or its extent."""

    key: str
    arguments: tuple[Expr, ...] = ()
    mode: str = "value"


@dataclass(slots=True)
class Now(Expr):
    """A word of the calendar, or `subtotal`."""

    word: str


@dataclass(slots=True)
class Call(Expr):
    """A pure operation of core/operations.py. All its arguments are evaluated."""

    operation: str
    arguments: tuple[Expr, ...]


@dataclass(slots=True)
class If(Expr):
    condition: Expr
    then: Expr
    otherwise: Expr


@dataclass(slots=True)
class Shift(Expr):
    """`body` read at another time: on, during, in_zone or same_hour."""

    mode: str
    to: Expr
    body: Expr


@dataclass(slots=True)
class Unknown(Expr):
    reason: str


class Loop(NamedTuple):
    """Over a list or a table's keys (`step` is None), or over the steps of a period (default: the present range)."""

    step: str | None
    variables: tuple[str, ...]
    source: Expr | None
    top: Expr | None = None
    by: Expr | None = None
    condition: Expr | None = None

    @property
    def parts(self) -> tuple[Expr, ...]:
        return tuple(part for part in (self.source, self.top, self.by, self.condition) if part is not None)


@dataclass(slots=True)
class Reduce(Expr):
    reducer: str
    loops: tuple[Loop, ...]
    body: Expr


def children(expr: Expr) -> tuple[Expr, ...]:
    match expr:
        case Read() | Call():
            return expr.arguments
        case If():
            return expr.condition, expr.then, expr.otherwise
        case Shift():
            return expr.to, expr.body
        case Reduce():
            return *(part for loop in expr.loops for part in loop.parts), expr.body
    return ()


def walk(*roots: Expr) -> Iterator[Expr]:
    pending = list(reversed(roots))
    while pending:
        expr = pending.pop()
        yield expr
        pending += reversed(children(expr))
