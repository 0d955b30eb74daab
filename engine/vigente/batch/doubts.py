"""The doubts of many rows, counted. Their words leave out the days and counts that differ from row to row."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from vigente.base.text import Text, joined, say
from vigente.batch.results import BatchWarning
from vigente.core.program import Definition, Wording
from vigente.core.words import Words
from vigente.evaluate.doubts import NOTE_DOUBTS, Doubt, assumed_hours, not_reviewed, notice
from vigente.evaluate.precedence import Held
from vigente.law.norms import Citation, Note

_NOTE_TEMPLATES = {message.template for _, message in NOTE_DOUBTS.values()}


@dataclass(frozen=True)
class Noted:
    note: Note
    by: Citation

    def doubt(self, words: Words) -> Doubt:
        code, message = NOTE_DOUBTS[self.note.kind]
        arguments = (("citation", joined([words.citation(self.by)])), ("why", words.rule_text(self.note.words)))
        return Doubt(code, message._replace(arguments=arguments))


@dataclass(frozen=True)
class Noticed:
    definition: Definition
    wording: Wording

    def doubt(self, words: Words) -> Doubt:
        return notice(self.definition, self.wording, words)


@dataclass(frozen=True)
class Assumed:
    definition: Definition
    by: Citation

    def doubt(self, words: Words) -> Doubt:
        return _assumed(words.name(self.definition), words.citation(self.by))


@dataclass(frozen=True)
class Estimated:
    definition: Definition

    def doubt(self, words: Words) -> Doubt:
        return _estimated(self.definition.name)


@dataclass(frozen=True)
class AssumedHours:
    definition: Definition
    taken_as: str

    def doubt(self, words: Words) -> Doubt:
        return assumed_hours(self.definition.name, self.taken_as)


@dataclass(frozen=True)
class Unreviewed:
    last: date

    def doubt(self, words: Words) -> Doubt:
        return not_reviewed(self.last)


def _assumed(name: object, citation: object) -> Doubt:
    message = say("no norm gives {name} on some days: assumed unchanged from {citation}", name=name, citation=citation)
    return Doubt("assumed-unchanged", message)


def _estimated(name: object) -> Doubt:
    return Doubt("estimated-readings", say("some readings of {name} are estimates", name=name))


def notes_of(definition: Definition, held: Held | None) -> Iterator[Noted]:
    noted = [(definition.citation, definition.notes)]
    noted += [(wording.by, wording.notes) for wording in ((held.wording, *held.prolonged_by) if held else ())]
    return (Noted(note, by) for by, notes in noted for note in notes if note.kind in NOTE_DOUBTS)


def in_general(doubt: Doubt) -> tuple[Doubt, tuple[Text, ...]]:
    """The doubt as many rows share it, and the provisions that it cites for this one."""
    arguments: dict[str, Any] = dict(doubt.message.arguments)
    if doubt.message.template in _NOTE_TEMPLATES:
        general = doubt.message._replace(arguments=(("why", arguments["why"]),))
        return Doubt(doubt.code, general), tuple(citation for _, citation in arguments["citation"].arguments)
    if doubt.code == "assumed-unchanged" and "when" in arguments:
        return _assumed(arguments["name"], arguments["citation"]), ()
    return (_estimated(arguments["name"]) if doubt.code == "estimated-readings" else doubt), ()


@dataclass
class Tally:
    rows: Counter[Doubt] = field(default_factory=Counter)
    citations: dict[Doubt, set[Text]] = field(default_factory=dict)

    def count(self, doubt: Doubt, citations: Iterable[Text], rows: int) -> None:
        if rows:
            # In the form that survives being saved, so that a resumed run counts them as one.
            doubt = Doubt(doubt.code, _from_json(_to_json(doubt.message)))
            self.rows[doubt] += rows
            self.citations.setdefault(doubt, set()).update(_from_json(_to_json(cited)) for cited in citations)

    def include(self, other: "Tally") -> None:
        for doubt, rows in other.rows.items():
            self.count(doubt, other.citations[doubt], rows)

    def to_json(self) -> list[Any]:
        return [
            [code, _to_json(message), list(map(_to_json, self.citations[Doubt(code, message)])), rows]
            for (code, message), rows in self.rows.items()
        ]

    @classmethod
    def from_json(cls, entries: list[Any]) -> "Tally":
        tally = cls()
        for code, message, citations, rows in entries:
            tally.count(Doubt(code, _from_json(message)), map(_from_json, citations), rows)
        return tally

    def warnings(self) -> tuple[BatchWarning, ...]:
        found = []
        for (code, message), rows in self.rows.items():
            if cited := sorted(self.citations[Doubt(code, message)], key=str):
                message = message._replace(arguments=(("citation", joined(cited, "; ")), *message.arguments))
            found.append(BatchWarning(code, message, rows))
        return tuple(sorted(found, key=lambda warning: (-warning.rows, warning.code, str(warning.message))))


def _to_json(text: object) -> Any:
    if not isinstance(text, Text):
        return str(text)
    return [text.template, [[name, _to_json(value)] for name, value in text.arguments], text.variants]


def _from_json(saved: Any) -> Any:
    if isinstance(saved, str):
        return saved
    template, arguments, variants = saved
    return Text(template, tuple((name, _from_json(value)) for name, value in arguments), tuple(map(tuple, variants)))
