"""What governs each cell of a name on a day: an ordinary wording, under any exceptions."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise, product
from math import prod
from typing import Any, NamedTuple

from vigente.base import limits
from vigente.base.days import ONE_DAY
from vigente.core.expressions import Const
from vigente.core.program import BILL_KINDS, Definition, Key, Wording
from vigente.core.types import Band
from vigente.diff.law import Law
from vigente.evaluate.precedence import Held
from vigente.law.versions import prevails

# In a key, stands for every member or quantity.
ANY = None


class Layer(NamedTuple):
    """`value` is None for a formula. `over` holds the layers that this one prevails over."""

    held: Held
    value: Any
    over: tuple[Held, ...]

    @property
    def wording(self) -> Wording:
        return self.held.wording


class Stack(NamedTuple):
    exceptions: tuple[Layer, ...] = ()
    base: Layer | None = None

    @property
    def layers(self) -> tuple[Layer, ...]:
        return (*self.exceptions, self.base) if self.base else self.exceptions


def cells_of(sides: Sequence[tuple[Law, Definition, Sequence[Held]]]) -> list[Key]:
    """Keys fine enough that each wording of each side covers the whole of a key or none of it."""
    wordings = [held.wording for _, _, helds in sides for held in helds]
    indexes = sides[0][1].indexes
    if not any(wording.cells is not None or any(wording.fixed) for wording in wordings):
        return [(ANY,) * len(indexes)]
    written = [key for wording in wordings for key in wording.cells or ()]
    axes: list[list[Any]] = []
    for position, index in enumerate(indexes):
        if index.type.of:
            lists = (law.program.vocabularies[known.indexes[position].type.of] for law, known, _ in sides)
            axes.append(list(dict.fromkeys(member for found in lists for member in found.members)))
        else:
            axes.append(_pieces(key[position] for key in written))
    if all(wording.cells is not None and not wording.banded for wording in wordings):
        ranks = [{member: rank for rank, member in enumerate(axis)} for axis in axes]
        return sorted(set(written), key=lambda key: [rank[part] for rank, part in zip(ranks, key, strict=True)])
    limits.COMPARED_CELLS.check(prod(map(len, axes)), sides[0][1].span)
    return list(product(*axes))


def _pieces(bands: Iterable[Band]) -> list[Band]:
    """The line of quantities or dates, cut at each edge. A cut is a value, and whether it falls after that value."""
    cuts = set()
    for band in bands:
        cuts |= {(band.low, not band.low_included), (band.high, band.high_included)}
    ordered = [(None, True), *sorted(cut for cut in cuts if cut[0] is not None), (None, False)]
    pieces = [Band(low, not after_low, high, after_high) for (low, after_low), (high, after_high) in pairwise(ordered)]
    return [piece for piece in pieces if not _between_days(piece)]


def _between_days(piece: Band) -> bool:
    is_open = not (piece.low_included or piece.high_included)
    return is_open and isinstance(piece.low, date) and piece.low + ONE_DAY == piece.high


def stack_of(definition: Definition, helds: Sequence[Held], key: Key) -> Stack:
    covering = {held: value for held in helds for value in _given(definition, held.wording, key)}

    def beats(upper: Held, lower: Held) -> bool:
        return prevails(upper.wording, lower.wording, definition.wordings)

    def is_hidden(held: Held) -> bool:
        return any(
            upper.wording.condition is None and beats(upper, held) and not beats(held, upper) for upper in covering
        )

    visible = [held for held in covering if not is_hidden(held)]
    layers = [Layer(held, covering[held], tuple(lower for lower in visible if beats(held, lower))) for held in visible]
    layers.sort(key=lambda layer: -len(layer.over))
    base = next((layer for layer in reversed(layers) if layer.wording.condition is None), None)
    return Stack(tuple(layer for layer in layers if layer is not base), base)


def _given(definition: Definition, wording: Wording, key: Key) -> list[Any]:
    """Nothing if the wording does not cover the key; otherwise its value, or None for a formula."""
    if wording.cells is None:
        is_plain = isinstance(wording.formula, Const) and definition.kind not in BILL_KINDS
        value = wording.formula.value if is_plain and isinstance(wording.formula, Const) else None
        return [value] if wording.covers(key) else []
    if key in wording.cells or not wording.banded:
        return [wording.cells[key]] if key in wording.cells else []
    return [value for cell, value in wording.cells.items() if all(map(_meet, cell, key))][:1]


def _meet(written: Any, asked: Any) -> bool:
    return written.overlaps(asked) if isinstance(written, Band) else bool(written == asked)
