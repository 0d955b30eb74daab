"""The amounts of a partition, written once, straight into the memory that its decimal columns will have."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import polars as pl

from vigente.batch.columns.blocks import Kernel, widened
from vigente.batch.columns.lanes import Array, Block, Lanes, Space
from vigente.batch.decimals import DECIMAL_DIGITS, HIGH, LOW, decimal_column, words_of

# Stands for every amount that a decimal column cannot hold.
_TOO_LONG = 10**DECIMAL_DIGITS


class Amounts:
    """Whole steps of 10^-places."""

    def __init__(self, names: Sequence[str], rows: int, places: int) -> None:
        self.rows, self.places = rows, places
        # One allocation gets large pages, which are quicker to touch. Those never touched take no memory.
        self.words = dict(zip(names, np.zeros((len(names), rows, 2), np.int64), strict=True))
        # The columns not yet written, and what all their rows hold.
        self.alike = dict.fromkeys(names, 0)
        self.long: set[str] = set()

    def put(self, name: str, rows: Any, steps: int) -> None:
        """`rows` is None for all of them, as yet unwritten."""
        if rows is None and abs(steps) < _TOO_LONG:
            self.alike[name] = steps
        elif self.alike.get(name) != steps:
            self.open(name)
            self.write(name, slice(None) if rows is None else rows, steps)

    def compute(self, space: Space, group: Array | None, amounts: Mapping[str, Any]) -> None:
        """For rows not yet written."""
        varying: list[tuple[str, Lanes]] = []
        for name, value in amounts.items():
            if isinstance(value, Lanes):
                self.open(name)
                varying.append((name, value))
            else:
                self.put(name, group, value)

        def receive(position: int, block: Block, steps: Array) -> None:
            (name, value), rows = varying[position], block.rows if group is None else group[block.rows]
            if steps.dtype.hasobject:
                return self.write(name, rows, steps)
            self.words[name][:, LOW][rows] = steps
            if value.low < 0:
                self.words[name][:, HIGH][rows] = widened(steps) >> 63

        Kernel(space, [value for _, value in varying]).deliver(receive)

    def open(self, name: str) -> None:
        if steps := self.alike.pop(name, 0):
            self.write(name, slice(None), steps)

    def write(self, name: str, rows: Any, steps: Any) -> None:
        steps = np.asarray(steps, object)
        if np.any(too_long := abs(steps) >= _TOO_LONG):
            self.long.add(name)
            steps = np.where(too_long, np.asarray(_TOO_LONG, object), steps)
        self.words[name][rows] = words_of(steps)

    def too_long(self) -> Any:
        """For each row, or False for all."""
        found: Any = False
        for name in self.long:
            found = found | (self.words[name] == words_of(_TOO_LONG)).all(axis=1)
        return found

    def columns(self, refused: Array) -> dict[str, pl.Series | pl.Expr]:
        """With nothing in the rows `refused`. No amount may be put after this."""
        present = None
        if len(refused):
            has_amount = np.ones(self.rows, bool)
            has_amount[refused] = False
            present = np.packbits(has_amount, bitorder="little")
        return {name: self.column(name, refused, present) for name in self.words}

    def column(self, name: str, refused: Array, present: Array | None) -> pl.Series | pl.Expr:
        if name in self.alike and present is None:
            return pl.lit(Decimal(f"{self.alike[name]}e-{self.places}"), pl.Decimal(DECIMAL_DIGITS, self.places))
        if self.alike.get(name) != 0:
            self.open(name)
            self.words[name][refused] = 0
        return decimal_column(self.words[name], self.places, present)
