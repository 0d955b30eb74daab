"""Limits on what Vigente reads and does. docs/limits.md states them for users."""

from typing import NamedTuple

from vigente.base.problems import Span, VigenteError, refusal
from vigente.base.text import Text, say


class Limit(NamedTuple):
    most: int
    of_what: Text

    def refusal(self, place: Span | None = None) -> VigenteError:
        return refusal("limit", say("past the limit of {most} {what}", most=self.most, what=self.of_what), place)

    def check(self, amount: int, place: Span | None = None) -> None:
        if amount > self.most:
            raise self.refusal(place)


TEXT_FILE_BYTES = Limit(4 * 2**20, say("bytes in a rule file or a case"))
NESTING = Limit(60, say("levels of nesting"))
YAML_NODES = Limit(500_000, say("values in a YAML document, with its aliases unfolded"))
DIGITS = Limit(60, say("digits in a number"))
EXPONENT = Limit(40, say("in an exponent"))
RESULT_BITS = Limit(200_000, say("bits in a computed number"))
TABLE_CELLS = Limit(50_000, say("cells in a table"))
PERIOD_DAYS = Limit(7_400, say("days in a period"))
EVALUATION_STEPS = Limit(10_000_000, say("steps in one evaluation"))
