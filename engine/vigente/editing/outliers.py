"""Warns of figures so far from the ones before them that a comma or a unit has probably slipped."""

from collections.abc import Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from vigente.base.problems import Label, Problem, Span, problem
from vigente.base.text import say
from vigente.core.expressions import Const
from vigente.core.program import Definition, Key, Program, Wording
from vigente.core.words import Words
from vigente.editing.context import places_of
from vigente.law.versions import consolidate

# A slipped comma is a factor of ten, which a real change in the other direction may bring down to this.
FAR = 5
MOST_WARNINGS_IN_A_TABLE = 3


class _Step(NamedTuple):
    key: Key
    value: Fraction
    before: Fraction
    earlier: Wording

    @property
    def ratio(self) -> Fraction:
        return abs(self.value / self.before)


def unusual_figures(program: Program, files: Collection[str]) -> list[Problem]:
    """Warnings for the files with these names. A note that quotes a figure vouches for it."""
    return [
        found
        for definition in program.definitions.values()
        if definition.kind == "parameter" and definition.type.kind == "number"
        for wording in definition.wordings
        if wording.action in ("set", "replace") and wording.span.source.name in files
        for found in _warnings(program, definition, wording)
    ]


def _figures(wording: Wording) -> dict[Key, Fraction]:
    return {wording.fixed: wording.formula.value} if isinstance(wording.formula, Const) else dict(wording.cells or {})


def _steps(definition: Definition, wording: Wording) -> list[_Step]:
    """Each figure beside the last one before it. Nought has no size to compare."""
    earlier = [
        held.wording
        for held in consolidate([other for other in definition.wordings if other is not wording])
        if held.days.first < wording.days.first and held.wording.action != "override"
    ]
    last = {key: (value, other) for other in earlier for key, value in _figures(other).items() if value}
    return [_Step(key, value, *last[key]) for key, value in _figures(wording).items() if value and key in last]


def _is_far(ratio: Fraction) -> bool:
    return ratio >= FAR or ratio * FAR <= 1


def _warnings(program: Program, definition: Definition, wording: Wording) -> Iterator[Problem]:
    steps = _steps(definition, wording)
    far = [step for step in steps if _is_far(step.ratio)]
    if not far:
        return
    places: dict[Key, Span] = (
        {wording.fixed: wording.formula.span} if wording.formula else places_of(program, definition, wording)
    )
    notes = " ".join(note.words for note in wording.notes if note.kind == "note")
    quoted = {word.strip(".,;:()") for word in notes.split()}
    far = [step for step in far if places[step.key].text.split()[0] not in quoted]
    words, kind = Words(program), definition.type._replace(unit=wording.unit or definition.type.unit)
    is_wholesale = len(far) > MOST_WARNINGS_IN_A_TABLE
    for step in far[:1] if is_wholesale else far:
        message = say(
            "{name} is {value}, far from the {before} of {source}",
            name=words.indexed(definition, step.key if None not in step.key else ()),
            value=words.value(step.value, kind),
            before=words.value(step.before, kind),
            source=words.citation(step.earlier.by),
        )
        hint = say("look at the comma and the unit; if the figure is right, quote it in a note under the statement")
        more = say("and {count} more in this table", count=len(far) - 1) if is_wholesale else None
        label = Label(places[step.key], more)
        yield problem("unusual-figure", message, label, hint=hint)._replace(severity="warning")
