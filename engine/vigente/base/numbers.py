"""Exact numbers in and out of text."""

import re
from fractions import Fraction

from vigente.base import limits
from vigente.base.problems import Span, refusal
from vigente.base.text import say

SHOWN_DECIMALS = 12
# The marks for thousands and for decimals.
NUMBER_STYLES = {"es": (".", ","), "en": (",", ".")}
# A figure in either style. A space before three digits separates thousands.
FIGURE = r"[-+−–]?\s?[0-9](?:[0-9.,]| (?=[0-9]{3}(?![0-9])))*"
_PATTERNS = {
    style: re.compile(rf"([-+−–]?)\s?(\d+|[1-9]\d{{0,2}}(?:[{thousands} ]\d{{3}})+)(?:[{decimal}](\d+))?", re.ASCII)
    for style, (thousands, decimal) in NUMBER_STYLES.items()
}


def number_or_none(text: str, style: str) -> Fraction | None:
    match = _PATTERNS[style].fullmatch(text)
    if not match:
        return None
    sign, whole, decimals = match[1], re.sub("[., ]", "", match[2]), match[3] or ""
    value = Fraction(int(whole + decimals), 10 ** len(decimals))
    return -value if sign not in ("", "+") else value


def parse_number(text: str, style: str, place: Span | None = None) -> Fraction:
    limits.DIGITS.check(len(text), place)
    value = number_or_none(text, style)
    if value is not None:
        return value
    swapped = text.translate(str.maketrans(".,", ",."))
    thousands, decimal = NUMBER_STYLES[style]
    hint = None
    if number_or_none(swapped, style) is not None:
        hint = say(
            "here '{decimal}' marks decimals and '{thousands}' marks thousands: write {swapped}",
            decimal=decimal,
            thousands=thousands,
            swapped=swapped,
        )
    raise refusal(
        "number", say("{text} is not a number under 'numbers: {style}'", text=text, style=style), place, hint=hint
    )


def round_half_away(value: Fraction, step: Fraction) -> Fraction:
    steps = (2 * abs(value) / step + 1) // 2
    return step * (steps if value >= 0 else -steps)


def decimals_of(value: Fraction) -> int | None:
    """How many decimals write the value exactly; None if no number of them does."""
    rest, counts = value.denominator, []
    for prime in (2, 5):
        counts.append(0)
        while rest % prime == 0:
            rest //= prime
            counts[-1] += 1
    return max(counts) if rest == 1 else None


def decimal_string(value: Fraction, at_least: int = 0, at_most: int | None = None) -> str:
    """Exact where the decimals end (and are no more than `at_most`); otherwise rounded."""
    needed = decimals_of(value)
    places = SHOWN_DECIMALS if needed is None else needed
    places = max(at_least, places if at_most is None else min(places, at_most))
    scaled = int(round_half_away(value * 10**places, Fraction(1)))
    limits.SHOWN_BITS.check(scaled.bit_length())
    digits = str(abs(scaled)).rjust(places + 1, "0")
    point = len(digits) - places
    return ("-" if scaled < 0 else "") + digits[:point] + ("." + digits[point:] if places else "")


def localised(decimal: str, lang: str) -> str:
    """A decimal string with the language's decimal mark. Thousands are not grouped: no figure can be misread."""
    return decimal.replace(".", NUMBER_STYLES.get(lang, NUMBER_STYLES["en"])[1])
