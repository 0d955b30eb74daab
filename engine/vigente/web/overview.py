"""What the front page tells of a rule set: its norms in time, what is about to run out, and its doubts."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from pathlib import PurePosixPath
from typing import NamedTuple

from vigente.base.days import EARLIEST, Period
from vigente.core.expressions import Unknown
from vigente.core.program import Definition, Program
from vigente.editing import renewable_norms, running_out
from vigente.law.norms import Citation, Norm, Note

YEARS_SHOWN = 13


class Track(NamedTuple):
    """`left` and `width` place the norm's days on the timeline, in thousandths."""

    norm: Norm
    days: Period
    left: int
    width: int


class Timeline(NamedTuple):
    window: Period
    subjects: dict[str, list[Track]]
    conventions: list[Norm]

    def place(self, day: date) -> int:
        return max(0, min(1000, (day - self.window.first).days * 1000 // self.window.length))


class Expiry(NamedTuple):
    norm: Norm
    last: date
    definitions: list[Definition]
    is_renewable: bool


def days_of_norms(program: Program) -> dict[str, Period]:
    """From the first to the last day on which something that each norm says holds."""
    periods: dict[str, list[Period]] = defaultdict(list)
    for definition in program.definitions.values():
        for held in definition.timeline:
            periods[held.wording.by.norm].append(held.days)
    spans = {}
    for key, norm in program.norms.items():
        # What is left of an undated wording, such as a list, says nothing of when the norm starts.
        stated = [days.first for days in (norm.days, *(heading.days for heading in norm.headings))]
        first = min((day for day in stated if day != EARLIEST), default=norm.published or EARLIEST)
        spans[key] = Period(first, max([first, *(days.last for days in periods[key] or [norm.days])]))
    return spans


def timeline_of(program: Program, today: date, own: set[str]) -> Timeline:
    """Subjects are the folders of the rule set. The user's own norms come first, under no name."""
    days = days_of_norms(program)
    published = [norm for norm in program.norms.values() if norm.published or norm.id in own]
    first_year = min((norm.published.year for norm in published if norm.published), default=today.year)
    first_year = min(today.year, max(first_year, today.year - YEARS_SHOWN + 1))
    window = Period(date(first_year, 1, 1), date(today.year + 1, 12, 31))
    timeline = Timeline(window, {}, [norm for norm in program.norms.values() if norm not in published])
    depth = len(PurePosixPath(min((norm.source.name for norm in published), key=_depth, default="")).parts)
    for norm in sorted(published, key=lambda norm: (days[norm.id].first, norm.published or today), reverse=True):
        parts = PurePosixPath(norm.source.name).parts[:depth]
        subject = "" if norm.id in own else "".join(parts[-2:-1]).replace("-", " ")
        left, right = (timeline.place(day) for day in days[norm.id])
        timeline.subjects.setdefault(subject, []).append(Track(norm, days[norm.id], left, right - left))
    return timeline._replace(subjects=dict(sorted(timeline.subjects.items())))


def _depth(name: str) -> tuple[bool, int]:
    path = PurePosixPath(name)
    return path.is_absolute(), len(path.parts)


def expiries_of(program: Program, today: date) -> list[Expiry]:
    """By the norm that gave the last values. What was only ever given once is not expected to be given again."""
    ending: dict[tuple[date, str], list[Definition]] = defaultdict(list)
    for definition, last, norm in running_out(program, today):
        if len({wording.by.norm for wording in definition.wordings}) > 1:
            ending[last, norm].append(definition)
    renewable = {norm.id for norm in renewable_norms(program)}
    expiries = (Expiry(program.norms[norm], last, found, norm in renewable) for (last, norm), found in ending.items())
    return sorted(expiries, key=lambda expiry: (expiry.last, -len(expiry.definitions)))


def notes_of(program: Program) -> list[tuple[Citation, Note]]:
    """Every note once, with where it stands. A figure that is not known counts as a note of the kind `unknown`."""
    return list(dict.fromkeys(_notes(program)))


def _notes(program: Program) -> Iterator[tuple[Citation, Note]]:
    for norm in program.norms.values():
        yield from ((Citation(norm.id, heading.reference), note) for heading in norm.headings for note in heading.notes)
    for definition in program.definitions.values():
        yield from ((definition.citation, note) for note in definition.notes)
        for wording in definition.wordings:
            yield from ((wording.by, note) for note in wording.notes)
            if isinstance(wording.formula, Unknown):
                yield wording.by, Note("unknown", wording.formula.reason)
