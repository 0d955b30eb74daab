"""What a batch gives. Importing this loads neither NumPy nor Polars."""

from typing import TYPE_CHECKING, NamedTuple

from vigente.base.text import Text

if TYPE_CHECKING:
    from polars import DataFrame


class BatchWarning(NamedTuple):
    """A doubt, and the number of computed rows that carry it."""

    code: str
    message: Text
    rows: int


class Batch(NamedTuple):
    """`table` has a row for each row in: `id`, a decimal column for each line, `total` and `error`."""

    table: "DataFrame"
    warnings: tuple[BatchWarning, ...]
