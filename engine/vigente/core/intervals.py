"""Irrational roots as bounds that hold the true value, so that whatever is decided from them is certain."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import isqrt
from typing import Any


class Undecided(Exception):
    """The bounds are too wide to round or compare: evaluate again with more digits."""


class Interval:
    __slots__ = ("high", "low")

    def __init__(self, low: Fraction, high: Fraction) -> None:
        self.low, self.high = low, high

    def __add__(self, other: Any) -> Any:
        low, high = bounds(other)
        return Interval(self.low + low, self.high + high)

    def __neg__(self) -> Any:
        return Interval(-self.high, -self.low)

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __mul__(self, other: Any) -> Any:
        products = [mine * theirs for mine in (self.low, self.high) for theirs in bounds(other)]
        return Interval(min(products), max(products)) if any(products) else Fraction(0)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: Any) -> Any:
        if self.low <= 0 <= self.high:
            raise Undecided
        return Interval(1 / self.high, 1 / self.low) * other

    def __abs__(self) -> Any:
        return -self if self < 0 else self

    def __lt__(self, other: Any) -> bool:
        low, high = bounds(other)
        if self.high < low or self.low > high:
            return self.high < low
        raise Undecided

    def __gt__(self, other: Any) -> bool:
        return not self < other

    # Bounds that touch are undecided, so an answer means that the two differ.
    __le__ = __lt__
    __ge__ = __gt__

    def __eq__(self, other: object) -> bool:
        return self is other or (self < other and self > other)

    def __hash__(self) -> int:
        return hash((self.low, self.high))


def bounds(value: Any) -> tuple[Fraction, Fraction]:
    return (value.low, value.high) if isinstance(value, Interval) else (value, value)


def midpoint(value: Any) -> Fraction:
    low, high = bounds(value)
    return (low + high) / 2


def extreme(choose: Callable[..., Any], values: Sequence[Any]) -> Any:
    """The least or the greatest. Equal roots can never be told apart, but either has these bounds."""
    try:
        return choose(values)
    except Undecided:
        lows, highs = zip(*map(bounds, values), strict=True)
        return Interval(choose(lows), choose(highs))


def decided(rounding: Callable[[Fraction], Fraction], value: Any) -> Fraction:
    if not isinstance(value, Interval):
        return rounding(value)
    low, high = rounding(value.low), rounding(value.high)
    if low != high:
        raise Undecided
    return low


def square_root(value: Any, digits: int) -> Fraction | Interval:
    if value < 0:
        raise ValueError("negative")
    low, high = bounds(value)
    root = Fraction(isqrt(low.numerator), isqrt(low.denominator))
    if low == high == root * root:
        return root
    scale = 10**digits
    return Interval(Fraction(isqrt(low * scale**2 // 1), scale), Fraction(isqrt(high * scale**2 // 1) + 1, scale))
