"""The result of a calculation, as the public API gives it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

from vigente.base.text import Text

if TYPE_CHECKING:
    from vigente.evaluate.run import Outcome
    from vigente.report.explanation import Explanation


class Cited(NamedTuple):
    """A provision, and the provision that gave it its wording: itself, unless it was amended."""

    norm: str
    provision: str
    by_norm: str
    by_provision: str


@dataclass(frozen=True)
class Line:
    """`first` and `last` are billed days, both included. `working` is the product behind the amount."""

    name: str
    index: tuple[str, ...]
    first: date
    last: date
    amount: Decimal
    label: Text
    group: Text
    working: Text
    sources: tuple[Cited, ...]


@dataclass(frozen=True)
class Value:
    """A quantity that the calculation shows. One whose decimals never end is rounded to twelve."""

    name: str
    index: tuple[str, ...]
    value: Decimal
    unit: str
    label: Text
    shown: Text
    sources: tuple[Cited, ...]


@dataclass(frozen=True)
class Fact:
    """What the calculation shows that is not a quantity: a yes or no, a date, a member of a list."""

    name: str
    index: tuple[str, ...]
    value: bool | str
    label: Text
    shown: Text
    sources: tuple[Cited, ...]


class Caveat(NamedTuple):
    code: str
    message: Text


class Difference(NamedTuple):
    """A figure or a fact under `expect` that the law does not give. A fact has no unit."""

    name: str
    expected: Decimal | bool | str
    computed: Decimal | bool | str
    unit: str


@dataclass(frozen=True)
class Result:
    """`total` and `unit` are None for a calculation that has no lines."""

    calculate: str
    day: date
    known_on: date | None
    total: Decimal | None
    unit: str | None
    lines: tuple[Line, ...]
    values: tuple[Value, ...]
    facts: tuple[Fact, ...]
    warnings: tuple[Caveat, ...]
    differences: tuple[Difference, ...]
    _outcome: "Outcome" = field(repr=False, compare=False)

    def amount(self, name: str) -> Decimal:
        """The sum of the lines of that name: zero if the calculation can have such lines but this bill has none."""
        program, entries = self._outcome.evaluator.program, self._outcome.calculation.entries
        if not any(entry.action == "add" and program.definitions[entry.read.key].name == name for entry in entries):
            raise KeyError(name)
        return sum((line.amount for line in self.lines if line.name == name), Decimal(0))

    def to_json(self, lang: str | None = None) -> dict[str, Any]:
        from vigente.report.as_json import result_json

        return result_json(self, self._language(lang))

    def to_text(self, lang: str | None = None) -> str:
        from vigente.report.as_text import result_text

        return result_text(self, self._language(lang))

    def to_html(self, lang: str | None = None) -> str:
        from vigente.report.as_html import result_html

        return result_html(self, self._language(lang))

    def explain(self, name: str | None = None, lang: str | None = None) -> "list[Explanation]":
        """How each figure of that name was reached (`peaje_potencia`, `Te[1, P1]`); with no name, the whole result."""
        from vigente.report.explanation import explain

        return explain(self._outcome, name, self._language(lang))

    def _language(self, lang: str | None) -> str:
        return lang or self._outcome.evaluator.program.manifest.language
