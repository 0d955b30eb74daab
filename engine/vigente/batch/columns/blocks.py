"""Computes lanes for their rows, a block at a time, so that what lies between input and result stays in the cache."""

import operator
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from vigente.batch.columns.lanes import (
    Array,
    Block,
    Keyed,
    Lanes,
    Rows,
    Space,
    divide_unsigned,
    dtype_of,
    ends,
    in_blocks,
    storage_for,
)
from vigente.batch.threads import side_by_side

_TAKE_AN_OUTPUT = (np.add, np.subtract, np.multiply, np.right_shift, divide_unsigned)
_SAFE_IN_32_BITS = (*_TAKE_AN_OUTPUT, np.minimum, np.maximum, operator.lt, operator.le, operator.eq)
# Neighbouring blocks go to one thread, so that two seldom wait for the same page of fresh memory.
_BLOCKS_IN_A_TURN = 2


class Instruction(NamedTuple):
    """Fills a register from others, or with none to read, from the block."""

    function: Callable[..., Any]
    reads: tuple[int, ...]
    register: int


class Kernel:
    """The instructions for some lanes. What they have in common is computed once."""

    def __init__(self, space: Space, wanted: Sequence[Lanes]) -> None:
        self.space = space
        self.constants: list[Any] = []
        self.instructions: list[Instruction] = []
        self.known: dict[Any, int] = {}
        # The registers that hold 32 bits, and those whose array was made for them.
        self.narrow: set[int] = set()
        self.scratch: set[int] = set()
        self.registers: dict[Lanes, int] = {}
        for step in _in_order(wanted):
            if type(step) is Rows:
                self.registers[step] = self.lowered(step)
        self.gives: dict[int, list[int]] = {}
        for position, lanes in enumerate(wanted):
            self.gives.setdefault(self.operand(lanes, self.registers.get(lanes) in self.narrow), []).append(position)
        last_use = {at: register for _, reads, register in self.instructions for at in (*reads, register)}
        self.spent: dict[int, list[int]] = {}
        for at, register in last_use.items():
            self.spent.setdefault(register, []).append(at)
        self.instructions = list(map(self.in_place, self.instructions))

    def lowered(self, step: Rows) -> int:
        if step.array is not None:
            return self.emitted(step, partial(_slice_of, step.array), narrow=step.array.dtype == np.int32)
        if not step.arguments:
            return self.emitted(step, step.function)
        narrow = (
            step.function in _SAFE_IN_32_BITS
            and any(self.registers.get(given) in self.narrow for given in step.arguments)
            and all(storage_for(*ends(value)) is np.int32 for value in (step, *step.arguments))
        )
        reads = [self.operand(given, narrow) for given in step.arguments]
        return self.emitted((step.function, *reads), step.function, *reads, narrow=narrow and not step.boolean)

    def operand(self, value: Any, narrow: bool) -> int:
        """The register that has the value in that width."""
        if type(value) is Keyed:
            array = _narrowed(value.array) if narrow else value.array
            same = value if array.dtype.hasobject else (array.dtype, array.tobytes())
            return self.emitted(same, partial(self.space.spread, array), narrow=narrow)
        if type(value) is not Rows:
            self.constants.append(value)
            return self.known.setdefault((type(value), value), len(self.constants) - 1)
        if ((at := self.registers[value]) in self.narrow) == narrow:
            return at
        convert = _narrowed if narrow else widened
        return self.emitted((convert, at), convert, at, narrow=narrow)

    def emitted(self, same: Hashable, function: Callable[..., Any], *reads: int, narrow: bool = False) -> int:
        if same not in self.known:
            self.known[same] = register = len(self.constants)
            self.constants.append(None)
            self.instructions.append(Instruction(function, reads, register))
            if narrow:
                self.narrow.add(register)
            if function in (widened, _narrowed, *_TAKE_AN_OUTPUT):
                self.scratch.add(register)
        return self.known[same]

    def in_place(self, instruction: Instruction) -> Instruction:
        """Writes over an argument that nothing else will read, which is in the cache already."""
        function, reads, register = instruction
        if function in _TAKE_AN_OUTPUT:
            for at in reads:
                if at in self.scratch and at in self.spent.get(register, ()):
                    return Instruction(function, (*reads, at), register)
        return instruction

    def run(self, block: Block) -> Iterator[tuple[int, Array]]:
        """Each of the wanted, with its position. It may be written over once the next is asked for."""
        held, gives, spent = self.constants.copy(), self.gives, self.spent
        for function, reads, register in self.instructions:
            held[register] = function(*map(held.__getitem__, reads)) if reads else function(block)
            for position in gives.get(register, ()):
                yield position, held[register]
            for at in spent.get(register, ()):
                held[at] = None

    def deliver(self, receive: Callable[[int, Block, Array], None]) -> None:
        """For every block of the space. `receive` is called from several threads."""

        def run(blocks: list[Block]) -> None:
            for block in blocks:
                for position, part in self.run(block):
                    receive(position, block, part)

        blocks = list(self.space.blocks())
        turns = [blocks[start : start + _BLOCKS_IN_A_TURN] for start in range(0, len(blocks), _BLOCKS_IN_A_TURN)]
        list(side_by_side(run, turns) if len(turns) > 1 else map(run, turns))


def _in_order(wanted: Sequence[Lanes]) -> list[Any]:
    order: dict[Any, None] = {}
    pending: list[Any] = list(reversed(wanted))
    while pending:
        top = pending[-1]
        needed = top.arguments if type(top) is Rows else ()
        waiting = [argument for argument in needed if isinstance(argument, Lanes) and argument not in order]
        if waiting:
            pending += reversed(waiting)
        else:
            order[pending.pop()] = None
    return list(order)


def widened(array: Array) -> Array:
    return array.astype(np.int64) if array.dtype == np.int32 else array


def _narrowed(array: Array) -> Array:
    return array.astype(np.int32)


def _slice_of(array: Array, block: Block) -> Array:
    return array[block.rows]


def computed(node: Rows, blocks: Iterator[Block]) -> Iterator[tuple[Block, Array]]:
    kernel = Kernel(node.space, [node])
    return ((block, widened(part)) for block in blocks for _, part in kernel.run(block))


def _filled(space: Space, wanted: Sequence[Lanes], kinds: Sequence[Any]) -> list[Array]:
    """If long integers turn out not to be needed, they are not used."""
    arrays = [np.empty(space.rows, np.int64 if kind is object else kind) for kind in kinds]
    long: list[tuple[int, Block, Array]] = []

    def receive(position: int, block: Block, part: Array) -> None:
        if kinds[position] is object and part.dtype.hasobject:
            long.append((position, block, part))
        else:
            arrays[position][block.rows] = part

    Kernel(space, wanted).deliver(receive)
    for position, block, part in long:
        arrays[position] = arrays[position].astype(object, copy=False)
        arrays[position][block.rows] = part
    return arrays


def row_array(space: Space, value: Any) -> Array:
    """The value of every row. The array may be shared: do not write to it."""
    if type(value) is Rows:
        if value.array is None:
            steps = [step for step in _in_order([value]) if type(step) is Rows and step.array is None]
            wanted = [step for step in steps if step.kept or step is value]
            kinds = [bool if step.boolean else storage_for(step.low, step.high) for step in wanted]
            for step, array in zip(wanted, _filled(space, wanted, kinds), strict=True):
                step.array, step.arguments = array, ()
        assert value.array is not None
        return value.array
    if type(value) is not Keyed:
        return np.full(space.rows, value, dtype_of(value))
    if value.by_row is not None:
        return value.by_row
    [array] = _filled(space, [value], [dtype_of(value)])
    value.by_row = array if value.boolean else None
    return array


def at_rows(space: Space, value: Any, rows: Array) -> Array:
    """The values of some rows, without computing the others."""
    if type(value) is Keyed:
        return space.spread(value.array, Block(rows))
    if type(value) is not Rows or not len(rows):
        return np.full(len(rows), ends(value)[0], dtype_of(value))
    return np.concatenate([part for _, part in computed(value, (Block(rows[some]) for some in in_blocks(len(rows))))])
