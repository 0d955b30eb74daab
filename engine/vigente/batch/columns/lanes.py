"""Integers and truths that differ from lane to lane, and how they are computed.

Each carries bounds. Where those do not fit 64 bits the values themselves are looked at, and if they too might
overflow, the arrays hold Python's own integers.
"""

import operator
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
BLOCK_ROWS = 2**14
LARGEST = 2**63 - 1
MOST_BITS = 4000
_SAFE_IN_32_BITS = (np.add, np.subtract, np.multiply, np.minimum, np.maximum, operator.lt, operator.le, operator.eq)


class Unsupported(Exception):
    """Columns cannot do this. The lanes that asked for it are evaluated one by one."""


class Block(NamedTuple):
    """Rows computed together. Where a row is a slot of a supply, they are `length` slots of each of `supplies`."""

    rows: slice | Array
    supplies: Any = None
    length: int = 1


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
        return (Block(slice(start, start + BLOCK_ROWS)) for start in range(0, self.rows, BLOCK_ROWS))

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
    """One value for each row: `array`, or else `function` of its arguments. With no arguments, of the block."""

    __slots__ = ("arguments", "array", "function", "space")

    def __init__(
        self, space: Space, low: int, high: int, function: Any, arguments: Sequence[Any] = (), boolean: bool = False
    ) -> None:
        self.space, self.low, self.high, self.boolean = space, low, high, boolean
        self.function, self.arguments = function, arguments
        self.array: Array | None = None


def ends(value: Any) -> tuple[int, int]:
    return (value.low, value.high) if isinstance(value, Lanes) else (value, value)


def fits(low: int, high: int) -> bool:
    return low >= -LARGEST and high <= LARGEST


def storage_for(low: int, high: int) -> Any:
    """For keeping whole columns, where fresh memory costs more than arithmetic."""
    return np.int32 if max(-low, high) < 2**31 else np.int64 if fits(low, high) else object


def _widened(array: Array) -> Array:
    return array.astype(np.int64) if array.dtype == np.int32 else array


def keyed(array: Array) -> Any:
    """A plain value if every key has the same."""
    if array.dtype == bool:
        count = np.count_nonzero(array)
        return Keyed(array, 0, 1, True) if 0 < count < len(array) else bool(count)
    low, high = int(array.min()), int(array.max())
    if low == high:
        return low
    return Keyed(array.astype(np.int64 if fits(low, high) else object, copy=False), low, high)


def by_row(space: Space, array: Array) -> Any:
    """A plain value if every row has the same."""
    low, high, boolean = int(array.min()), int(array.max()), array.dtype == bool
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


def _in_order(node: Rows) -> list[Any]:
    order: dict[Any, None] = {}
    pending: list[Any] = [node]
    while pending:
        top = pending[-1]
        needed = top.arguments if type(top) is Rows else ()
        waiting = [argument for argument in needed if isinstance(argument, Lanes) and argument not in order]
        if waiting:
            pending += reversed(waiting)
        else:
            order[pending.pop()] = None
    return list(order)


def _stays_in_32_bits(step: Rows) -> bool:
    return step.function in _SAFE_IN_32_BITS and all(
        storage_for(*ends(value)) is np.int32 for value in (step, *step.arguments)
    )


def _program(node: Rows) -> Callable[[Block], Array]:
    """Computes a block. Each array is let go after its last use, so that few are in the cache at a time."""
    order = _in_order(node)
    registers = {step: number for number, step in enumerate(order)}
    constants: list[Any] = [None] * len(order)
    last_use = {a: step for step in order if type(step) is Rows for a in step.arguments if isinstance(a, Lanes)}
    instructions: list[tuple[Any, list[int], bool, list[int]]] = []
    for step in order:
        if type(step) is Keyed:
            instructions.append((partial(node.space.spread, step.array), [], False, []))
        elif not step.arguments:
            instructions.append(
                (step.function if step.array is None else partial(_slice_of, step.array), [], False, [])
            )
        else:
            read = []
            for argument in step.arguments:
                read.append(registers[argument] if isinstance(argument, Lanes) else len(constants))
                constants += [] if isinstance(argument, Lanes) else [argument]
            spent = [registers[a] for a in step.arguments if isinstance(a, Lanes) and last_use[a] is step]
            instructions.append((step.function, read, not _stays_in_32_bits(step), spent))

    def run(block: Block) -> Array:
        held = constants.copy()
        for number, (function, read, widen, spent) in enumerate(instructions):
            arguments = [_widened(held[at]) if widen and at < len(order) else held[at] for at in read]
            held[number] = function(*arguments) if read else function(block)
            for at in spent:
                held[at] = None
        found: Array = held[len(order) - 1]
        return found

    return run


def _slice_of(array: Array, block: Block) -> Array:
    return array[block.rows]


def computed(node: Rows, blocks: Iterator[Block]) -> Iterator[tuple[Block, Array]]:
    run = _program(node)
    return ((block, _widened(run(block))) for block in blocks)


def dtype_of(value: Any) -> Any:
    if type(value) is bool or (isinstance(value, Lanes) and value.boolean):
        return bool
    return np.int64 if fits(*ends(value)) else object


def filled(space: Space, value: Any, kind: Any) -> Array:
    """A new array with the value of every row. If long integers turn out not to be needed, they are not used."""
    if not isinstance(value, Lanes):
        return np.full(space.rows, value, kind)
    node = value if isinstance(value, Rows) else Rows(space, value.low, value.high, lambda part: part, (value,))
    array = np.empty(space.rows, np.int64 if kind is object else kind)
    run = _program(node)
    for block in space.blocks():
        part = run(block)
        if kind is object and part.dtype.hasobject:
            array = array.astype(object, copy=False)
        array[block.rows] = part
    return array


def row_array(space: Space, value: Any) -> Array:
    """The value of every row. The array may be shared: do not write to it."""
    if type(value) is Rows:
        if value.array is None:
            value.array = filled(space, value, bool if value.boolean else storage_for(value.low, value.high))
            value.arguments = ()
        return value.array
    if type(value) is not Keyed:
        return np.full(space.rows, value, dtype_of(value))
    if value.by_row is not None:
        return value.by_row
    array = filled(space, value, dtype_of(value))
    value.by_row = array if value.boolean else None
    return array


def at_rows(space: Space, value: Any, rows: Array) -> Array:
    """The values of some rows, without computing the others."""
    if type(value) is Keyed:
        return space.spread(value.array, Block(rows))
    if type(value) is not Rows or not len(rows):
        return np.full(len(rows), ends(value)[0], dtype_of(value))
    blocks = (Block(rows[start : start + BLOCK_ROWS]) for start in range(0, len(rows), BLOCK_ROWS))
    return np.concatenate([part for _, part in computed(value, blocks)])
