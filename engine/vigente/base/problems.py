"""A problem is a value: a code, a message, labelled places and a hint."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from vigente.base.text import Text


class Source(NamedTuple):
    """A named text: a rule file, a case, a meter file."""

    name: str
    text: str

    def __repr__(self) -> str:
        return f"Source({self.name!r})"

    def line(self, number: int) -> "Span":
        """The whole of a line, counted from 1."""
        start = 0
        for _ in range(number - 1):
            start = self.text.find("\n", start) + 1 or len(self.text)
        end = self.text.find("\n", start)
        return Span(self, start, len(self.text) if end < 0 else end)


class Span(NamedTuple):
    source: Source
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.source.text[self.start : self.end]

    @property
    def line(self) -> int:
        return self.source.text.count("\n", 0, self.start) + 1

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    def part(self, start: int, end: int) -> "Span":
        """A piece of this span, by offsets from its start."""
        return Span(self.source, self.start + start, self.start + end)


class Label(NamedTuple):
    span: Span
    message: Text | None = None


class Problem(NamedTuple):
    code: str
    message: Text
    labels: tuple[Label, ...] = ()
    hint: Text | None = None
    severity: Literal["error", "warning"] = "error"


def problem(code: str, message: Text, *places: Span | Label | None, hint: Text | None = None) -> Problem:
    labels = tuple(Label(place) if isinstance(place, Span) else place for place in places if place is not None)
    return Problem(code, message, labels, hint)


class VigenteError(Exception):
    """The input or the call is unusable. `problems` holds every cause that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(dict.fromkeys(problems))
        super().__init__(self.problems)

    def __str__(self) -> str:
        from vigente.base.render import render_problems

        return render_problems(self.problems)


class RuleError(VigenteError):
    """The rule set itself has errors."""


def refusal(code: str, message: Text, *places: Span | Label | None, hint: Text | None = None) -> VigenteError:
    return VigenteError([problem(code, message, *places, hint=hint)])
