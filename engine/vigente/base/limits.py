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
FORMULA_DEPTH = Limit(100, say("levels of operators and brackets in a formula"))
RULE_DEPTH = Limit(60, say("rules that read one another in a chain"))
YAML_NODES = Limit(500_000, say("values in a YAML document, with its aliases unfolded"))
DIGITS = Limit(60, say("digits in a number"))
EXPONENT = Limit(40, say("in an exponent"))
RESULT_BITS = Limit(200_000, say("bits in a computed number"))
SHOWN_BITS = Limit(10_000, say("bits in a number that is written out"))
UNIT_DEFINITION = Limit(200, say("characters in the definition of a unit"))
TABLE_CELLS = Limit(50_000, say("cells in a table"))
TABLE_BANDS = Limit(2_000, say("cells in a table of bands"))
COMPARED_CELLS = Limit(500_000, say("cells of one name that are compared or shown"))
INLINE_VALUES = Limit(200_000, say("values in a series written in a case"))
PERIOD_DAYS = Limit(7_400, say("days in a period"))
EVALUATION_STEPS = Limit(10_000_000, say("steps in one evaluation"))
SERIES_FILE_BYTES = Limit(64 * 2**20, say("bytes in a meter or price file"))
REQUEST_BYTES = Limit(64 * 2**20, say("bytes in a request to the workbench, with its uploads"))
UNPACKED_BYTES = Limit(256 * 2**20, say("bytes in a folder or an archive, once unpacked"))
ARCHIVE_MEMBERS = Limit(5_000, say("files in a folder or an archive"))
ARCHIVE_NESTING = Limit(3, say("archives inside one another"))
SERIES_ROWS = Limit(1_000_000, say("rows in the files of one input"))
SERIES_CELLS = Limit(12_000_000, say("cells in the files of one input"))
WORKBOOK_MEMORY = Limit(2 * 2**30, say("bytes of memory to open a workbook"))
WORKBOOK_SECONDS = Limit(120, say("seconds to open the workbooks of one input"))
