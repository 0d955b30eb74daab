"""Compares what has no value on a date: declarations, lists, calculations, prose amendments and headers."""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from vigente.base.days import Period
from vigente.base.numbers import decimal_string
from vigente.base.text import Text, joined, verbatim
from vigente.core.program import Definition, Manifest
from vigente.diff.canonical import Canon
from vigente.diff.causes import Differing, Origin, origin_of
from vigente.diff.describing import DOUBTS, calculation_text, declaration_text, doubt_words, label_of, members_of
from vigente.diff.findings import Finding, Sides, kind_of, place_of, reworded
from vigente.diff.law import Law, holds, runs_between, stated
from vigente.diff.results import Change, Rewording
from vigente.diff.wordings import Named
from vigente.evaluate.precedence import Held
from vigente.law.norms import Citation
from vigente.law.versions import Version

# Stands for the norm in a change to the manifest.
RULE_SET = "ruleset.yaml"


def shape_of(canon: Canon, definition: Definition) -> tuple[str, str, list[str]]:
    """Its kind, its type and its indexes. One definition can be read in place of another of the same shape."""
    kind = "rule" if definition.kind == "parameter" else definition.kind
    return kind, canon.type(definition.type), [canon.type(index.type) for index in definition.indexes]


def _facets(canon: Canon, definition: Definition) -> object:
    series = definition.series
    selectors = [canon.of(part, {}) for part in series.selectors] if series else []
    reading = series and series._replace(selectors=(), also_in=tuple(map(canon.key, series.also_in)))
    return shape_of(canon, definition), definition.at_least, definition.at_most, reading, selectors


def _stands(law: Law, days: Period, published: date | None, window: Period) -> bool:
    return law.knows(published) and (holds(days, law.on) if law.on else days.overlap(window) is not None)


def _standing(side: Named, window: Period) -> list[Held]:
    declared = side.law.declared(side.definition) if side.definition else []
    return [held for held in declared if _stands(side.law, held.days, None, window)]


def declaration_findings(old: Named, new: Named, canons: tuple[Canon, Canon], window: Period) -> Iterator[Finding]:
    """An input or a list that comes or goes; and, whatever the dates, a declaration that was edited."""
    present = [(side.law, side.definition) for side in (new, old) if side.definition]
    law, definition = present[0]
    was, now = _standing(old, window), _standing(new, window)
    kind, origin, rewordings = "changed", Origin(law.declaration(definition), "edit", None), []
    if definition.kind in ("input", "list") and bool(was) != bool(now):
        kind = kind_of(bool(was), bool(now))
        origin = origin_of(Differing(*old, was), Differing(*new, now), window.first)
        texts = (_declared_text(side, window) if stands else None for side, stands in ((old, was), (new, now)))
        rewordings.append(reworded("declaration", texts))
    elif old.definition and new.definition:
        if _facets(canons[0], old.definition) != _facets(canons[1], new.definition):
            texts = (declaration_text(*side) for side in present[::-1])
            rewordings.append(reworded("declaration", texts))
        marks = [[kind for kind in DOUBTS if kind in {note.kind for note in known.notes}] for _, known in present[::-1]]
        if marks[0] != marks[1]:
            rewordings.append(
                reworded("doubts", (joined(map(doubt_words, kinds)) if kinds else None for kinds in marks))
            )
        if definition.kind == "list" and (spellings := _spellings(present[1], present[0])):
            rewordings.append(spellings)
    if rewordings:
        change = Sides(old.law, new.law).change(
            definition.citation, definition.name, definition.kind, kind, origin, label_of(law, definition), rewordings
        )
        yield Finding(change, tuple(known.key for _, known in present))


def _declared_text(side: Named, window: Period) -> Text | None:
    if side.definition is None:
        return None
    text = declaration_text(side.law, side.definition)
    if side.definition.kind == "list":
        return joined([text, ", ".join(_members(side, window.last)[0])], " = ")
    default = side.law.declaration(side.definition).formula
    return joined([text, f"default {' '.join(default.span.text.split())}"], "\n  ") if default else text


def _spellings(*sides: tuple[Law, Definition]) -> Rewording | None:
    """Other spellings of the members that both sides have: a case may use them."""
    known = [law.program.vocabularies[definition.key] for law, definition in sides]
    shared = set(known[0].members) & set(known[1].members)
    was, now = ({f"{member} ({word})" for word, member in one.by_spelling.items() if member in shared} for one in known)
    texts = (verbatim(", ".join(sorted(only))) if only else None for only in (was - now, now - was))
    return reworded("spellings", texts) if was != now else None


def _members(side: Named, day: date) -> tuple[tuple[str, ...], list[Held]]:
    assert side.definition is not None
    extensions = [held for held in side.in_force(day) if held.wording.action == "extend"]
    return members_of([side.law.declaration(side.definition), *(held.wording for held in extensions)]), extensions


def member_findings(old: Named, new: Named, window: Period) -> Iterator[Finding]:
    assert old.definition is not None and new.definition is not None
    extensions = [held for side in (old, new) if side.law.on is None for held in side.timeline()]
    for days in runs_between((held.days for held in extensions if held.wording.action == "extend"), window):
        (was, gone), (now, come) = _members(old, days.first), _members(new, days.first)
        if was == now:
            continue
        gone = [held for held in gone if not set(members_of([held.wording])) <= set(now)]
        come = [held for held in come if not set(members_of([held.wording])) <= set(was)]
        origin = Origin(new.law.declaration(new.definition), "edit", None)
        if gone or come:
            origin = origin_of(Differing(*old, gone), Differing(*new, come), days.first)
        change = Sides(old.law, new.law).change(
            place_of(new.law, new.definition, origin.version),
            new.definition.name,
            "list",
            "changed",
            origin,
            label_of(new.law, new.definition),
            [Rewording("members", verbatim(", ".join(was)), verbatim(", ".join(now)))],
            days=days,
        )
        yield Finding(change, (new.definition.key, old.definition.key), tuple(held.wording for held in (*gone, *come)))


def calculation_findings(sides: Sides, canons: tuple[Canon, Canon], window: Period) -> Iterator[Finding]:
    for name in {**sides.before.program.calculations, **sides.after.program.calculations}:
        found = [law.program.calculations.get(name) for law in sides]
        stands = [
            one is not None and _stands(law, one.version.days, one.version.published, window)
            for law, one in zip(sides, found, strict=True)
        ]
        meanings = [one and canon.calculation(one) for canon, one in zip(canons, found, strict=True)]
        if stands[0] == stands[1] and meanings[0] == meanings[1]:
            continue
        if stands[0] == stands[1]:
            stands = [one is not None for one in found]
        texts = [
            calculation_text(law, one) if one and there else None
            for law, one, there in zip(sides, found, stands, strict=True)
        ]
        law, calculation = (sides.after, found[1]) if found[1] else (sides.before, found[0])
        assert calculation is not None
        version, kind = calculation.version, kind_of(*stands)
        origin = Origin(version, "edit", None) if kind == "changed" else _declared(version)
        label = law.words.rule_text(calculation.label)
        change = sides.change(version.place, name, "calculation", kind, origin, label, [reworded("calculation", texts)])
        yield Finding(change._replace(calculations=(name,)), (name,))


def _declared(version: Version) -> Origin:
    return Origin(version, "declare", stated(version.days.first))


def prose_findings(sides: Sides, window: Period) -> Iterator[Finding]:
    """An amendment with nothing to compute still changes the provision. Its summary is a comment, and may be edited."""
    was, now = (
        {
            (version.by.norm, version.place): (version, heading, law.words.rule_text(note.words))
            for version, heading in law.amendments
            for note in heading.notes
            if note.kind == "prose" and _stands(law, version.days, version.published, window)
        }
        for law in sides
    )
    for key, (version, heading, words) in {**was, **now}.items():
        if (key in was) != (key in now):
            texts = (words, None) if key in was else (None, words)
            label = (sides.after if key in now else sides.before).words.rule_text(heading.title)
            origin = _declared(version)._replace(how="replace")
            yield Finding(
                sides.change(version.place, "", "provision", "changed", origin, label, [reworded("prose", texts)])
            )


def header_findings(sides: Sides) -> Iterator[Finding]:
    """The day of publication decides what --known-on hides; the manifest, how a case is read."""
    before, after = (law.program for law in sides)
    for key in (key for key in after.norms if key in before.norms):
        days = [program.norms[key].published for program in (before, after)]
        if days[0] != days[1]:
            yield _header(sides, key, "published", *(verbatim(day) if day else None for day in days))
    if before.manifest.time_zone != after.manifest.time_zone:
        yield _header(sides, RULE_SET, "time_zone", *(verbatim(one.manifest.time_zone) for one in (before, after)))
    was, now = _units(before.manifest), _units(after.manifest)
    if was != now:
        texts = (verbatim("\n".join(sorted(only))) if only else None for only in (was - now, now - was))
        yield _header(sides, RULE_SET, "units", *texts)


def _units(manifest: Manifest) -> set[str]:
    def size(factor: Fraction) -> str:
        return decimal_string(factor) if Fraction(decimal_string(factor)) == factor else str(factor)

    return {
        " ".join([word, "=", size(unit.factor), *(f"{base}^{n}" if n != 1 else base for base, n in unit.dimensions)])
        for word, unit in manifest.units.by_spelling.items()
    }


def _header(sides: Sides, norm: str, name: str, before: Text | None, after: Text | None) -> Finding:
    citation = sides.cite(Citation(norm, ""))
    no_dates = (None, None, None, None)
    change = Change(norm, "", name, "changed", "header", norm, "", "edit", *no_dates, verbatim(""), citation, citation)
    return Finding(change._replace(rewordings=(Rewording("header", before, after),)))
