"""One side of a comparison: a program, as known on a day, on one date or on all of them."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import cached_property

from vigente.base.days import EARLIEST, LATEST, ONE_DAY, Period
from vigente.base.problems import refusal
from vigente.base.text import say, suggestion
from vigente.core.program import Definition, Program, Wording
from vigente.core.words import Words
from vigente.diff.results import Standpoint
from vigente.evaluate.precedence import Held, Timelines
from vigente.law.norms import Citation, Heading, Norm
from vigente.law.versions import Version, consolidate

ALWAYS = Period(EARLIEST, LATEST)


class Law:
    def __init__(self, program: Program, on: date | None = None, known_on: date | None = None, name: str = "") -> None:
        self.program, self.on, self.known_on, self.name = program, on, known_on, name
        self.words = Words(program)
        self.timeline = Timelines(known_on).of
        self._declarations: dict[str, Wording] = {}

    @property
    def standpoint(self) -> Standpoint:
        return Standpoint(self.name, self.on, self.known_on)

    def knows(self, published: date | None) -> bool:
        return (published or date.min) <= (self.known_on or date.max)

    def in_force(self, definition: Definition, day: date) -> list[Held]:
        """A side that has its own date answers for that date, whatever the day."""
        return [held for held in self.timeline(definition) if holds(held.days, self.on or day)]

    def declaration(self, definition: Definition) -> Wording:
        """The statement that declares a name, also where it gives no value."""
        if definition.key not in self._declarations:
            found = next((wording for wording in definition.wordings if wording.action == "declare"), None)
            self._declarations[definition.key] = found or self._bare_declaration(definition)
        return self._declarations[definition.key]

    def declared(self, definition: Definition) -> list[Held]:
        """The days on which the declaration stands, if there are any."""
        repeals = [wording for wording in definition.wordings if wording.action in ("repeal", "prolong")]
        return consolidate([self.declaration(definition), *repeals], self.known_on)

    def _bare_declaration(self, definition: Definition) -> Wording:
        norm = self._by_file[definition.span.source]
        heading = [heading for heading in norm.headings if heading.span.start <= definition.span.start][-1]
        version = replace(version_of(norm, heading), notes=definition.notes, span=definition.span)
        return Wording(**vars(version))

    @cached_property
    def _by_file(self) -> dict[object, Norm]:
        return {norm.source: norm for norm in self.program.norms.values()}

    @cached_property
    def amendments(self) -> list[tuple[Version, Heading]]:
        """Every known provision that amends another."""
        return [
            (version_of(norm, heading), heading)
            for norm in self.program.norms.values()
            if self.knows(norm.published)
            for heading in norm.headings
            if heading.amends
        ]


def version_of(norm: Norm, heading: Heading) -> Version:
    by = Citation(norm.id, heading.reference)
    return Version(
        action="declare",
        by=by,
        place=heading.amends or by,
        days=heading.days,
        published=norm.published,
        reviewed_up_to=norm.reviewed_up_to,
        targets=(),
        notes=heading.notes,
        span=heading.span,
    )


def holds(days: Period, day: date) -> bool:
    return days.first <= day <= days.last


def stated(day: date) -> date | None:
    """None for an open end."""
    return day if EARLIEST < day < LATEST else None


def runs_between(periods: Iterable[Period], whole: Period = ALWAYS) -> list[Period]:
    """`whole`, cut wherever one of the periods starts or ends."""
    edges = {edge for period in periods for edge in (period.first, period.last + ONE_DAY)}
    firsts = [whole.first, *sorted(edge for edge in edges if whole.first < edge <= whole.last)]
    lasts = [*(first - ONE_DAY for first in firsts[1:]), whole.last]
    return list(map(Period, firsts, lasts))


def norm_named(name: str, *programs: Program) -> Norm:
    norms = {key: norm for program in programs for key, norm in program.norms.items()}
    if name in norms:
        return norms[name]
    spelt = name.replace("/", "-").replace(" ", "-")
    hint = suggestion(spelt, [key for key in norms if key.startswith(spelt.lower())] or norms) or say(
        "they are: {members}", members=", ".join(sorted(norms))
    )
    raise refusal("unknown-norm", say("there is no norm {name}", name=name), hint=hint)
