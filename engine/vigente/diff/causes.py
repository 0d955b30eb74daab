"""Finds the provision behind a difference. The answer is the same whichever side comes first."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from vigente.base.days import ONE_DAY
from vigente.core.program import Definition
from vigente.diff.law import Law, stated
from vigente.evaluate.precedence import Held
from vigente.law.versions import Version


class Origin(NamedTuple):
    """`how` is the version's action; `expire` where its days ran out; `edit` where its own text differs."""

    version: Version
    how: str
    effective: date | None


class Differing(NamedTuple):
    """The wordings of one side that the other does not match."""

    law: Law
    definition: Definition | None
    helds: Sequence[Held]


def earlier_first(one: Law, other: Law, day: date) -> bool:
    def rank(law: Law) -> tuple[date, date, int]:
        return law.on or day, law.known_on or date.max, len(law.program.norms)

    return rank(one) <= rank(other)


def origin_of(one: Differing, other: Differing, day: date) -> Origin:
    old, new = (one, other) if earlier_first(one.law, other.law, day) else (other, one)
    stood = old.law.in_force(old.definition, day) if old.definition else []
    fresh = [held for held in new.helds if not any(_same_statement(held.wording, was.wording) for was in stood)]
    if fresh:
        held = max(fresh, key=_age)
        if _same_day(old, new) and old.helds and _age(lost := max(old.helds, key=_age)) > _age(held):
            # The older wording is back only because the files have lost the later one.
            return _ending(new, lost, day) or Origin(lost.wording, "edit", None)
        twin, read_on = _twin(old, held), new.law.on or day
        if twin and held.wording.days.last < read_on and twin.days.last < read_on:
            prolongation = min((one for one in held.prolonged_by if one.days.last >= read_on), key=lambda one: one.days)
            return Origin(prolongation, "prolong", twin.days.last + ONE_DAY)
        how = "edit" if twin and _same_day(old, new) else held.wording.action
        return Origin(held.wording, how, stated(held.days.first))
    for held in old.helds:
        if ending := _ending(new, held, day):
            return ending
    held = (new.helds or old.helds)[0]
    return Origin(held.wording, "edit", None)


def _age(held: Held) -> tuple[date, date]:
    return held.wording.published or date.min, held.days.first


def _same_day(old: Differing, new: Differing) -> bool:
    return (old.law.on, old.law.known_on) == (new.law.on, new.law.known_on)


def _same_statement(one: Version, other: Version) -> bool:
    return (one.by, one.action, one.days.first) == (other.by, other.action, other.days.first)


def _twin(side: Differing, held: Held) -> Held | None:
    timeline = [*side.law.timeline(side.definition), *side.law.declared(side.definition)] if side.definition else []
    return next((other for other in timeline if _same_statement(other.wording, held.wording)), None)


def _ending(new: Differing, held: Held, day: date) -> Origin | None:
    """What took an old wording away, on the new side."""
    day, twin = new.law.on or day, _twin(new, held)
    if twin is None:
        for version in new.definition.wordings if new.definition else ():
            is_ending = version.action in ("repeal", "replace") and version.by != held.wording.by
            if is_ending and new.law.knows(version.published) and version.aims_at(held.wording):
                return Origin(version, version.action, stated(version.days.first))
        return Origin(held.wording, "edit", None)
    if twin.days.last >= day:
        return None
    if twin.ended_by:
        return Origin(twin.ended_by, twin.ended_by.action, twin.days.last + ONE_DAY)
    return Origin((twin.wording, *twin.prolonged_by)[-1], "expire", twin.days.last + ONE_DAY)
