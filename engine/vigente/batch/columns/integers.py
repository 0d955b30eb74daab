"""Arithmetic and logic on plain values and lanes alike."""

import operator
from collections.abc import Callable
from functools import partial, reduce
from math import gcd, isqrt, lcm
from typing import Any, cast

import numpy as np

from vigente.batch.columns.blocks import row_array
from vigente.batch.columns.lanes import (
    LARGEST,
    Array,
    Keyed,
    Lanes,
    Rows,
    applied,
    by_row,
    divide_unsigned,
    ends,
    fits,
    keyed,
    storage_for,
)


class Linear(Lanes):
    """Σ rows × coefficient + constant. The coefficients differ at most by key, so they are folded before any row is."""

    __slots__ = ("constant", "lowered", "terms")

    def __init__(self, terms: dict[Rows, Any], constant: Any) -> None:
        self.terms, self.constant, self.boolean = terms, constant, False
        self.lowered: Any = None
        self.low, self.high = ends(constant)
        for rows, coefficient in terms.items():
            low, high = _product_ends(rows, coefficient)
            self.low, self.high = self.low + low, self.high + high


def is_by_row(value: Any) -> bool:
    return type(value) is Rows or type(value) is Linear


def same(one: Any, other: Any) -> bool:
    """Surely equal in every lane."""
    if type(one) is Keyed and type(other) is Keyed:
        return one is other or (ends(one) == ends(other) and bool((one.array == other.array).all()))
    return one is other or (not isinstance(one, Lanes) and not isinstance(other, Lanes) and one == other)


def _is(value: Any, number: int) -> bool:
    return type(value) is int and value == number


def _parts(value: Any) -> tuple[dict[Rows, Any], Any]:
    if type(value) is Linear:
        return value.terms, value.constant
    return ({value: 1}, 0) if type(value) is Rows else ({}, value)


def _linear(terms: dict[Rows, Any], constant: Any) -> Any:
    terms = {rows: coefficient for rows, coefficient in terms.items() if not _is(coefficient, 0)}
    return Linear(terms, constant) if terms else constant


def _each_coefficient(value: Any, change: Callable[[Any], Any]) -> Any:
    terms, constant = _parts(value)
    changed = {coefficient: change(coefficient) for coefficient in {*terms.values(), constant}}
    return _linear({rows: changed[coefficient] for rows, coefficient in terms.items()}, changed[constant])


def plain(value: Any) -> Any:
    """In a form that can be computed. Terms with one coefficient are added before they are multiplied."""
    if type(value) is not Linear:
        return value
    if value.lowered is None:
        groups: list[list[Any]] = []
        for rows, coefficient in value.terms.items():
            group = next((group for group in groups if same(group[0], coefficient)), None)
            if group is None:
                groups.append([coefficient, rows])
            else:
                group[1] = _add(group[1], rows)
        value.lowered = _add(reduce(_add, (_multiply(*group) for group in groups)), value.constant)
    return value.lowered


def settled(value: Any) -> Any:
    """Computed now and kept, with its true bounds."""
    value = plain(value)
    return by_row(value.space, row_array(value.space, value)) if type(value) is Rows else value


def kept(value: Any) -> Any:
    """For a value that is read again and again. It is computed now only if its bounds need tightening."""
    value = plain(value)
    if type(value) is not Rows or storage_for(*ends(value)) is not np.int32:
        return settled(value)
    value.kept = True
    return value


def _product_ends(one: Any, other: Any) -> tuple[int, int]:
    products = [mine * theirs for mine in ends(one) for theirs in ends(other)]
    return min(products), max(products)


def _add(one: Any, other: Any) -> Any:
    if _is(one, 0) or _is(other, 0):
        return other if _is(one, 0) else one
    (low, high), (least, most) = ends(one), ends(other)
    return applied(np.add, low + least, high + most, one, other)


def _multiply(one: Any, other: Any) -> Any:
    if _is(one, 1) or _is(other, 1):
        return other if _is(one, 1) else one
    return applied(np.multiply, *_product_ends(one, other), one, other)


def add(one: Any, other: Any) -> Any:
    if not (is_by_row(one) or is_by_row(other)) or _is(one, 0) or _is(other, 0):
        return _add(one, other)
    (terms, constant), (more, further) = _parts(one), _parts(other)
    return _linear(terms | {rows: _add(terms.get(rows, 0), more[rows]) for rows in more}, _add(constant, further))


def subtract(one: Any, other: Any) -> Any:
    if is_by_row(one) or is_by_row(other):
        return add(one, multiply(other, -1))
    (low, high), (least, most) = ends(one), ends(other)
    return applied(np.subtract, low - most, high - least, one, other)


def multiply(one: Any, other: Any) -> Any:
    if _is(one, 1) or _is(other, 1):
        return _multiply(one, other)
    if is_by_row(one) == is_by_row(other):
        return _multiply(plain(one), plain(other))
    rows, factor = (one, other) if is_by_row(one) else (other, one)
    return _each_coefficient(rows, lambda coefficient: _multiply(coefficient, factor))


def floor_divide(dividend: Any, divisor: Any) -> Any:
    """The divisor is above zero."""
    if _is(divisor, 1):
        return dividend
    if type(divisor) is Keyed and is_by_row(dividend) and (quotient := _by_shifting(dividend, divisor)) is not None:
        return quotient
    dividend, divisor = plain(dividend), plain(divisor)
    quotients = [end // max(by, 1) for end in ends(dividend) for by in ends(divisor)]
    unsigned = (
        type(dividend) is Rows and type(divisor) is int and dividend.low >= 0 and fits(0, max(dividend.high, divisor))
    )
    return applied(divide_unsigned if unsigned else np.floor_divide, min(quotients), max(quotients), dividend, divisor)


def _by_shifting(dividend: Any, divisor: Keyed) -> Any:
    """⌊Σ rows × coefficient / divisor⌋ with no division by row, which is slow. None if 64 bits do not allow it.

    Each coefficient / divisor is rounded up to a multiple of 2^-bits. With no row below zero, that raises the sum
    by less than (Σ rows + 1) / 2^bits ≤ 1 / divisor, which cannot take it to the next whole number.
    """
    terms, constant = _parts(dividend)
    bits = ((sum(rows.high for rows in terms) + 1) * divisor.high).bit_length()
    largest = max(abs(end) for coefficient in (*terms.values(), constant) for end in ends(coefficient))
    if divisor.low < 1 or any(rows.low < 0 for rows in terms):
        return None
    if not fits(0, max(largest, (largest // divisor.low + 2) << bits)):
        return None
    scaled = _each_coefficient(
        dividend, lambda part: applied(partial(_in_parts, bits), -LARGEST, LARGEST, part, divisor)
    )
    if not fits(*ends(scaled)):
        return None
    return applied(np.right_shift, ends(scaled)[0] >> bits, ends(scaled)[1] >> bits, plain(scaled), bits)


def _in_parts(bits: int, dividends: Any, divisors: Array) -> Array:
    """⌈dividend × 2^bits / divisor⌉, by long division."""
    room = LARGEST.bit_length() - int(divisors.max()).bit_length()
    quotients, rests = np.divmod(dividends, divisors)
    for done in range(0, bits, room):
        shift = min(room, bits - done)
        digits, rests = np.divmod(rests << shift, divisors)
        quotients = (quotients << shift) + digits
    found: Array = quotients + (rests > 0)
    return found


def remainder(dividend: Any, divisor: int) -> Any:
    dividend = plain(dividend)
    return (
        applied(np.remainder, 0, divisor - 1, dividend, divisor) if isinstance(dividend, Lanes) else dividend % divisor
    )


def rank(ordered: Array, value: Any) -> Any:
    """How many entries lie below the value."""
    value = plain(value)
    low, high = (int(ordered.searchsorted(min(max(end, -LARGEST), LARGEST))) for end in ends(value))
    return applied(ordered.searchsorted, low, high, value)


def has_factor(value: Any, factor: Keyed) -> bool:
    """Plain to see, as in a total shared out by days over all its days."""
    terms, constant = _parts(value)
    return all(_is(part, 0) or same(part, factor) for part in (*terms.values(), constant))


def cancelled(numerator: Any, denominator: Any) -> tuple[Any, Any]:
    """Without the factors that they share key by key."""
    if is_by_row(denominator) or _is(denominator, 1):
        return numerator, denominator
    terms, constant = _parts(numerator)
    common = denominator
    for coefficient in dict.fromkeys((*terms.values(), constant)):
        if isinstance(common, Lanes) or isinstance(coefficient, Lanes):
            common = common if _is(coefficient, 0) else applied(np.gcd, 0, ends(common)[1], common, coefficient)
        else:
            common = gcd(common, coefficient)
        if _is(common, 1):
            return numerator, denominator
    return _each_coefficient(numerator, lambda part: floor_divide(part, common)), floor_divide(denominator, common)


def common_multiple(one: Any, other: Any) -> Any:
    """For values above zero that differ at most by key."""
    if isinstance(one, Lanes) or isinstance(other, Lanes):
        return applied(np.lcm, 0, ends(one)[1] * ends(other)[1], one, other)
    return lcm(one, other)


def floor_root(value: Any) -> Any:
    value = plain(value)
    low, high = ends(value)
    return applied(_roots, isqrt(max(low, 0)), isqrt(max(high, 0)), value)


def _roots(array: Array) -> Array:
    array = np.maximum(array, 0)
    if array.dtype.hasobject or array.max() > LARGEST // 2:
        return np.array(list(map(isqrt, array.tolist())), array.dtype)
    # A float's root is within one of the true one, which integers then settle.
    roots: Array = np.sqrt(array).astype(np.int64)
    roots -= roots * roots > array
    roots += (roots + 1) * (roots + 1) <= array
    return roots


def least(one: Any, other: Any) -> Any:
    one, other = plain(one), plain(other)
    (low, high), (bottom, top) = ends(one), ends(other)
    if high <= bottom or top <= low:
        return one if high <= bottom else other
    return applied(np.minimum, min(low, bottom), min(high, top), one, other)


def greatest(one: Any, other: Any) -> Any:
    one, other = plain(one), plain(other)
    (low, high), (bottom, top) = ends(one), ends(other)
    if high <= bottom or top <= low:
        return other if high <= bottom else one
    return applied(np.maximum, max(low, bottom), max(high, top), one, other)


def less(one: Any, other: Any) -> Any:
    (low, high), (bottom, top) = ends(one), ends(other)
    if high < bottom or low >= top or one is other:
        return high < bottom
    return _compared(operator.lt, one, other)


def at_most(one: Any, other: Any) -> Any:
    (low, high), (bottom, top) = ends(one), ends(other)
    if high <= bottom or low > top or one is other:
        return low <= top
    return _compared(operator.le, one, other)


def equal(one: Any, other: Any) -> Any:
    (low, high), (bottom, top) = ends(one), ends(other)
    if high < bottom or low > top or one is other:
        return one is other
    return _compared(operator.eq, one, other)


def _compared(comparison: Callable[[Any, Any], Any], one: Any, other: Any) -> Any:
    one, other = plain(one), plain(other)
    if isinstance(one, Lanes) or isinstance(other, Lanes):
        return applied(comparison, 0, 1, one, other, boolean=True)
    return comparison(one, other)


def between(low: Any, value: Any, high: Any) -> Any:
    above = at_most(low, value)
    return above is not False and both(above, at_most(value, high))


def both(one: Any, other: Any) -> Any:
    if one is False or other is True or one is other:
        return one
    return other if one is True or other is False else applied(np.logical_and, 0, 1, one, other, boolean=True)


def either(one: Any, other: Any) -> Any:
    if one is True or other is False or one is other:
        return one
    return other if one is False or other is True else applied(np.logical_or, 0, 1, one, other, boolean=True)


def opposite(truth: Any) -> Any:
    return applied(np.logical_not, 0, 1, truth, boolean=True) if isinstance(truth, Lanes) else not truth


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    if not isinstance(condition, Lanes) or same(then, otherwise):
        return otherwise if condition is False else then
    (terms, constant), (others, fallback) = _parts(then), _parts(otherwise)
    if type(condition) is Keyed and (terms or others) and (not terms or not others or terms.keys() == others.keys()):
        pairs = {rows: (terms.get(rows, 0), others.get(rows, 0)) for rows in terms | others}
        chosen = {pair: where(condition, *pair) for pair in {*pairs.values(), (constant, fallback)}}
        return _linear({rows: chosen[pair] for rows, pair in pairs.items()}, chosen[constant, fallback])
    then, otherwise = plain(then), plain(otherwise)
    (low, high), (bottom, top) = ends(then), ends(otherwise)
    return applied(np.where, min(low, bottom), max(high, top), condition, then, otherwise)


def counted(truth: Any) -> Any:
    return where(truth, 1, 0)


def looked_up(table: Array, position: Any, bounds: tuple[int, int] | None = None) -> Any:
    """A position outside the table reads its nearer end. `bounds` spares a pass over a long table."""
    position = plain(position)
    if not isinstance(position, Lanes):
        return table.item(min(max(position, 0), len(table) - 1))
    if not isinstance(position, Rows):
        return keyed(table.take(cast(Keyed, position).array, mode="clip"))
    low, high = bounds or (int(table.min()), int(table.max()))
    boolean = table.dtype == bool
    if low == high:
        return bool(low) if boolean else low
    kind = bool if boolean else np.int64 if fits(low, high) else object
    return Rows(
        position.space, low, high, lambda at: table.take(at, mode="clip").astype(kind, copy=False), (position,), boolean
    )


def exact_array(numbers: list[int]) -> Array:
    return np.array(numbers, np.int64 if not numbers or fits(min(numbers), max(numbers)) else object)


def running_total(array: Array) -> Array:
    """Entry n is the sum of the first n."""
    small = array.dtype == bool or not len(array) or fits(int(array.min()) * len(array), int(array.max()) * len(array))
    totals = np.zeros(len(array) + 1, np.int64 if small else object)
    np.cumsum(array.astype(totals.dtype, copy=False), out=totals[1:])
    return totals
