"""Picks the wording that governs a name on a day."""

from collections.abc import Callable
from datetime import date

from vigente.base.days import ONE_DAY, Period
from vigente.core.program import Definition, Key, Wording, conflict
from vigente.evaluate.missing import Lacking, Missing
from vigente.evaluate.moments import Moment
from vigente.law.versions import InForce, consolidate, prevails

Held = InForce[Wording]
Applies = Callable[[Wording, Moment], bool]


class Timelines:
    """The law as known on one day."""

    def __init__(self, known_on: date | None) -> None:
        self.known_on = known_on
        self._by_definition: dict[Definition, list[Held]] = {}
        self._by_cell: dict[tuple[Definition, Key], list[Held]] = {}

    def of(self, definition: Definition) -> list[Held]:
        if definition not in self._by_definition:
            self._by_definition[definition] = (
                consolidate(definition.wordings, self.known_on) if self.known_on else definition.timeline
            )
        return self._by_definition[definition]

    def covering(self, definition: Definition, arguments: Key | None) -> list[Held]:
        """With no arguments, the wordings of any cell."""
        if arguments is None or not definition.indexes:
            return self.of(definition)
        if (definition, arguments) not in self._by_cell:
            self._by_cell[definition, arguments] = [
                held for held in self.of(definition) if held.wording.covers(arguments)
            ]
        return self._by_cell[definition, arguments]

    def governing(self, definition: Definition, arguments: Key | None, moment: Moment, applies: Applies) -> Held | None:
        """In a stretch, cuts it before the first day on which another wording would govern."""
        candidates = self.covering(definition, arguments)
        winner = _winner(definition, candidates, moment, applies)
        for day in turning_days(candidates, moment.range) if moment.cutting else ():
            if _winner(definition, candidates, moment._replace(day=day), applies) is not winner:
                moment.holds_until(day - ONE_DAY)
        return winner

    def run_out(self, definition: Definition, arguments: Key | None, day: date) -> Held | None:
        """The last ordinary wording before a day, unless a norm put an end to it."""
        earlier = [
            held
            for held in self.covering(definition, arguments)
            if held.days.last < day and held.wording.action != "override"
        ]
        last = max(earlier, key=lambda held: held.days.last, default=None)
        return last if last and last.ended_by is None else None


def turning_days(timeline: list[Held], period: Period) -> list[date]:
    edges = {edge for held in timeline for edge in (held.days.first, held.days.last + ONE_DAY)}
    return sorted(edge for edge in edges if period.first < edge <= period.last)


def _winner(definition: Definition, candidates: list[Held], moment: Moment, applies: Applies) -> Held | None:
    active = [held for held in candidates if held.days.first <= moment.day <= held.days.last]
    if len(active) == 1:
        return active[0] if applies(active[0].wording, moment) else None
    above = {
        held: [other for other in active if prevails(other.wording, held.wording, definition.wordings)]
        for held in active
    }
    winners: list[Held] = []
    # From the top down, so that the condition of an exception that has already lost is not asked.
    for held in sorted(active, key=lambda held: len(above[held])):
        beaten = any(other in winners and held not in above[other] for other in above[held])
        if not beaten and applies(held.wording, moment):
            winners.append(held)
    if len(winners) > 1:
        shared = winners[0].days.overlap(winners[1].days) or moment.days_read
        raise Lacking(Missing([conflict(definition, winners[0].wording, winners[1].wording, shared)]))
    return winners[0] if winners else None
