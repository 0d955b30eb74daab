"""How a side is named to the reader."""

from vigente.base.text import Text, joined, say
from vigente.diff.results import Standpoint


def side_words(side: Standpoint) -> Text:
    parts = [say("the law on {day}", day=side.on) if side.on else say("the law of each day")]
    if side.known_on:
        parts.append(say("as known on {day}", day=side.known_on))
    return joined([*parts, side.name] if side.name else parts)
