"""The values of a case, as people type them, to the types that the rules declare."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from vigente.base import limits
from vigente.base.days import EARLIEST, LATEST, ONE_DAY, Period
from vigente.base.documents import Item
from vigente.base.problems import Label, Problem, Span, VigenteError, refusal
from vigente.base.series import FigureSource, Series, SeriesSource
from vigente.base.spelling import folded
from vigente.base.text import joined, say, suggestion
from vigente.core.case import Supplied
from vigente.core.program import Definition, Key, Program
from vigente.core.types import not_a_member
from vigente.core.words import Words
from vigente.readers.case_spelling import Spelling

# Takes the file's name as the case writes it, and the reader's options.
Opener = Callable[[str, Mapping[str, str]], SeriesSource]
_BOOLEANS = dict.fromkeys(("true", "yes", "si"), True) | dict.fromkeys(("false", "no"), False)
_INLINE_KEYS = ("start", "minutes", "unit", "values", "repeat")


def require_keys(item: Item, known: tuple[str, ...], required: tuple[str, ...] = ()) -> dict[str, Item]:
    if not isinstance(item.value, dict):
        raise refusal(
            "case",
            say("expected keys such as {keys}, each with ': ' and its value", keys=", ".join(required or known)),
            item.span,
        )
    entries: dict[str, Item] = item.value
    problems: list[Problem] = []
    for key in (key for key in entries if key not in known):
        hint = suggestion(key, known) or say("they are: {members}", members=", ".join(known))
        problems += refusal("case", say("unknown key {key}", key=key), entries[key].key_span, hint=hint).problems
    for key in (key for key in required if key not in entries and not problems):
        problems += refusal("case", say("{key} is missing", key=key), item.span).problems
    if problems:
        raise VigenteError(problems)
    return entries


def text_of(item: Item, name: str) -> str:
    if not isinstance(item.value, str):
        message = (
            say("{name} has no value", name=name)
            if item.value is None
            else say("{name} should be a single value", name=name)
        )
        raise refusal("case", message, item.key_span if item.value is None and item.key_span else item.span)
    return item.value.strip().strip("“”‘’«»").strip()


class ValueReader:
    def __init__(self, program: Program, spelling: Spelling, opener: Opener | None) -> None:
        self.program, self.spelling, self.opener = program, spelling, opener
        self.problems: list[Problem] = []

    def inputs(self, entries: Mapping[str, Item]) -> dict[str, tuple[Supplied, ...]]:
        """What cannot be read is added to `problems`."""
        supplied: dict[str, tuple[Supplied, ...]] = {}
        for name, item in entries.items():
            try:
                if name not in self.program.inputs:
                    hint = suggestion(name, self.program.inputs)
                    raise refusal("unknown-name", say("there is no input {name}", name=name), item.key_span, hint=hint)
                definition = self.program.definitions[self.program.inputs[name]]
                if isinstance(item.value, dict) and "file" in item.value and (heirs := self.series_in(definition)):
                    supplied |= self.from_file(definition, item, [one for one in heirs if one.name not in entries])
                else:
                    supplied[definition.key] = self.over_time(definition, item)
            except VigenteError as error:
                self.problems += error.problems
        return supplied

    def series_in(self, definition: Definition) -> list[Definition]:
        """The series that are `also in` the file of an input that is not itself a series."""
        inputs = () if definition.series else (self.program.definitions[key] for key in self.program.inputs.values())
        return [one for one in inputs if one.series and not one.indexes and definition.key in one.series.also_in]

    def from_file(self, definition: Definition, item: Item, heirs: list[Definition]) -> dict[str, tuple[Supplied, ...]]:
        """The input's own figures if the file lists them; otherwise the first series, and any other that it holds."""
        first = self.series_in(definition)[0]
        if first not in heirs:
            raise refusal("duplicate-key", say("{key} is given twice", key=first.name), item.span)
        source, always = self.series(definition.name, item), Period(EARLIEST, LATEST)
        measures = {one.key: one.series.measure for one in heirs if one.series}
        if not isinstance(source, FigureSource):
            return {first.key: (Supplied(always, {(): source}, item.span),)}
        if len(definition.indexes) == 1 and (listed := source.listed(measures[first.key])):
            return {definition.key: (Supplied(always, self.listed_cells(definition, listed, item.span), item.span),)}
        held = [key for key, measure in measures.items() if key == first.key or source.holds(measure)]
        return {key: (Supplied(always, {(): source}, item.span),) for key in held}

    def listed_cells(
        self, definition: Definition, listed: list[tuple[str, Fraction, str]], place: Span | None
    ) -> dict[Key, Fraction]:
        of, cells = definition.indexes[0].type.of, dict[Key, Fraction]()
        members = self.program.vocabularies[of].members
        numbered = {re.sub(r"\D", "", member): member for member in members}
        for word, figure, unit in listed:
            member = self.member(numbered.get(word, word) if word else word, of, place, definition.name)
            name = f"{definition.name}[{member}]"
            value = self.in_base_units(definition, name, figure, unit, place)
            if cells.setdefault((member,), value) != value:
                raise refusal("duplicate-key", say("{key} is given twice", key=name), place)
        return cells

    def over_time(self, definition: Definition, item: Item) -> tuple[Supplied, ...]:
        if not (isinstance(item.value, list) and any(isinstance(entry.value, dict) for entry in item.value)):
            return (Supplied(Period(EARLIEST, LATEST), dict(self.cells(definition, item, ())), item.span),)
        changes: dict[date, Item] = {}
        for entry in item.value:
            keys = require_keys(entry, ("from", "value"), ("from", "value"))
            day = self.spelling.date(text_of(keys["from"], "from"), keys["from"].span)
            if day in changes:
                raise refusal(
                    "duplicate-key",
                    say("{name} has two values from {day}", name=definition.name, day=day),
                    keys["from"].span,
                )
            changes[day] = keys["value"]
        timeline: list[Supplied] = []
        for day, value in sorted(changes.items()):
            values = dict(self.cells(definition, value, ()))
            if timeline and timeline[-1].values == values and not definition.has_extent:
                continue
            if timeline:
                timeline[-1] = timeline[-1]._replace(days=Period(timeline[-1].days.first, day - ONE_DAY))
            timeline.append(Supplied(Period(day, LATEST), values, value.span))
        return tuple(timeline)

    def cells(self, definition: Definition, item: Item, key: Key) -> Iterator[tuple[Key, Any]]:
        name = definition.name + (f"[{', '.join(key)}]" if key else "")
        if len(key) == len(definition.indexes):
            try:
                yield key, self.series(name, item) if definition.series else self.scalar(definition, name, item)
            except VigenteError as error:
                self.problems += error.problems
            return
        of = definition.indexes[len(key)].type.of
        if not isinstance(item.value, dict):
            first = self.program.vocabularies[of].members[0]
            message = say("{name} takes a value for each of {list}", name=name, list=of.partition(":")[2])
            raise refusal("case", message, item.span, hint=say("write {{{member}: …, …}}", member=first))
        if "file" in item.value and not definition.series:
            message = say("{name} takes figures for the billed days, not a file", name=name)
            hint = say("`vigente inspect FILE` lists what a file holds; its dates and periods may not be the bill's")
            raise refusal("case", message, item.span, hint=hint)
        seen = set()
        for word, inner in item.value.items():
            member = self.member(word, of, inner.key_span, name)
            if member in seen:
                raise refusal("duplicate-key", say("{key} is given twice", key=f"{name}[{member}]"), inner.key_span)
            seen.add(member)
            yield from self.cells(definition, inner, (*key, member))

    def member(self, word: str, of: str, place: Span | None, name: str) -> str:
        vocabulary = self.program.vocabularies[of]
        found = vocabulary.find(word) or vocabulary.find(word.replace(",", "."))
        if found is None:
            cause = not_a_member(word, of, vocabulary, place).problems[0]
            raise VigenteError([cause._replace(message=joined([name, cause.message], ": "))])
        return found

    def scalar(self, definition: Definition, name: str, item: Item) -> Any:
        kind = definition.type
        if kind.kind == "list" and isinstance(item.value, list):
            return tuple(
                dict.fromkeys(self.member(text_of(inner, name), kind.of, inner.span, name) for inner in item.value)
            )
        if kind.kind == "period":
            ends = require_keys(item, ("from", "to"), ("from", "to"))
            first, last = (self.spelling.date(text_of(ends[end], end), ends[end].span) for end in ("from", "to"))
            if last < first:
                raise refusal(
                    "date",
                    say("a period would start on {first} and end on {last}: it has no days", first=first, last=last),
                    item.span,
                )
            return Period(first, last)
        text = text_of(item, name)
        match kind.kind:
            case "number":
                return self.quantity(definition, name, text, item.span)
            case "member":
                return self.member(text, kind.of, item.span, name)
            case "list":
                return (self.member(text, kind.of, item.span, name),)
            case "date":
                return self.spelling.date(text, item.span)
            case "text":
                return text
            case "boolean" if folded(text) in _BOOLEANS:
                return _BOOLEANS[folded(text)]
            case "boolean":
                raise refusal("case", say("{name} is true or false, not {text}", name=name, text=text), item.span)
        raise refusal("case", say("a case cannot give {name}", name=name), item.span)

    def quantity(self, definition: Definition, name: str, text: str, place: Span | None) -> Fraction:
        wanted = definition.type.unit
        figure, written = self.spelling.quantity(text, place)
        if not written and wanted.powers and figure:
            raise refusal(
                "unit",
                say("{name} needs a unit", name=name),
                place,
                hint=say("write {text} {unit}", text=text, unit=wanted.spelt()),
            )
        return self.in_base_units(definition, name, figure, written, place)

    def in_base_units(
        self, definition: Definition, name: str, figure: Fraction, written: str, place: Span | None
    ) -> Fraction:
        wanted = definition.type.unit
        unit = self.program.manifest.units.parse(written, place) if written else wanted
        if unit.dimensions != wanted.dimensions:
            raise refusal(
                "unit",
                say(
                    "{name} is in {found}, but {wanted} is needed",
                    name=name,
                    found=written,
                    wanted=wanted.spelt() or "number",
                ),
                place,
            )
        if complaint := Words(self.program).out_of_bounds(definition, figure * unit.factor):
            raise refusal("range", complaint, place)
        return figure * unit.factor

    def series(self, name: str, item: Item) -> Series | SeriesSource:
        if isinstance(item.value, Series | SeriesSource):
            return item.value
        if isinstance(item.value, dict) and "values" in item.value:
            return self.inline_series(item)
        if not (isinstance(item.value, dict) and "file" in item.value):
            raise refusal(
                "case",
                say("{name} is a series", name=name),
                item.span,
                hint=say("give it as {name}: {{file: …}}", name=name),
            )
        options = {key: text_of(value, key) for key, value in item.value.items()}
        if self.opener is None:
            raise refusal(
                "case", say("no file can be read from here: give the values of {name} themselves", name=name), item.span
            )
        try:
            return self.opener(options.pop("file"), options)
        except VigenteError as error:
            here = (Label(item.span),) if item.span else ()
            raise VigenteError(found._replace(labels=found.labels or here) for found in error.problems) from None

    def inline_series(self, item: Item) -> Series:
        keys = require_keys(item, _INLINE_KEYS, ("start", "minutes", "unit", "values"))
        try:
            start = datetime.fromisoformat(text_of(keys["start"], "start"))
        except ValueError:
            start = None
        if start is None or start.tzinfo is None:
            raise refusal(
                "date", say("start needs a date, a time and an offset: YYYY-MM-DDTHH:MM+01:00"), keys["start"].span
            )
        minutes, repeat = (self.count(keys.get(key, Item("1")), key) for key in ("minutes", "repeat"))
        listed = keys["values"].value if isinstance(keys["values"].value, list) else [keys["values"]]
        limits.INLINE_VALUES.check(len(listed) * repeat, item.span)
        figures = [self.spelling.number(text_of(value, "values"), value.span) for value in listed] * repeat
        first, step = int(start.timestamp()), minutes * 60
        return Series(
            step,
            text_of(keys["unit"], "unit"),
            {first + position * step: figure for position, figure in enumerate(figures)},
        )

    def count(self, item: Item, name: str) -> int:
        if not re.fullmatch(r"[1-9][0-9]{0,8}", text_of(item, name)):
            raise refusal("case", say("{name} should be a whole number above zero", name=name), item.span)
        return int(item.value)
