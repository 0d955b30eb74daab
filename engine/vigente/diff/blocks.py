"""The few kinds of block that a report is made of. All their text is plain: each writer escapes it."""

from decimal import Decimal
from typing import NamedTuple

from vigente.diff.redline import Piece


class Heading(NamedTuple):
    """`badge` is a word beside it, and `tone` its colour: added, removed or changed."""

    level: int
    text: str
    badge: str = ""
    tone: str = ""


class Paragraph(NamedTuple):
    text: str
    quiet: bool = False


class Code(NamedTuple):
    text: str


class Redline(NamedTuple):
    pieces: list[Piece]


class Table(NamedTuple):
    """The first `labels` columns hold words, the rest figures. With `compares`, the next two are old and new."""

    head: list[str]
    rows: list[list[str]]
    labels: int = 1
    total: list[str] | None = None
    compares: bool = False


class Bar(NamedTuple):
    """The sign of `tone` gives its colour: a rise, a fall or neither."""

    label: str
    size: Decimal
    figure: str
    tone: Decimal


class Chart(NamedTuple):
    """Drawn in HTML. The other forms write it as a table if `in_text`, and else leave it out."""

    title: str
    bars: list[Bar]
    in_text: bool = False


Block = Heading | Paragraph | Code | Redline | Table | Chart
