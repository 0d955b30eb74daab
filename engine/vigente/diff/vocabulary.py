"""The words for the codes that reports carry."""

from vigente.base.text import Text, joined, say
from vigente.diff.results import Standpoint

KINDS = {"added": say("added"), "removed": say("removed"), "changed": say("changed")}
STATUSES = {"repealed": say("repealed"), "expired": say("expired"), "not-yet-in-force": say("not yet in force")}
ACTIONS = {
    "declare": say("own wording"),
    "set": say("sets values"),
    "replace": say("amends"),
    "override": say("prevails"),
    "overridden": say("another norm prevails on this day"),
    "unset": say("no norm gives it a value on this day"),
    "extend": say("adds members"),
    "repeal": say("repeals"),
    "prolong": say("prolongs"),
    "expire": say("runs out"),
    "edit": say("its file was edited"),
}
ASPECTS = {
    "default": say("Default"),
    "exceptions": say("Exceptions, from the strongest down"),
    "reads": say("The text is the same, but it now reads other names or figures"),
    "doubts": say("Doubts"),
    "unit": say("Unit in which it is written"),
    "stretch": say("The value is the same, but a bill is cut and rounded in other stretches"),
    "ending": say("No wording holds on these days, and --assume-unchanged carries on another value"),
    "members": say("Members"),
    "spellings": say("Other spellings"),
    "prose": say("An amendment with nothing to compute, in summary"),
}
NOTES = {
    "note": say("Note: {words}"),
    "source": say("Source: {words}"),
    "secondary": say("Secondary source: {words}"),
    "open": say("Open point: {words}"),
    "unverified": say("Unverified: {words}"),
    "prose": say("Nothing to compute: {words}"),
}


def side_words(side: Standpoint) -> Text:
    parts = [say("the law on {day}", day=side.on) if side.on else say("the law of each day")]
    if side.known_on:
        parts.append(say("as known on {day}", day=side.known_on))
    return joined([*parts, side.name] if side.name else parts)
