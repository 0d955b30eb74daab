"""Units as products of a rule set's named units. Values are held in base units, so a conversion is one factor."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import prod
from typing import NamedTuple

from vigente.base import limits
from vigente.base.problems import Span, refusal
from vigente.base.text import say, suggestion

Dimensions = tuple[tuple[str, int], ...]


class NamedUnit(NamedTuple):
    name: str
    factor: Fraction
    dimensions: Dimensions


class Unit(NamedTuple):
    powers: tuple[tuple[NamedUnit, int], ...] = ()

    @property
    def factor(self) -> Fraction:
        """The size of the unit in base units."""
        return prod((named.factor**power for named, power in self.powers if named.factor != 1), start=Fraction(1))

    @property
    def dimensions(self) -> Dimensions:
        totals: dict[str, int] = {}
        for named, power in self.powers:
            for dimension, exponent in named.dimensions:
                totals[dimension] = totals.get(dimension, 0) + exponent * power
        return tuple(sorted((dimension, exponent) for dimension, exponent in totals.items() if exponent))

    def raised(self, exponent: int) -> "Unit":
        return Unit(tuple((named, power * exponent) for named, power in self.powers if exponent))

    def times(self, other: "Unit") -> "Unit":
        """A unit in which to show a product: units of one kind cancel, and percentages disappear."""
        by_kind: dict[Dimensions, tuple[NamedUnit, int]] = {}
        for named, power in self.powers + other.powers:
            first, so_far = by_kind.get(named.dimensions, (named, 0))
            by_kind[named.dimensions] = (first, so_far + power)
        return Unit(tuple(entry for kind, entry in by_kind.items() if kind and entry[1]))

    def spelt(self, names: Mapping[str, str] | None = None) -> str:
        """Without `names`, the plain form for JSON (`EUR/kW/year`); with them, the form for people."""

        def word(named: NamedUnit, power: int) -> str:
            return (names or {}).get(named.name, named.name) + ("" if power == 1 else f"^{power}")

        above = [word(named, power) for named, power in self.powers if power > 0]
        below = [word(named, -power) for named, power in self.powers if power < 0]
        top = ("*" if names is None else "·").join(above) or ("1" if below else "")
        if names is not None and len(below) > 1:
            return f"{top}/({'·'.join(below)})"
        return "/".join([top, *below])


NO_UNIT = Unit()
HOUR, DAY, MONTH, YEAR = (
    Unit(((NamedUnit(name, Fraction(1), ((f"[{name}]", 1),)), 1),)) for name in ("hour", "day", "month", "year")
)
_PIECE = re.compile(r"(/)|([^\s/·*×()^²³]+)(?:\^(-?\d+)|([²³]))?|[\s·*×()]+")
_JOINERS = frozenset({"y", "and", "1"})


class UnitTable(NamedTuple):
    """Every spelling that a rule set accepts, and how each language shows the units."""

    by_spelling: Mapping[str, NamedUnit]
    names: Mapping[str, Mapping[str, str]]

    def parse(self, text: str, place: Span | None = None) -> Unit:
        """All that follows the first slash divides, as the law writes it: €/kW y año."""
        if text.strip() == "number":
            return NO_UNIT
        powers: dict[NamedUnit, int] = {}
        for spelling, power in _factors(text, place):
            if spelling not in self.by_spelling:
                hint = suggestion(spelling, self.by_spelling) or say("a rule set declares its units in ruleset.yaml")
                raise refusal("unknown-unit", say("unknown unit {unit}", unit=spelling), place, hint=hint)
            named = self.by_spelling[spelling]
            powers[named] = powers.get(named, 0) + power
            limits.EXPONENT.check(abs(powers[named]), place)
        return Unit(tuple((named, power) for named, power in powers.items() if power))

    def show(self, unit: Unit, lang: str) -> str:
        return unit.spelt(self.names.get(lang, {}))


def _factors(text: str, place: Span | None) -> Iterable[tuple[str, int]]:
    unreadable = refusal("unknown-unit", say("cannot read the unit {unit}", unit=text.strip()), place)
    # Inside brackets after a slash, a second slash would multiply: refuse it rather than guess.
    if _PIECE.sub("", text) or text.count("(") != text.count(")") or re.search(r"/\s*(\([^)]*/|/|$)", text):
        raise unreadable
    sign = 1
    for slash, word, exponent, superscript in _PIECE.findall(text):
        limits.DIGITS.check(len(exponent), place)
        if slash:
            sign = -1
        elif word and word not in _JOINERS:
            yield word, sign * int(exponent or {"²": 2, "³": 3}.get(superscript, 1))
