"""Numbers and dates in a case. A spelling that could mean two things is settled by the rest of the case, or refused."""

import re
from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from vigente.base import limits
from vigente.base.days import iso_date
from vigente.base.numbers import FIGURE, NUMBER_STYLES, number_or_none, parse_number
from vigente.base.problems import Span, VigenteError, refusal
from vigente.base.text import say

DATE_ORDERS = ("day-first", "month-first")
# Nobody writes thousandths of these, so the point in `4.600 W` is not taken for a decimal point.
_WHOLE_UNITS = ("W", "Wh")
_QUANTITY = re.compile(rf"({FIGURE})(?:[eE]([-+]?[0-9]+))?\s*((?:[^\d\s.,:+-].*)?)", re.DOTALL)
_YEAR_LAST = re.compile(r"([0-9]{1,2})[-–/.]([0-9]{1,2})[-–/.]([0-9]{4}|[0-9]{2})(?: 0?0:00(?::00)?)?")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})(?:[ T]00:00(?::00)?)?")


class Spelling(NamedTuple):
    """`numbers` and `dates` are what the case states. The two sets are what its unambiguous values show."""

    numbers: str | None = None
    dates: str | None = None
    number_styles: frozenset[str] = frozenset()
    date_orders: frozenset[str] = frozenset()

    def seeing(self, texts: Iterable[str]) -> "Spelling":
        styles, orders = set(), set()
        for text in texts:
            if written := _YEAR_LAST.fullmatch(text):
                orders |= {order for order, part in zip(DATE_ORDERS, written.groups(), strict=False) if int(part) > 12}
            elif (written := _QUANTITY.fullmatch(text)) and len(written[1]) <= limits.DIGITS.most:
                readings = _readings(written[1])
                styles |= set(readings) if len(readings) == 1 else set()
        return self._replace(number_styles=frozenset(styles), date_orders=frozenset(orders))

    def number(self, text: str, place: Span | None) -> Fraction:
        figure, unit = self.quantity(text, place)
        if unit:
            raise refusal("number", say("{text} is not a number", text=text), place)
        return figure

    def quantity(self, text: str, place: Span | None) -> tuple[Fraction, str]:
        """The figure, and its unit as written."""
        written = _QUANTITY.fullmatch(text)
        if not written:
            raise refusal("number", say("{text} is not a number", text=text), place)
        limits.DIGITS.check(len(written[1]) + len(written[2] or ""), place)
        exponent = int(written[2] or 0)
        limits.EXPONENT.check(abs(exponent), place)
        return self.figure(written[1], place, written[3]) * Fraction(10) ** exponent, written[3]

    def figure(self, text: str, place: Span | None, unit: str = "") -> Fraction:
        if self.numbers:
            return parse_number(text, self.numbers, place)
        readings = _readings(text)
        if not readings:
            raise refusal("number", say("{text} is not a number", text=text), place)
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        # A point is a decimal point, as in YAML, unless the case writes decimal commas; a comma needs that evidence.
        if "." in text and "es" not in self.number_styles and unit not in _WHOLE_UNITS:
            return readings["en"]
        if "," in text and self.number_styles == {"es"}:
            return readings["es"]
        hint = say("add 'numbers: es' (decimal comma) or 'numbers: en' (decimal point) to the case")
        raise refusal("ambiguous", say("{text} could have decimals or be thousands", text=text), place, hint=hint)

    def date(self, text: str, place: Span | None) -> date:
        if written := _YEAR_FIRST.fullmatch(text):
            year, month, day = written.groups()
        elif written := _YEAR_LAST.fullmatch(text):
            day, month, year = written.groups()
            year = year if len(year) == 4 else f"20{year}"
            if int(day) != int(month) and self.date_order(text, place) == "month-first":
                day, month = month, day
        else:
            from vigente.readers.dates import day_of

            found = None if text.isdigit() else day_of(text)
            return found.day_first if found and found.fixed and found.day_first else iso_date(text, place)
        try:
            return iso_date(f"{year}-{month:0>2}-{day:0>2}", place)
        except VigenteError:
            raise refusal("date", say("{text} is not a date", text=text), place) from None

    def date_order(self, text: str, place: Span | None) -> str:
        if self.dates or len(self.date_orders) == 1:
            return self.dates or next(iter(self.date_orders))
        hint = say("write it as YYYY-MM-DD, or add 'dates: day-first' or 'dates: month-first' to the case")
        raise refusal("ambiguous", say("{text} could have the day or the month first", text=text), place, hint=hint)


def _readings(text: str) -> dict[str, Fraction]:
    return {style: value for style in NUMBER_STYLES if (value := number_or_none(text, style)) is not None}
