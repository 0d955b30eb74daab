"""Compares two sides, and prices cases under both."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from vigente.base.days import ONE_DAY, Period
from vigente.base.text import Text, say
from vigente.core.case import Options
from vigente.diff.canonical import Canon, moved_names
from vigente.diff.declarations import (
    RULE_SET,
    calculation_findings,
    declaration_findings,
    header_findings,
    member_findings,
    prose_findings,
    shape_of,
)
from vigente.diff.dependents import Readers
from vigente.diff.findings import Finding, Sides
from vigente.diff.impact import BothCases, days_billed, impact_of, price_both
from vigente.diff.law import ALWAYS, Law, norm_named
from vigente.diff.results import Change, Diff
from vigente.diff.standing import IN_FORCE, standing_of
from vigente.diff.wordings import Named, WordingComparison


def compare(before: Law, after: Law, norm: str | None, cases: Sequence[BothCases], options: Options) -> Diff:
    if norm is not None:
        norm_named(norm, before.program, after.program)
    is_lopsided = (before.on is None) != (after.on is None)
    if is_lopsided and not cases:
        before, after = (Law(law.program, law.on or options.today, law.known_on, law.name) for law in (before, after))
    sides = Sides(before, after)
    priced = [price_both(sides, case, options) for case in cases]
    findings = findings_of(sides, days_billed(priced) if is_lopsided and cases else ALWAYS)
    readers = Readers(sides)
    changes = [_with_readers(found, readers) for found in findings if norm is None or found.concerns(norm)]
    return Diff(
        after.program.manifest.language,
        norm,
        before.standpoint,
        after.standpoint,
        tuple(dict.fromkeys(_notices(sides, norm))),
        tuple(changes),
        tuple(impact_of(sides, bills, findings, readers, options) for bills in priced),
    )


def findings_of(sides: Sides, window: Period) -> list[Finding]:
    before, after = sides
    moved = moved_names(before.program, after.program)
    canons = Canon(moved), Canon({})
    earlier = {moved.get(key, key): definition for key, definition in before.program.definitions.items()}
    found = [*header_findings(sides), *prose_findings(sides, window), *calculation_findings(sides, canons, window)]
    for key in {**after.program.definitions, **earlier}:
        old, new = Named(before, earlier.get(key)), Named(after, after.program.definitions.get(key))
        found += _of_name(old, new, canons, window)
    return sorted(found, key=_reading_order)


def _of_name(old: Named, new: Named, canons: tuple[Canon, Canon], window: Period) -> Iterator[Finding]:
    declared = list(declaration_findings(old, new, canons, window))
    yield from declared
    comes_or_goes = any(finding.change.kind != "changed" for finding in declared)
    if comes_or_goes and old.law.on != new.law.on:
        return
    pairs = [(old, new)]
    if old.definition and new.definition:
        if old.definition.kind == new.definition.kind == "list":
            yield from member_findings(old, new, window)
            return
        if shape_of(canons[0], old.definition)[::2] != shape_of(canons[1], new.definition)[::2]:
            pairs = [(old, new._replace(definition=None)), (old._replace(definition=None), new)]
    for pair in pairs:
        kinds = [side.definition.kind for side in pair if side.definition]
        if kinds not in (["list"], ["input"]):
            found = WordingComparison(*pair, canons).findings(window)
            yield from found
            yield from _as_once_known(*pair, canons, found)


def _as_once_known(old: Named, new: Named, canons: tuple[Canon, Canon], found: list[Finding]) -> Iterator[Finding]:
    """An edit to a wording that a later norm has replaced still alters the results of --known-on."""
    if not (old.definition and new.definition) or old.law.program is new.law.program:
        return
    if old.law.on or new.law.on or old.law.known_on != new.law.known_on:
        return
    published = {wording.published for wording in (*old.definition.wordings, *new.definition.wordings)}
    reported = {(finding.change.by, finding.change.by_provision) for finding in found}
    for day in sorted((day for day in published if day and old.law.knows(day)), reverse=True):
        eve = day - ONE_DAY
        was, now = (side._replace(law=Law(side.law.program, known_on=eve)) for side in (old, new))
        earlier = WordingComparison(was, now, canons).findings(ALWAYS)
        fresh = [finding for finding in earlier if (finding.change.by, finding.change.by_provision) not in reported]
        reported |= {(finding.change.by, finding.change.by_provision) for finding in fresh}
        yield from (finding._replace(change=finding.change._replace(known_on=eve)) for finding in fresh)


def _with_readers(finding: Finding, readers: Readers) -> Change:
    rules, calculations = readers.of(finding.keys)
    return finding.change._replace(rules=rules, calculations=calculations or finding.change.calculations)


def provision_order(reference: str) -> tuple[object, ...]:
    """Articles first, and 9 before 10."""
    pieces = re.split(r"(\d{1,9})", reference)
    return tuple(int(piece) if position % 2 else piece for position, piece in enumerate(pieces))


def _reading_order(finding: Finding) -> tuple[object, ...]:
    change = finding.change
    place = change.norm != RULE_SET, change.norm, provision_order(change.provision)
    return *place, change.name, change.first or date.min, change.by, provision_order(change.by_provision)


def _notices(sides: Sides, norm: str | None) -> Iterator[Text]:
    before, after = sides
    if before.program is after.program and (before.on, before.known_on) == (after.on, after.known_on):
        yield say("Both sides are the same rules on the same dates.")
    for law in sides:
        if norm and norm in law.program.norms and law.on:
            status, notice = standing_of(law, law.program.norms[norm], law.on)
            if status != IN_FORCE:
                yield notice
        reviewed = law.program.manifest.reviewed_up_to
        if law.on and reviewed and law.on > reviewed:
            yield say("The rules were reviewed up to {day}: later norms may be missing.", day=reviewed)
