"""Whether a norm as a whole is in force on a day."""

import re
from collections.abc import Iterator
from datetime import date

from vigente.base.text import Text, say
from vigente.diff.law import Law, holds
from vigente.law.norms import Norm
from vigente.law.versions import Version

IN_FORCE, PARTLY_IN_FORCE = "in-force", "partly-in-force"


def standing_of(law: Law, norm: Norm, day: date) -> tuple[str, Text]:
    """A status, as schemas and docs list them, and a sentence that says it."""
    title = law.words.rule_text(norm.short_title)
    if not law.knows(norm.published):
        return "not-published", unpublished(law, norm, law.known_on)
    repeal = repeal_of(law, norm)
    if repeal and repeal.days.first <= day:
        by = law.words.citation(repeal.by)
        return "repealed", say("{norm} is repealed from {first} by {by}.", norm=title, first=repeal.days.first, by=by)
    periods = [norm.days, *(heading.days for heading in norm.headings)]
    periods += [
        held.days
        for definition in law.program.definitions.values()
        for held in law.timeline(definition)
        if held.wording.by.norm == norm.id
    ]
    applies, last = any(holds(days, day) for days in periods), max(days.last for days in periods)
    if not applies and norm.published and day < norm.published:
        return "not-published", unpublished(law, norm, day)
    if not applies and day <= last:
        start = min(days.first for days in periods if days.first > day)
        words = say("{norm} is not yet in force on {day}: it applies from {first}.", norm=title, day=day, first=start)
        return "not-yet-in-force", words
    if not applies:
        return "expired", say(
            "{norm} is no longer in force on {day}: it applied until {last}.", norm=title, day=day, last=last
        )
    if norm.published and day < norm.published:
        return IN_FORCE, say(
            "{norm} was not yet published on {day}: it was published on {published}, and reaches back to that day.",
            norm=title,
            day=day,
            published=norm.published,
        )
    if day < norm.days.first:
        return PARTLY_IN_FORCE, say(
            "{norm} is not yet in force on {day}, but for some provisions: it applies from {first}.",
            norm=title,
            day=day,
            first=norm.days.first,
        )
    return IN_FORCE, say("{norm} is in force on {day}.", norm=title, day=day)


def unpublished(law: Law, norm: Norm, day: date | None) -> Text:
    return say(
        "{norm} was not yet published on {day}: it was published on {published}, and applies from {first}.",
        norm=law.words.rule_text(norm.short_title),
        day=day,
        published=norm.published,
        first=norm.days.first,
    )


def repeal_of(law: Law, norm: Norm) -> Version | None:
    return min(_repeals(law, norm), key=lambda version: version.days, default=None)


def _repeals(law: Law, norm: Norm) -> Iterator[Version]:
    # The checker spreads the repeal of a norm over its names; only the statement's text still names the norm.
    whole = re.compile(rf"repeal\s+norm\s+{re.escape(norm.id)}(?![\w-])")
    for definition in law.program.definitions.values():
        for version in definition.wordings:
            if version.action == "repeal" and law.knows(version.published) and whole.match(version.span.text):
                yield version
