"""ruleset.yaml and the translation files. pint turns the declared units into exact factors and dimensions."""

import re
from fractions import Fraction
from functools import lru_cache
from typing import Any

import pint

from vigente.base import limits
from vigente.base.days import time_zone
from vigente.base.documents import Item, read_document
from vigente.base.problems import Source, Span, VigenteError, refusal
from vigente.base.text import say
from vigente.base.units import NamedUnit, UnitTable
from vigente.core.program import Manifest
from vigente.syntax.header import checked_document, date_entry

# Each is a dimension of its own: the law's year has 365 or 366 days, and a day 23, 24 or 25 hours.
_BUILT_IN = (
    "hour = [hour] = h = hours",
    "day = [day] = _ = days",
    "month = [month] = _ = months",
    "year = [year] = _ = years",
)
_PERCENT = NamedUnit("%", Fraction(1, 100), ())
_POWER = re.compile(r"(?:\*\*|\^)(?! ?-?\d(?![\d.]|\s*(?:\*\*|\^)))|\d[eE][-+]?\d{3}|[⁰-⁹¹²³]{2}|\)\s*(?:\*\*|\^)")


def whole(source: Source) -> Span:
    return Span(source, 0, len(source.text))


@lru_cache(maxsize=16)
def read_manifest(source: Source, *extensions: Source) -> Manifest:
    entries = checked_document(whole(source), "ruleset")
    for extension in extensions:
        entries = _extended(entries, checked_document(whole(extension), "ruleset"))
    plain = Item(entries).plain()
    zone = plain.get("time_zone", "UTC")
    try:
        time_zone(zone)
    except VigenteError as error:
        raise refusal("time-zone", error.problems[0].message, entries["time_zone"].span) from None
    return Manifest(
        title=plain["title"],
        language=plain.get("language", "en"),
        time_zone=zone,
        reviewed_up_to=date_entry(entries, "reviewed_up_to"),
        shared=tuple(plain.get("shared", ())),
        citation_links=plain.get("citation_links", {}),
        units=UnitTable(_units(entries["units"].value if "units" in entries else []), plain.get("unit_names", {})),
    )


def _extended(entries: dict[str, Item], added: dict[str, Item]) -> dict[str, Item]:
    """Lists and mappings grow; any other entry takes the place of the first."""
    merged = dict(entries)
    for key, item in added.items():
        present = entries[key].value if key in entries else None
        if isinstance(present, dict):
            item = item._replace(value=_extended(present, item.value))
        elif isinstance(present, list):
            known = [old.value for old in present]
            item = item._replace(value=[*present, *(new for new in item.value if new.value not in known)])
        merged[key] = item
    return merged


@lru_cache(maxsize=2048)
def read_translations(source: Source) -> dict[str, str]:
    document = read_document(whole(source))
    entries = {} if document.value is None else document.value
    items = entries.values() if isinstance(entries, dict) else [document]
    if wrong := next((item for item in items if item is document or not isinstance(item.value, str)), None):
        raise refusal("translation", say('a translation file has lines of the form "label": "translation"'), wrong.span)
    return {" ".join(words.split()): item.value for words, item in entries.items()}


def _units(declared: list[Item]) -> dict[str, NamedUnit]:
    registry: Any = pint.UnitRegistry(None, non_int_type=Fraction, on_redefinition="raise")
    by_spelling = {"%": _PERCENT}
    for item in [*map(Item, _BUILT_IN), *declared]:
        limits.UNIT_DEFINITION.check(len(item.value), item.span)
        try:
            by_spelling |= _define(registry, item.value)
        except Exception as error:  # pint reports a bad definition through many unrelated types
            message = say("cannot define this unit: {why}", why=str(error))
            raise refusal(
                "unknown-unit", message, item.span, hint=say("write 'kg = [mass]' or 't = 1000 * kg'")
            ) from None
    return by_spelling


def _define(registry: Any, definition: str) -> dict[str, NamedUnit]:
    is_alias = definition.startswith("@alias ")
    name, *rest = (part.strip() for part in definition.removeprefix("@alias ").split("="))
    if _POWER.search(definition) or ";" in definition or "\n" in definition:
        raise ValueError(definition)
    # The other spellings stay out of pint, which takes only identifiers and would read € as an operator.
    if not is_alias:
        registry.define(f"{name} = {rest[0]}")
    base = registry.Quantity(Fraction(1), name).to_root_units()
    if not isinstance(base.magnitude, int | Fraction) or base.magnitude <= 0:
        raise ValueError(definition)
    limits.DIGITS.check(len(str(base.magnitude)))
    dimensions = tuple(sorted((kind, int(power)) for kind, power in base.dimensionality.items()))
    named = NamedUnit(name, Fraction(base.magnitude), dimensions)
    return dict.fromkeys([name, *(word for word in rest[not is_alias :] if word != "_")], named)
