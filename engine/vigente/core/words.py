"""How a program's names, values and provisions are put into words."""

import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from vigente.base.numbers import NUMBER_STYLES, decimal_string, decimals_of, localised
from vigente.base.text import Text, by_language, joined, say, verbatim
from vigente.core.intervals import Interval, midpoint
from vigente.core.program import Definition, Key, Program
from vigente.core.types import Band, Type
from vigente.law.norms import Citation

MOST_DECIMALS = 9
CUT_TO_DECIMALS = 6
MOST_INDEXES_NAMED = 40
_PROVISIONS = {
    "annex": say("annex {number}"),
    "additional provision": say("additional provision {number}"),
    "transitional provision": say("transitional provision {number}"),
    "repealing provision": say("repealing provision {number}"),
    "final provision": say("final provision {number}"),
    "convention": say("convention {number}"),
}
_SOLE = ("único", "única")


def provision_in_words(reference: str) -> Text:
    kind, _, number = reference.rpartition(" ")
    if number in _SOLE:
        return by_language(f"sole {kind or 'article'}", {"es": _numbered(kind, number, f"art. {number}").render("es")})
    return _numbered(kind, number, reference)


def _numbered(kind: str, number: str, reference: str) -> Text:
    if kind in _PROVISIONS:
        return _PROVISIONS[kind]._replace(arguments=(("number", number),))
    return verbatim(f"art. {reference}" if re.match(r"\d", reference) else reference)


class Words(NamedTuple):
    program: Program

    def rule_text(self, words: str) -> Text:
        return by_language(
            words, {lang: known[words] for lang, known in self.program.translations.items() if words in known}
        )

    def provision(self, reference: str) -> Text:
        return provision_in_words(reference)

    def citation(self, cited: Citation) -> Text:
        return joined([self.rule_text(self.program.norms[cited.norm].short_title), self.provision(cited.provision)])

    def name(self, definition: Definition, indexes: Sequence[Key] = ()) -> Text:
        names = [self.indexed(definition, index) for index in indexes[:MOST_INDEXES_NAMED]] or [
            verbatim(definition.name)
        ]
        if not definition.label or definition.kind in ("requirement", "notice"):
            return joined(names)
        return Text("{names} ({label})", (("names", joined(names)), ("label", self.rule_text(definition.label))))

    def indexed(self, definition: Definition, index: Key) -> Text:
        parts = [self.value(part, declared.type) for part, declared in zip(index, definition.indexes, strict=False)]
        return (
            Text("{name}[{parts}]", (("name", definition.name), ("parts", joined(parts))))
            if parts
            else verbatim(definition.name)
        )

    def wanted(self, definition: Definition) -> Text | None:
        kind = definition.type
        if definition.series:
            return say("give it as {name}: {{file: …}}", name=definition.name)
        if kind.of:
            return say("they are: {members}", members=", ".join(self.program.vocabularies[kind.of].members))
        return say("give it in {unit}", unit=kind.unit.spelt()) if kind.unit.powers else None

    def out_of_bounds(self, definition: Definition, figure: Fraction) -> Text | None:
        low, high, name, kind = definition.at_least, definition.at_most, definition.name, definition.type
        if low is not None and figure < low:
            return say(
                "{name} is {value}, below the least allowed, {bound}",
                name=name,
                value=self.value(figure, kind),
                bound=self.value(low, kind),
            )
        if high is not None and figure > high:
            return say(
                "{name} is {value}, above the most allowed, {bound}",
                name=name,
                value=self.value(figure, kind),
                bound=self.value(high, kind),
            )
        return None

    def value(self, value: Any, kind: Type, decimals: int = 0) -> Text:
        return by_language("", {lang: self.shown(value, kind, lang, decimals) for lang in NUMBER_STYLES})

    def shown(self, value: Any, kind: Type, lang: str, decimals: int = 0) -> str:
        """A figure that does not end, or is long, is cut and marked with an ellipsis."""
        if isinstance(value, Band):
            low = (
                ""
                if value.low is None
                else f"{self.shown(value.low, kind, lang)} {'≤' if value.low_included else '<'} "
            )
            high = (
                ""
                if value.high is None
                else f" {'≤' if value.high_included else '<'} {self.shown(value.high, kind, lang)}"
            )
            return f"{low}x{high}"
        if kind.kind == "number":
            unit = self.program.manifest.units.show(kind.unit, lang)
            return f"{localised(_figure(value / kind.unit.factor, decimals), lang)} {unit}".rstrip()
        if kind.kind == "boolean":
            return (say("yes") if value else say("no")).render(lang)
        if kind.kind == "period":
            return f"{value.first} – {value.last}"
        if kind.kind == "times":
            return "; ".join(f"{_clock(first)}-{_clock(end)}" for first, end in value) or "–"
        if kind.kind in ("list", "keys"):
            return "{" + ", ".join(member if isinstance(member, str) else "/".join(member) for member in value) + "}"
        return _clock(value) if kind.kind == "clock" else str(value)


def _figure(value: Any, decimals: int) -> str:
    places = None if isinstance(value, Interval) else decimals_of(value)
    if places is not None and places <= MOST_DECIMALS:
        return decimal_string(value, decimals)
    scale = 10**CUT_TO_DECIMALS
    return decimal_string(Fraction(int(midpoint(value) * scale), scale), CUT_TO_DECIMALS) + "…"


def _clock(minute: int) -> str:
    return f"{minute // 60}:{minute % 60:02}"
