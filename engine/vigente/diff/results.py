"""What show, history and diff give: plain data. docs/comparing.md describes each field."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from vigente.base.text import Text
from vigente.diff.portfolio import PortfolioImpact
from vigente.report.result import Result

Index = tuple[str, ...]


@dataclass(frozen=True)
class Figure:
    """A quantity as a Decimal in `unit`; anything else as text."""

    index: Index
    value: Decimal | str
    unit: str
    shown: Text
    _index_words: tuple[Text, ...] = field(default=(), repr=False, compare=False)

    def _index_in(self, lang: str) -> Index:
        """A band has figures, which each language writes in its own way."""
        return tuple(part.render(lang) for part in self._index_words) or self.index


@dataclass(frozen=True)
class CellChange:
    """`before` or `after` is None where that side has no value."""

    index: Index
    before: Figure | None
    after: Figure | None
    difference: Decimal | None
    percent: Decimal | None


class Rewording(NamedTuple):
    """A part of a definition that is not a plain value. `indexes` is empty where it holds for all of them."""

    aspect: str
    before: Text | None
    after: Text | None
    indexes: tuple[Index, ...] = ()


class Cause(NamedTuple):
    """A name where it stands, and the provision that changed it."""

    norm: str
    provision: str
    name: str
    by: str
    by_provision: str
    label: Text
    citation: Text


class Change(NamedTuple):
    """`first` and `last` are the days on which the sides differ, where whole timelines are compared.

    With `known_on`, they differ only as known on that day or before: a later norm has covered it.
    """

    norm: str
    provision: str
    name: str
    kind: str
    subject: str
    by: str
    by_provision: str
    how: str
    published: date | None
    effective: date | None
    first: date | None
    last: date | None
    label: Text
    citation: Text
    by_citation: Text
    cells: tuple[CellChange, ...] = ()
    rewordings: tuple[Rewording, ...] = ()
    rules: tuple[str, ...] = ()
    calculations: tuple[str, ...] = ()
    known_on: date | None = None


@dataclass(frozen=True)
class LineChange:
    """The sum of the lines of one name and index, or a value that the calculation shows, under each side."""

    name: str
    index: Index
    label: Text
    before: Decimal | None
    after: Decimal | None
    difference: Decimal
    unit: str


class Share(NamedTuple):
    """The part of a difference that is due to some changes, with its effect on each line name."""

    causes: tuple[Cause, ...]
    amount: Decimal
    lines: tuple[tuple[str, Decimal], ...]


class Impact(NamedTuple):
    """`difference` is None for a calculation that has no lines. The shares add up to it exactly."""

    case: str
    before: Result
    after: Result
    difference: Decimal | None
    unit: Text
    lines: tuple[LineChange, ...]
    values: tuple[CellChange, ...]
    shares: tuple[Share, ...]


class Standpoint(NamedTuple):
    name: str
    on: date | None
    known_on: date | None


class Statement(NamedTuple):
    """One wording of a name: a formula in `text`, or `figures`."""

    name: str
    subject: str
    action: str
    by: str
    by_provision: str
    published: date | None
    first: date | None
    last: date | None
    label: Text
    by_citation: Text
    text: Text | None
    condition: str | None
    figures: tuple[Figure, ...]
    notes: tuple[tuple[str, Text], ...]


class Provision(NamedTuple):
    provision: str
    status: str
    by: str
    by_provision: str
    published: date | None
    since: date | None
    heading: Text
    by_citation: Text
    notes: tuple[tuple[str, Text], ...]
    statements: tuple[Statement, ...]


class Revision(NamedTuple):
    """What one norm did on one day. In the history of a name it lasts until `last`, and has `statements`."""

    first: date | None
    last: date | None
    by: str
    by_provisions: tuple[str, ...]
    how: str
    published: date | None
    by_citation: Text
    provisions: tuple[str, ...]
    names: tuple[str, ...]
    statements: tuple[Statement, ...] = ()


@dataclass(frozen=True)
class _Report:
    _language: str

    def to_json(self, lang: str | None = None) -> dict[str, Any]:
        from vigente.diff.as_json import report_json

        return report_json(self, lang or self._language)

    def to_text(self, lang: str | None = None) -> str:
        return self._written("text", lang)

    def to_markdown(self, lang: str | None = None) -> str:
        return self._written("markdown", lang)

    def to_html(self, lang: str | None = None, *, fragment: bool = False) -> str:
        """A whole page; or one element, with its own styles, to put in another page."""
        return self._written("fragment" if fragment else "html", lang)

    def _written(self, form: str, lang: str | None) -> str:
        from vigente.diff.pages import page_of
        from vigente.diff.writers import write

        return write(page_of(self, lang or self._language), form, lang or self._language)


@dataclass(frozen=True)
class Diff(_Report):
    norm: str | None
    before: Standpoint
    after: Standpoint
    notices: tuple[Text, ...]
    changes: tuple[Change, ...]
    impacts: tuple[Impact, ...]
    portfolio: PortfolioImpact | None = None


@dataclass(frozen=True)
class Consolidated(_Report):
    norm: str
    title: Text
    url: str | None
    on: date
    known_on: date | None
    status: str
    notice: Text
    provisions: tuple[Provision, ...]


@dataclass(frozen=True)
class History(_Report):
    """`superseded` holds the wordings that a later norm replaced from their very first day."""

    norm: str
    name: str | None
    title: Text
    known_on: date | None
    notice: Text | None
    versions: tuple[Revision, ...]
    superseded: tuple[Revision, ...]
