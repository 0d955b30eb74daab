"""Published documents and the places in them."""

from datetime import date
from typing import NamedTuple

from vigente.base.days import Period
from vigente.base.problems import Source, Span


class Citation(NamedTuple):
    norm: str
    provision: str


class Note(NamedTuple):
    """`kind` is note, source, secondary, open, unverified or prose."""

    kind: str
    words: str


class Heading(NamedTuple):
    reference: str
    title: str
    days: Period
    amends: Citation | None
    notes: tuple[Note, ...]
    span: Span


class Norm(NamedTuple):
    """`published` is None for a file of conventions, which is always known."""

    id: str
    title: str
    short_title: str
    published: date | None
    days: Period
    reviewed_up_to: date | None
    url: str | None
    numbers: str
    uses: dict[str, str]
    headings: tuple[Heading, ...]
    source: Source
