"""A case with its inputs typed, and the options under which it is evaluated."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from typing import Any, NamedTuple

from vigente.base.days import Period
from vigente.base.problems import Span
from vigente.core.program import Key


class Supplied(NamedTuple):
    """What a case gives for an input on some days: a value, or a SeriesSource, for each index; `()` if it has none."""

    days: Period
    values: Mapping[Key, Any]
    span: Span | None = None


class Expectation(NamedTuple):
    """A printed figure, as written: `unit` is None where it has none. `fact` stands for one that is no quantity."""

    name: str
    members: tuple[str, ...]
    figure: Fraction
    unit: str | None
    span: Span | None
    fact: Any = None


class Case(NamedTuple):
    """`inputs` is keyed by definition. `day` stands in where the calculation names none."""

    calculation: str
    inputs: Mapping[str, tuple[Supplied, ...]]
    day: date | None = None
    expectations: tuple[Expectation, ...] = ()
    tolerance: Expectation | None = None


class Options(NamedTuple):
    today: date
    known_on: date | None = None
    assume_unchanged: bool = False
    accept_unverified: bool = False
