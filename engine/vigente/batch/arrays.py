"""Between Polars' columns and NumPy's integers, exactly."""

from math import gcd
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from vigente.batch.columns.lanes import Array
from vigente.batch.decimals import short_digits

PLAIN_DIGITS = 18
POWERS_OF_TEN = 10 ** np.arange(PLAIN_DIGITS + 1, dtype=np.int64)
_SAMPLE, _GLANCE = 2**14, 2**9
_FEW_TEXTS = 5
_MOST_TABULATED = 2**23


class Figures(NamedTuple):
    """digits / 10^places. `unread` marks the cells that are not plain numbers, and is None if there are none."""

    digits: Array
    places: Any
    unread: Array | None


def compacted(codes: Array, size: int) -> tuple[Array, int]:
    """Codes below `size`, renumbered from zero in their order, and how many there are."""
    if size > max(min(_MOST_TABULATED, 16 * len(codes)), _SAMPLE):
        distinct, renumbered = np.unique(codes, return_inverse=True)
        return renumbered, len(distinct)
    seen = np.zeros(size, bool)
    seen[codes] = True
    distinct = np.flatnonzero(seen)
    if len(distinct) == size:
        return codes, size
    numbers = np.empty(size, np.intp)
    numbers[distinct] = np.arange(len(distinct))
    return numbers.take(codes), len(distinct)


def combinations(columns: list[tuple[Array, int]]) -> tuple[Array | None, Array]:
    """For columns of codes and their sizes: each row's combination (None if all are alike), and a row that has each."""
    combined, count = None, 1
    for codes, size in columns:
        if combined is None:
            combined = codes.astype(np.intp)
        else:
            if count * size > _MOST_TABULATED // 4:
                combined, count = compacted(combined, count)
            combined *= size
            combined += codes
        count *= size
    if combined is not None:
        combined, count = compacted(combined, count)
    if combined is None or count == 1:
        return None, np.zeros(1, np.intp)
    examples = np.empty(count, np.intp)
    examples[combined] = np.arange(len(combined))
    return combined, examples


def groups(combined: Array, count: int) -> list[Array]:
    """The rows of each combination."""
    order = np.argsort(combined.astype(np.min_scalar_type(count)), kind="stable")
    return np.split(order, np.cumsum(np.bincount(combined, minlength=count))[:-1])


def as_text(column: pl.Series) -> pl.Series:
    """A float is read as the shortest decimal that gives it, as a spreadsheet shows it."""
    kind = column.dtype
    if kind.is_float():
        return column.fill_nan(None).cast(pl.String).str.strip_suffix(".0")
    if isinstance(kind, pl.Datetime):
        return column.dt.to_string("%Y-%m-%d %H:%M:%S%.f")
    if isinstance(kind, pl.List):
        return column.cast(pl.List(pl.String)).list.join(",")
    try:
        return column.cast(pl.String)
    except pl.exceptions.PolarsError:
        return pl.Series([None if cell is None else str(cell) for cell in column], dtype=pl.String)


def _sample(column: pl.Series, size: int = _SAMPLE) -> pl.Series:
    return column.gather_every(max(len(column) // size, 1) | 1)


def coded(column: pl.Series, known: pl.Series | None = None) -> tuple[Any, pl.Series]:
    """Each cell's position among the distinct texts, of which the first is null. A plain int if all are alike."""
    if isinstance(column.dtype, pl.Enum):
        return _codes(column), pl.Series([None], dtype=pl.String).append(column.dtype.categories)
    column = column.fill_nan(None) if column.dtype.is_float() else column
    if known is None:
        known = _texts_in(_sample(column, _GLANCE))
        if len(known) <= 1 and column.null_count() in (0, len(column)) and (not len(known) or _is_constant(column)):
            return len(known), pl.Series([None, *known], dtype=pl.String)
        if len(known) <= _FEW_TEXTS and (compared := _by_comparing(as_text(column), known)) is not None:
            return compared, pl.Series([None, *known], dtype=pl.String)
        known = _texts_in(_sample(column))
    column = as_text(column)
    found = column.cast(pl.Enum(known), strict=False)
    codes, texts = _codes(found), pl.Series([None], dtype=pl.String).append(known)
    if found.null_count() > column.null_count():
        rows = (found.is_null() & column.is_not_null()).arg_true()
        others = column.gather(rows)
        codes = codes.copy()
        codes[rows.to_numpy()] = others.rank("dense").to_numpy() + len(known)
        texts.append(others.unique().sort())
    return codes, texts


def _texts_in(column: pl.Series) -> pl.Series:
    return as_text(column.unique()).drop_nulls().unique()


def _is_constant(column: pl.Series) -> bool:
    return not column.dtype.is_nested() and column.dtype != pl.Object and bool((column == column[:1]).all())


def _by_comparing(column: pl.Series, known: pl.Series) -> Array | None:
    """Quicker than hashing each cell. None if there are other texts."""
    codes = np.zeros(len(column), np.uint8)
    for code, text in enumerate(known, 1):
        codes += column.eq_missing(text).to_numpy() * np.uint8(code)
    return codes.astype(np.uint32) if np.count_nonzero(codes) == column.count() else None


def _codes(found: pl.Series) -> Array:
    codes = found.to_physical()
    return (
        (codes.cast(pl.UInt32) + 1).fill_null(0).to_numpy()
        if codes.has_nulls()
        else np.add(codes.to_numpy(), 1, dtype=np.uint32)
    )


def figures_of(column: pl.Series, mark: str = ".") -> Figures:
    kind = column.dtype
    if kind.is_integer() or (isinstance(kind, pl.Decimal) and kind.scale <= PLAIN_DIGITS):
        if isinstance(kind, pl.Decimal) and (short := short_digits(column)) is not None:
            return _without_spare_zeros(Figures(short, kind.scale, None))
        digits = column if kind == pl.Int32 else column.to_physical().cast(pl.Int64, strict=False)
        unread = digits.is_null().to_numpy() if digits.has_nulls() else None
        return _without_spare_zeros(Figures(digits.fill_null(0).to_numpy(), getattr(kind, "scale", 0), unread))
    mark = "." if kind.is_numeric() else mark
    column = as_text(column)
    sample = _sample(column)
    if len(column) < 2 * _SAMPLE or (known := sample.unique().drop_nulls()).len() * 3 > len(sample):
        return _parsed(column, mark)
    codes, texts = coded(column, known)
    each, places, odd = _parsed(texts, mark)
    assert odd is not None
    usual = set(places[~odd].tolist())
    unread = odd.take(codes) if column.has_nulls() or odd[1:].any() else None
    return Figures(each.take(codes), usual.pop() if len(usual) == 1 else places.take(codes), unread)


def _parsed(column: pl.Series, mark: str) -> Figures:
    text = pl.col("text")
    is_plain = text.str.contains(rf"^-?[0-9]+(?:[{mark}][0-9]+)?$") & (text.str.len_bytes() <= PLAIN_DIGITS + 1)
    found = column.to_frame("text").select(
        digits=text.str.replace(mark, "", literal=True).cast(pl.Int64, strict=False),
        places=(text.str.len_bytes() - text.str.find(mark, literal=True) - 1).cast(pl.Int8, strict=False).fill_null(0),
        is_plain=is_plain.fill_null(False),
    )
    digits, places = found["digits"].fill_null(0).to_numpy(), found["places"].to_numpy()
    unread = ~found["is_plain"] | found["digits"].is_null()
    if not unread.any():
        return Figures(digits, places, None)
    marked = unread.to_numpy()
    return Figures(np.where(marked, 0, digits), np.where(marked, 0, places), marked)


def _without_spare_zeros(figures: Figures) -> Figures:
    digits, places, unread = figures
    common = (gcd(10**places, *digits[:: max(len(digits) // 256, 1)].tolist())) if places > 3 else 1
    spare = len(str(common)) - len(str(common).rstrip("0"))
    if spare and ((shorter := digits // POWERS_OF_TEN[spare]) * POWERS_OF_TEN[spare] == digits).all():
        return Figures(shorter, places - spare, unread)
    return figures
