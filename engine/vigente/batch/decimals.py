"""The memory of a decimal column, shared with Polars. A value is two 64-bit words, in two's complement."""

import sys
from collections.abc import Iterator
from typing import Any

import nanoarrow  # type: ignore[import-untyped]
import numpy as np
import polars as pl

from vigente.batch.columns.lanes import Array, in_blocks

DECIMAL_DIGITS = 38
LOW, HIGH = (0, 1) if sys.byteorder == "little" else (1, 0)


def words_of(digits: Any) -> Array:
    """For one of Python's integers, or an array of them."""
    words = np.empty((*np.shape(digits), 2), np.int64)
    words[..., LOW], words[..., HIGH] = (digits + 2**63) % 2**64 - 2**63, digits >> 64
    return words


def decimal_column(words: Array, places: int, present: Array | None = None) -> pl.Series:
    """`present` has a bit for each row. The words must not change afterwards."""
    kind = nanoarrow.decimal128(DECIMAL_DIGITS, places)
    return pl.Series(nanoarrow.c_array_from_buffers(kind, len(words), [present, words.reshape(-1)]))


def short_digits(column: pl.Series) -> Array | None:
    """The digits of a decimal column in one pass, if every cell has some and they lie from 0 to 2^31."""
    if column.has_nulls():
        return None
    digits, start = np.empty(len(column), np.int32), 0
    for words in _blocks_of(column):
        if words.max() >= 2**31 or words[:, HIGH].any():
            return None
        digits[start : start + len(words)] = words[:, LOW]
        start += len(words)
    return digits


def _blocks_of(column: pl.Series) -> Iterator[Array]:
    for chunk in nanoarrow.c_array_stream(column):
        if chunk.length:
            words = np.frombuffer(chunk.view().buffer(1), np.uint64).reshape(-1, 2)[chunk.offset :][: chunk.length]
            yield from (words[rows] for rows in in_blocks(len(words)))
