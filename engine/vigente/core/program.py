"""A checked rule set: every name with all its versions."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, time
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from vigente.base.days import Period
from vigente.base.problems import Label, Problem, Span, problem
from vigente.base.text import say
from vigente.base.units import Unit, UnitTable
from vigente.core.expressions import Expr, Loop, Read
from vigente.core.types import Band, Type, Vocabulary
from vigente.law.norms import Citation, Norm, Note
from vigente.law.versions import InForce, Version, consolidate

Key = tuple[Any, ...]
# These are worked out once for a whole bill, not on a date.
BILL_KINDS = ("line", "requirement", "notice")


class Index(NamedTuple):
    name: str
    type: Type


@dataclass(eq=False, kw_only=True)
class Wording(Version):
    """A version with its content: a formula or cells.

    For each index there is a variable or a fixed member. `condition` makes an override an exception; on a line, a
    requirement or a notice, `when`, `stretch`, `stretch_of`, `on` and `domains` are its clauses.
    """

    label: str = ""
    unit: Unit | None = None
    variables: tuple[str | None, ...] = ()
    fixed: tuple[str | None, ...] = ()
    formula: Expr | None = None
    cells: Mapping[Key, Any] | None = None
    banded: bool = False
    condition: Expr | None = None
    when: Expr | None = None
    stretch: bool = False
    stretch_of: Expr | None = None
    on: Expr | None = None
    domains: tuple[Expr, ...] = ()

    @property
    def expressions(self) -> tuple[Expr, ...]:
        parts = (self.formula, self.condition, self.when, self.stretch_of, self.on, *self.domains)
        return tuple(part for part in parts if part is not None)

    def cell_for(self, arguments: Key) -> Key | None:
        if self.cells is None or not self.banded:
            return arguments if arguments in (self.cells or ()) else None
        return next((key for key in self.cells if all(map(_matches, key, arguments))), None)

    def covers(self, arguments: Key) -> bool:
        if self.cells is not None:
            return self.cell_for(arguments) is not None
        return all(member is None or member == given for member, given in zip(self.fixed, arguments, strict=False))


def _matches(part: Any, argument: Any) -> bool:
    return part.holds(argument) if isinstance(part, Band) else bool(part == argument)


class SeriesSpec(NamedTuple):
    """`also_in` has the keys of the inputs whose files may hold this series too."""

    adds_up: bool
    measure: str
    selectors: tuple[Expr, ...]
    also_in: tuple[str, ...] = ()


@dataclass(eq=False, kw_only=True)
class Definition:
    """`kind` is list, input, parameter, rule, line, requirement or notice. An input's wordings are its default.

    `notes` are those of a declaration that has no wording of its own. `reads_range` says whether the value may
    depend on the present range of days or hours, and not only on the date.
    """

    key: str
    name: str
    kind: str
    indexes: tuple[Index, ...]
    type: Type
    label: str
    citation: Citation
    span: Span
    wordings: list[Wording]
    notes: tuple[Note, ...] = ()
    series: SeriesSpec | None = None
    at_least: Fraction | None = None
    at_most: Fraction | None = None
    reads_range: bool = True
    # A rule asks for its extent, so each dated value is an amount of its own, even if equal to the one before.
    has_extent: bool = False

    @property
    def expressions(self) -> list[Expr]:
        selectors = self.series.selectors if self.series else ()
        return [*(part for wording in self.wordings for part in wording.expressions), *selectors]

    @cached_property
    def timeline(self) -> list[InForce[Wording]]:
        """With every norm known. Not to be read until the rules are checked, since it is kept."""
        return consolidate(self.wordings)


class Entry(NamedTuple):
    """One `add`, `check` or `show` of a calculation."""

    action: str
    read: Read
    while_in_force: bool
    group: str = ""
    loops: tuple[Loop, ...] = ()


class Setting(NamedTuple):
    """The date, the period and the time zone of a calculation or an example."""

    on: Expr | None = None
    period: Expr | None = None
    time_zone: Expr | None = None


class Calculation(NamedTuple):
    name: str
    label: str
    setting: Setting
    rounding: Fraction | None
    unit: Unit | None
    entries: tuple[Entry, ...]
    version: Version


class Example(NamedTuple):
    title: str
    citation: Citation
    span: Span
    calculation: str | None
    setting: Setting
    at: time | None
    known_on: date | None
    given: tuple[tuple[Span, Span], ...]
    expectations: tuple[Expr, ...]
    refusal: tuple[str, ...]


class Manifest(NamedTuple):
    title: str
    language: str
    time_zone: str
    reviewed_up_to: date | None
    shared: tuple[str, ...]
    citation_links: Mapping[str, str]
    units: UnitTable


class Program(NamedTuple):
    """Definitions are keyed `norm:name`. `inputs` maps the name that a case uses to such a key."""

    manifest: Manifest
    norms: Mapping[str, Norm]
    definitions: Mapping[str, Definition]
    vocabularies: Mapping[str, Vocabulary]
    inputs: Mapping[str, str]
    calculations: Mapping[str, Calculation]
    translations: Mapping[str, Mapping[str, str]]

    def translated(self, words: str, lang: str) -> str:
        return self.translations.get(lang, {}).get(words, words)


def conflict(definition: Definition, one: Wording, other: Wording, days: Period) -> Problem:
    """Found when rules are checked, or for exceptions when a case meets both."""
    message = say(
        "{name} has two definitions {when}, with no order between them", name=definition.name, when=days.in_words()
    )
    labels = [Label(wording.span, say("applies {when}", when=wording.days.in_words())) for wording in (one, other)]
    action = "override" if other.action == "override" else "replace"
    hint = say(
        "end the first with 'until', or write the second as: {action} … of {norm}", action=action, norm=one.by.norm
    )
    return problem("conflict", message, *labels, hint=hint)
