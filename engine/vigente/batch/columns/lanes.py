"""Integers and truths that differ from lane to lane.

Each carries bounds. Where those do not fit 64 bits the values themselves are looked at, and if they too might
overflow, the arrays hold Python's own integers.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
BLOCK_ROWS = 2**16
LARGEST = 2**63 - 1
MOST_BITS = 4000


class Unsupported(Exception):
    """Columns cannot do this. The lanes that asked for it are evaluated one by one."""


class Block(NamedTuple):
    """Rows computed together. Where a row is a slot of a supply, they are `length` slots of each of `supplies`."""

    rows: slice | Array
    supplies: Any = None
    length: int = 1


def in_blocks(rows: int) -> Iterator[slice]:
    return (slice(start, start + BLOCK_ROWS) for start in range(0, rows, BLOCK_ROWS))


class Space:
    """A set of rows, each with its key. With one key, `key_of_row` is not needed."""

    def __init__(self, rows: int, keys: int = 1, key_of_row: Any = None) -> None:
        self._rows, self.keys, self.key_of_row = rows, keys, key_of_row

    @property
    def rows(self) -> int:
        return self._rows

    @cached_property
    def rows_of_key(self) -> Array:
        return np.bincount(self.key_of_row, minlength=self.keys)

    def blocks(self) -> Iterator[Block]:
        return map(Block, in_blocks(self.rows))

    def spread(self, by_key: Array, block: Block) -> Array:
        found: Array = by_key.take(self.key_of_row[block.rows])
        return found


class Lanes:
    __slots__ = ("boolean", "high", "low")
    low: int
    high: int
    boolean: bool


class Keyed(Lanes):
    """One value for each key. Its bounds are exact."""

    __slots__ = ("array", "by_row")

    def __init__(self, array: Array, low: int, high: int, boolean: bool = False) -> None:
        self.array, self.low, self.high, self.boolean = array, low, high, boolean
        self.by_row: Array | None = None


class Rows(Lanes):
    """One value for each row: `array`, or else `function` of its arguments. With no arguments, of the block.

    One that is `kept` gets its array whenever something that reads it does.
    """

    __slots__ = ("arguments", "array", "function", "kept", "space")

    def __init__(
        self, space: Space, low: int, high: int, function: Any, arguments: Sequence[Any] = (), boolean: bool = False
    ) -> None:
        self.space, self.low, self.high, self.boolean = space, low, high, boolean
        self.function, self.arguments, self.kept = function, arguments, False
        self.array: Array | None = None


def ends(value: Any) -> tuple[int, int]:
    return (value.low, value.high) if isinstance(value, Lanes) else (value, value)


def fits(low: int, high: int) -> bool:
    return low >= -LARGEST and high <= LARGEST


def storage_for(low: int, high: int) -> Any:
    """For keeping whole columns, where fresh memory costs more than arithmetic."""
    return np.int32 if max(-low, high) < 2**31 else np.int64 if fits(low, high) else object


def keyed(array: Array) -> Any:
    """A plain value if every key has the same."""
    if array.dtype == bool:
        count = np.count_nonzero(array)
        return Keyed(array, 0, 1, True) if 0 < count < len(array) else bool(count)
    low, high = int(array.min()), int(array.max())
    if low == high:
        return low
    return Keyed(array.astype(np.int64 if fits(low, high) else object, copy=False), low, high)


def by_row(space: Space, array: Array, bounds: tuple[int, int] | None = None) -> Any:
    """A plain value if every row has the same."""
    (low, high), boolean = bounds or (int(array.min()), int(array.max())), array.dtype == bool
    if low == high:
        return bool(low) if boolean else low
    rows = Rows(space, low, high, None, boolean=boolean)
    rows.array = array if boolean or array.dtype == np.int32 else array.astype(dtype_of(rows), copy=False)
    return rows


def applied(function: Callable[..., Any], low: int, high: int, *arguments: Any, boolean: bool = False) -> Any:
    """`function` lane by lane, given the bounds of its result: at once for keys, when asked for rows."""
    if low == high:
        return bool(low) if boolean else low
    narrow = fits(low, high)
    if not (narrow and all(fits(*ends(argument)) for argument in arguments)):
        if max(-low, high).bit_length() > MOST_BITS:
            raise Unsupported
        function = partial(_without_overflow, function, bool if boolean else np.int64 if narrow else object)
    for argument in arguments:
        if type(argument) is Rows:
            return Rows(argument.space, low, high, function, arguments, boolean)
    return keyed(function(*(argument.array if type(argument) is Keyed else argument for argument in arguments)))


def _without_overflow(function: Callable[..., Any], result: Any, *arrays: Any) -> Any:
    if all(_is_short(array) for array in arrays) and _has_room(function, arrays):
        return function(*arrays)
    wide = (array if getattr(array, "dtype", None) == np.bool_ else np.asarray(array, object) for array in arrays)
    return function(*wide).astype(result, copy=False)


def _is_short(array: Any) -> bool:
    return fits(array, array) if isinstance(array, int) else not array.dtype.hasobject


def _has_room(function: Callable[..., Any], arrays: Sequence[Any]) -> bool:
    """Floats only gauge the size of a result here, with a factor of two to spare."""
    if function not in (np.add, np.subtract, np.multiply, np.lcm):
        return True
    gauge = np.multiply if function in (np.multiply, np.lcm) else np.add
    return bool(gauge(*(np.abs(np.asarray(array, float)) for array in arrays)).max() < LARGEST // 2)


def divide_unsigned(dividends: Array, divisor: int, out: Array | None = None) -> Array:
    """Twice as fast as with a sign."""
    kind = np.uint32 if dividends.itemsize == 4 else np.uint64
    found: Array = np.floor_divide(dividends.view(kind), divisor, None if out is None else out.view(kind))
    return found.view(dividends.dtype)


def dtype_of(value: Any) -> Any:
    if type(value) is bool or (isinstance(value, Lanes) and value.boolean):
        return bool
    return np.int64 if fits(*ends(value)) else object
