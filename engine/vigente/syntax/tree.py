"""What a rule file says, before any name is looked up."""

from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from vigente.base.documents import Item
from vigente.base.problems import Problem, Source, Span


class Node(NamedTuple):
    """A rule of the grammar or, in capitals, a token."""

    kind: str
    span: Span
    children: tuple["Node", ...] = ()

    @property
    def text(self) -> str:
        return self.span.text

    @property
    def words(self) -> str:
        """The inside of a quoted text, on one line."""
        return " ".join(self.text[1:-1].split())

    def find(self, kind: str) -> "Node | None":
        return next((child for child in self.children if child.kind == kind), None)


class Row(NamedTuple):
    span: Span
    cells: tuple[Span, ...]


@dataclass
class Statement:
    """`parts` are the pieces of the first line and the clauses below it, in order."""

    kind: str
    head: Span
    span: Span
    parts: list[Node]
    rows: list[Row]
    damaged: bool = False

    def find(self, kind: str) -> Node | None:
        return next((part for part in self.parts if part.kind == kind), None)

    def find_all(self, *kinds: str) -> list[Node]:
        return [part for part in self.parts if part.kind in kinds]

    def inside(self, kind: str) -> Node | None:
        part = self.find(kind)
        return part.children[0] if part and part.children else None


@dataclass
class Provision:
    reference: str
    heading: Span
    title: str = ""
    amends: tuple[Span, str] | None = None
    parts: list[Node] = field(default_factory=list)
    statements: list[Statement] = field(default_factory=list)


class Header(NamedTuple):
    id: str
    title: str
    short_title: str
    published: date | None
    applies_from: date | None
    applies_until: date | None
    reviewed_up_to: date | None
    numbers: str
    entries: dict[str, Item]


class NormFile(NamedTuple):
    source: Source
    header: Header | None
    provisions: list[Provision]
    problems: tuple[Problem, ...]
