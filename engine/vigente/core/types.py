"""Types, and the values that are not Python's own.

A number is a Fraction in base units; a member is its first spelling; a list is a tuple of members; a period is a
Period; times of day are a tuple of (first minute, minute after the last).
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from vigente.base.problems import Span, VigenteError, refusal
from vigente.base.spelling import folded
from vigente.base.text import say
from vigente.base.units import NO_UNIT, Unit


class Type(NamedTuple):
    """`kind` is number, boolean, date, period, text, times, clock, member or list; `of` is its list's key."""

    kind: str
    unit: Unit = NO_UNIT
    of: str = ""

    def fits(self, other: "Type") -> bool:
        return self.kind == other.kind and self.of == other.of and self.unit.dimensions == other.unit.dimensions


NUMBER, BOOLEAN, DATE, PERIOD, TEXT, TIMES, CLOCK = map(
    Type, ("number", "boolean", "date", "period", "text", "times", "clock")
)


class Vocabulary(NamedTuple):
    """Every member that a list ever has, in order, and their spellings."""

    members: tuple[str, ...]
    by_spelling: Mapping[str, str]

    def find(self, word: str) -> str | None:
        return self.by_spelling.get(folded(word))


class Band(NamedTuple):
    """A range of quantities or dates that keys a table's row. None is an open end."""

    low: Any
    low_included: bool
    high: Any
    high_included: bool

    def holds(self, value: Any) -> bool:
        above = self.low is None or (value >= self.low if self.low_included else value > self.low)
        return above and (self.high is None or (value <= self.high if self.high_included else value < self.high))

    def lies_below(self, other: "Band") -> bool:
        if self.high is None or other.low is None:
            return False
        return bool(
            self.high < other.low or (self.high == other.low and not (self.high_included and other.low_included))
        )

    def overlaps(self, other: "Band") -> bool:
        return not (self.lies_below(other) or other.lies_below(self))


def not_a_member(word: str, of: str, vocabulary: Vocabulary, place: Span | None) -> VigenteError:
    message = say("{word} is not one of {list}", word=word or "''", list=of.partition(":")[2])
    return refusal(
        "unknown-member", message, place, hint=say("they are: {members}", members=", ".join(vocabulary.members))
    )
