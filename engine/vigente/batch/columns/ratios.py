"""Exact numbers in lanes. One that is the same in every lane stays a Fraction."""

from collections.abc import Callable
from fractions import Fraction
from math import gcd, isqrt, lcm
from typing import Any, NamedTuple

from vigente.batch.columns import integers as ints
from vigente.batch.columns.lanes import LARGEST, MOST_BITS, Keyed, Lanes, Unsupported, ends

_COARSEST_ROOT, _FINEST_ROOT, _BETWEEN_ROOTS = 10, 10**12, 10**3
ZERO, ONE = Fraction(0), Fraction(1)
# Cancelling costs more than it saves, until the integers grow.
_CANCEL_ABOVE = 2**40


class Ratio(NamedTuple):
    """numerator / denominator × scale. The last two are above zero."""

    numerator: Any
    denominator: Any
    scale: Fraction


class Enclosure(NamedTuple):
    """Bounds on what a square root went into. They are equal in the lanes where it is exact."""

    low: Any
    high: Any


def bounded(number: Fraction) -> Fraction:
    if number.numerator.bit_length() + number.denominator.bit_length() > MOST_BITS:
        raise Unsupported
    return number


def ratio(numerator: Any, denominator: Any = 1, scale: Fraction = ONE) -> Any:
    if type(denominator) is Keyed and (
        max(map(abs, (*ends(numerator), denominator.high))) > _CANCEL_ABOVE or ints.has_factor(numerator, denominator)
    ):
        numerator, denominator = ints.cancelled(numerator, denominator)
    if not isinstance(denominator, Lanes) and denominator != 1:
        denominator, scale = 1, scale / denominator
    bounded(scale)
    if not isinstance(numerator, Lanes) and (numerator == 0 or not isinstance(denominator, Lanes)):
        return scale * numerator
    return Ratio(numerator, denominator, scale)


def parts(number: Any) -> Ratio:
    if type(number) is Ratio:
        return number
    sign = number.numerator
    return Ratio(1, 1, number) if sign > 0 else Ratio(-1, 1, -number) if sign else Ratio(0, 1, ONE)


def _scaled(one: Any, other: Any) -> tuple[Ratio, Ratio]:
    """With one scale."""
    mine, theirs = parts(one), parts(other)
    if ends(mine.numerator) == (0, 0) or ends(theirs.numerator) == (0, 0):
        whole = theirs if ends(mine.numerator) == (0, 0) else mine
        return whole._replace(numerator=mine.numerator), whole._replace(numerator=theirs.numerator)
    if mine.scale == theirs.scale:
        return mine, theirs
    scales = mine.scale, theirs.scale
    scale = Fraction(gcd(*(s.numerator for s in scales)), lcm(*(s.denominator for s in scales)))
    first, second = (Ratio(ints.multiply(n, int(s / scale)), d, scale) for n, d, s in (mine, theirs))
    return first, second


def _aligned(one: Any, other: Any) -> tuple[Any, Any, Any, Fraction]:
    """Both numerators over one denominator and scale."""
    (mine, below, scale), (theirs, under, _) = _scaled(one, other)
    if ints.same(below, under):
        return mine, theirs, below, scale
    if ints.is_by_row(below) or ints.is_by_row(under):
        return ints.multiply(mine, under), ints.multiply(theirs, below), ints.multiply(below, under), scale
    common = ints.common_multiple(below, under)
    mine, theirs = (ints.multiply(n, ints.floor_divide(common, d)) for n, d in ((mine, below), (theirs, under)))
    return mine, theirs, common, scale


def _combining(on_fractions: Callable[[Any, Any], Any], on_integers: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def combined(one: Any, other: Any) -> Any:
        if type(one) is Fraction and type(other) is Fraction:
            return on_fractions(one, other)
        mine, theirs, denominator, scale = _aligned(one, other)
        return ratio(on_integers(mine, theirs), denominator, scale)

    return combined


def _comparing(on_fractions: Callable[[Any, Any], Any], on_integers: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    def compared(one: Any, other: Any) -> Any:
        if type(one) is Fraction and type(other) is Fraction:
            return on_fractions(one, other)
        return on_integers(*_aligned(one, other)[:2])

    return compared


_add = _combining(Fraction.__add__, ints.add)
_least, _greatest = _combining(min, ints.least), _combining(max, ints.greatest)
less, at_most = _comparing(Fraction.__lt__, ints.less), _comparing(Fraction.__le__, ints.at_most)
equal = _comparing(Fraction.__eq__, ints.equal)


def limits_of(number: Any) -> tuple[Any, Any]:
    return (number.low, number.high) if type(number) is Enclosure else (number, number)


def _enclosed(*numbers: Any) -> bool:
    return Enclosure in map(type, numbers)


def _on_both_ends(operation: Callable[[Any, Any], Any]) -> Callable[[Any, Any], Any]:
    """For an operation that never falls as its arguments rise."""
    return lambda one, other: (
        Enclosure(*map(operation, limits_of(one), limits_of(other))) if _enclosed(one, other) else operation(one, other)
    )


add, least, greatest = _on_both_ends(_add), _on_both_ends(_least), _on_both_ends(_greatest)


def negate(number: Any) -> Any:
    if type(number) is Enclosure:
        return Enclosure(negate(number.high), negate(number.low))
    return number._replace(numerator=ints.multiply(number.numerator, -1)) if type(number) is Ratio else -number


def multiply(one: Any, other: Any) -> Any:
    if type(one) is Fraction and type(other) is Fraction:
        return bounded(one * other)
    if not _enclosed(one, other):
        (mine, below, scale), (theirs, under, factor) = parts(one), parts(other)
        return ratio(ints.multiply(mine, theirs), ints.multiply(below, under), scale * factor)
    (low, high), (bottom, top) = limits_of(one), limits_of(other)
    if less(low, ZERO) is False and less(bottom, ZERO) is False:
        return Enclosure(multiply(low, bottom), multiply(high, top))
    a, b, c, d = (multiply(mine, theirs) for mine in (low, high) for theirs in (bottom, top))
    return Enclosure(_least(_least(a, b), _least(c, d)), _greatest(_greatest(a, b), _greatest(c, d)))


def inverse(number: Any) -> Any:
    """Meaningless, but harmless, in a lane that holds zero."""
    if type(number) is Fraction and number:
        return 1 / number
    if type(number) is Enclosure:
        return Enclosure(inverse(number.high), inverse(number.low))
    numerator, denominator, scale = parts(number)
    size = ints.greatest(ints.greatest(numerator, ints.multiply(numerator, -1)), 1)
    return ratio(ints.multiply(denominator, ints.where(ints.less(numerator, 0), -1, 1)), size, 1 / scale)


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    if not isinstance(condition, Lanes) or then is otherwise:
        return otherwise if condition is False else then
    if _enclosed(then, otherwise):
        return Enclosure(*(where(condition, *pair) for pair in zip(limits_of(then), limits_of(otherwise), strict=True)))
    (mine, below, scale), (theirs, under, _) = _scaled(then, otherwise)
    return ratio(ints.where(condition, mine, theirs), ints.where(condition, below, under), scale)


def steps_in(number: Any, step: Any, rounding: str) -> Any:
    """How many whole steps, under `round`, `round_down` or `round_up`."""
    numerator, denominator, scale = parts(multiply(number, inverse(step)))
    if rounding == "round" and denominator == 1 and 0 <= ends(numerator)[0] < ends(numerator)[1]:
        # n × scale rounds to k or more if scale ≥ (2k − 1) / 2n, which the shorter scale is if and only if this one is.
        scale = _largest_up_to(scale, 2 * ends(numerator)[1])
    dividend, divisor = ints.multiply(numerator, scale.numerator), ints.multiply(denominator, scale.denominator)
    if max(map(abs, ends(dividend))) > LARGEST // 2:
        dividend, divisor = ints.cancelled(dividend, divisor)
    if ends(divisor) == (1, 1):
        return dividend
    if rounding == "round" and type(divisor) is Keyed and ends(dividend)[0] >= 0 and ends(dividend)[1] < LARGEST // 4:
        # So written, the half is the same for every key once it is divided.
        return ints.floor_divide(ints.add(ints.multiply(dividend, 2), divisor), ints.multiply(divisor, 2))
    dividend = ints.plain(dividend)
    if rounding == "round":
        half = ints.floor_divide(ints.subtract(divisor, ints.counted(ints.less(dividend, 0))), 2)
        dividend = ints.add(dividend, half)
    elif rounding == "round_up":
        dividend = ints.add(dividend, ints.subtract(divisor, 1))
    return ints.floor_divide(dividend, divisor)


def _largest_up_to(number: Fraction, most: int) -> Fraction:
    """The largest fraction that is not above the number, of those whose denominator is not above `most`."""
    nearest = number.limit_denominator(most)
    if nearest <= number:
        return nearest
    # Neighbours a/b < c/d among those fractions have b × c − a × d = 1.
    below = most - (most - pow(nearest.numerator, -1, nearest.denominator)) % nearest.denominator
    return Fraction((below * nearest.numerator - 1) // nearest.denominator, below)


def square_root(number: Any) -> Enclosure:
    """√(n / d) is √(n × d) / d. A negative lane gives zero."""
    if type(number) is Enclosure:
        return Enclosure(square_root(number.low).low, square_root(number.high).high)
    numerator, denominator, scale = parts(number)
    numerator, denominator = ints.cancelled(numerator, denominator)
    square = ints.settled(ints.greatest(ints.multiply(numerator, denominator), 0))
    factor = scale.numerator * scale.denominator
    room = isqrt(LARGEST // 2 // max(ends(square)[1] * factor, 1)) if isinstance(square, Lanes) else _FINEST_ROOT
    finer = 10 ** (len(str(max(room, _COARSEST_ROOT))) - 1)
    square = ints.settled(ints.multiply(square, factor * finer**2))
    root = ints.settled(ints.floor_root(square))
    # The true root lies between the chord to the next whole root and the tangent at this one.
    rest = ints.multiply(ints.settled(ints.subtract(square, ints.multiply(root, root))), _BETWEEN_ROOTS)
    twice = ints.greatest(ints.multiply(root, 2), 1)
    above = (
        ints.floor_divide(rest, ints.add(twice, 1)),
        ints.floor_divide(ints.add(rest, ints.subtract(twice, 1)), twice),
    )
    low, high = (ints.settled(ints.add(ints.multiply(root, _BETWEEN_ROOTS), part)) for part in above)
    unit = Fraction(1, scale.denominator * finer * _BETWEEN_ROOTS)
    return Enclosure(ratio(low, denominator, unit), ratio(high, denominator, unit))
