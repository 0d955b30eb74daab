"""What a batch gives. Importing this loads neither NumPy nor Polars."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from vigente.base.text import Text

if TYPE_CHECKING:
    from polars import DataFrame


class Supplies(NamedTuple):
    """A portfolio to price under both sides of a comparison. The fields are as in `RuleSet.batch`."""

    calculation: str
    table: Any
    series: Mapping[str, Any] = {}
    numbers: str | None = None
    dates: str | None = None
    lang: str = "en"
    file_options: Mapping[str, Mapping[str, str]] = {}


class BatchWarning(NamedTuple):
    """A doubt, and the number of computed rows that carry it."""

    code: str
    message: Text
    rows: int


class Batch(NamedTuple):
    """`table` has a row for each row in: `id`, a decimal column for each line, `total` and `error`."""

    table: "DataFrame"
    warnings: tuple[BatchWarning, ...]
