"""Values whose last day is near, with nothing after them."""

from datetime import date, timedelta
from typing import NamedTuple

from vigente.base.days import LATEST, ONE_DAY
from vigente.core.expressions import Unknown, walk
from vigente.core.program import Definition, Program, Wording
from vigente.law.versions import InForce

DAYS_AHEAD = 90


class RunningOut(NamedTuple):
    """`norm` gave the last values; `next_edition` takes it."""

    definition: Definition
    last_day: date
    norm: str


def running_out(program: Program, today: date, days: int = DAYS_AHEAD) -> list[RunningOut]:
    """Parameters with a value that ends within so many days of today, before or after. The soonest come first.

    One that was repealed, or that ends together with every rule that reads it, is meant to end and is left out.
    """
    read_until: dict[str, date] = {}
    for held in (held for definition in program.definitions.values() for held in definition.timeline):
        for key in (getattr(expr, "key", None) for expr in walk(*held.wording.expressions)):
            if key:
                read_until[key] = max(read_until.get(key, date.min), held.days.last)
    found = []
    for key, definition in program.definitions.items():
        ordinary = (
            [held for held in definition.timeline if _gives_values(held)] if definition.kind == "parameter" else []
        )
        ending = {
            (held.days.last, held.wording.by.norm)
            for held in ordinary
            if abs(held.days.last - today) <= timedelta(days=days)
            and held.days.last < read_until.get(key, LATEST)
            and not (held.ended_by and held.ended_by.action == "repeal")
            and not _is_followed(held, ordinary)
        }
        found += [RunningOut(definition, *end) for end in ending]
    return sorted(found, key=lambda entry: (entry.last_day, entry.norm, entry.definition.key))


def _gives_values(held: InForce[Wording]) -> bool:
    return held.wording.action != "override" and not isinstance(held.wording.formula, Unknown)


def _is_followed(held: InForce[Wording], others: list[InForce[Wording]]) -> bool:
    after = [other.wording for other in others if other.days.first <= held.days.last + ONE_DAY <= other.days.last]
    if held.wording.cells is None or held.wording.banded:
        return bool(after)
    return all(any(wording.covers(key) for wording in after) for key in held.wording.cells)
