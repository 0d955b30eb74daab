"""A norm on a date, with every amendment in its place."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

from vigente.base.days import ONE_DAY, Period
from vigente.base.text import Text, joined, verbatim
from vigente.core.program import Definition, Key
from vigente.diff.comparing import provision_order
from vigente.diff.describing import (
    calculation_text,
    declaration_text,
    figure_of,
    formula_text,
    label_of,
    members_of,
    notes_of,
    written,
)
from vigente.diff.findings import place_of
from vigente.diff.law import Law, holds, norm_named, stated, version_of
from vigente.diff.layers import cells_of, stack_of
from vigente.diff.results import Consolidated, Figure, Provision, Statement
from vigente.diff.standing import IN_FORCE, PARTLY_IN_FORCE, standing_of
from vigente.evaluate.precedence import Held
from vigente.law.norms import Citation, Heading, Norm
from vigente.law.versions import Version


class _Contents(NamedTuple):
    """What a provision holds on the day, and what it held before and will hold later."""

    statements: list[tuple[Version, Statement]]
    ended: list[Held]
    coming: list[Held]


def consolidated(law: Law, name: str, day: date) -> Consolidated:
    norm = norm_named(name, law.program)
    status, notice = standing_of(law, norm, day)
    provisions = tuple(_provisions(law, norm, day)) if status in (IN_FORCE, PARTLY_IN_FORCE) else ()
    title, language = law.words.rule_text(norm.title), law.program.manifest.language
    return Consolidated(language, norm.id, title, norm.url, day, law.known_on, status, notice, provisions)


def reference_in(law: Law, norm: Norm, definition: Definition, version: Version) -> str | None:
    """The provision of `norm` under which a wording is shown, if there is one."""
    places = (place_of(law, definition, version), definition.citation, version.place, version.by)
    return next((place.provision for place in places if place.norm == norm.id), None)


def statements_of(
    law: Law, definition: Definition, helds: Sequence[Held], wanted: Callable[[Key], bool] = lambda _: True
) -> dict[Held, Statement]:
    """The wordings that govern some cell, each with the cells that it governs."""
    figures: dict[Held, list[Figure]] = {}
    if definition.kind == "list":
        figures = {held: [] for held in helds}
    for key in filter(wanted, cells_of([(law, definition, helds)]) if helds and not figures else ()):
        for layer in reversed(stack_of(definition, helds, key).layers):
            cells = figures.setdefault(layer.held, [])
            is_by_cell = layer.wording.cells is not None or any(layer.wording.fixed)
            if layer.value is not None and (is_by_cell or not cells):
                cells.append(figure_of(law, definition, key if is_by_cell else (), layer.value))
    return {held: _statement(law, definition, held, cells) for held, cells in figures.items()}


def _statement(law: Law, definition: Definition, held: Held, figures: Sequence[Figure] = ()) -> Statement:
    wording = held.wording
    lines: list[object] = []
    if definition.kind == "list":
        lines.append(f"{definition.name} = {', '.join(members_of([wording]))}")
    elif wording.action == "declare" and (definition.kind == "input" or not (wording.formula or wording.cells)):
        lines.append(declaration_text(law, definition))
        lines += [f"default {written(wording.formula)}"] if wording.formula else []
    elif wording.formula and not any(figure.index for figure in figures):
        lines.append(formula_text(definition, wording))
    label, text = label_of(law, definition, [wording]), joined(lines, "\n  ") if lines else None
    statement = _worded(law, definition.name, definition.kind, wording, held.days, label, text)
    return statement._replace(
        figures=tuple(figures), condition=written(wording.condition) if wording.condition else None
    )


def _worded(
    law: Law, name: str, subject: str, version: Version, days: Period, label: Text, text: Text | None
) -> Statement:
    dates = version.published, stated(days.first), stated(days.last)
    citation, notes = law.words.citation(version.by), notes_of(law, version.notes)
    return Statement(name, subject, version.action, *version.by, *dates, label, citation, text, None, (), notes)


def _contents(law: Law, norm: Norm, day: date) -> dict[str, _Contents]:
    contents: dict[str, _Contents] = defaultdict(lambda: _Contents([], [], []))
    for definition in law.program.definitions.values():
        timeline = law.timeline(definition)
        if not any(wording.action == "declare" for wording in definition.wordings):
            timeline = [*law.declared(definition), *timeline]
        places = {held: found for held in timeline if (found := reference_in(law, norm, definition, held.wording))}
        governing = statements_of(law, definition, law.in_force(definition, day)) if places else {}
        for held, reference in places.items():
            is_bare = not (held.wording.formula or held.wording.cells)
            if not holds(held.days, day):
                (contents[reference].ended if held.days.last < day else contents[reference].coming).append(held)
            elif held in governing:
                contents[reference].statements.append((held.wording, governing[held]))
            elif is_bare and (definition.kind == "input" or not governing):
                action = "declare" if definition.kind == "input" else "unset"
                contents[reference].statements.append(
                    (held.wording, _statement(law, definition, held)._replace(action=action))
                )
            elif not is_bare and definition.citation.norm != norm.id:
                # Its own figures still stand in this norm, though another prevails for now.
                for statement in statements_of(law, definition, [held]).values():
                    contents[reference].statements.append((held.wording, statement._replace(action="overridden")))
        for version in definition.wordings:
            if version.action in ("repeal", "prolong") and version.by.norm == norm.id and version.days.first <= day:
                said = _worded(law, definition.name, definition.kind, version, version.days, verbatim(""), None)
                contents[version.by.provision].statements.append((version, said))
    for name, calculation in law.program.calculations.items():
        own = calculation.version
        if own.place.norm == norm.id and law.knows(own.published) and holds(own.days, day):
            texts = law.words.rule_text(calculation.label), calculation_text(law, calculation)
            said = _worded(law, name, "calculation", own, own.days, *texts)
            contents[own.place.provision].statements.append((own, said))
    return contents


def _provisions(law: Law, norm: Norm, day: date) -> Iterator[Provision]:
    contents = _contents(law, norm, day)
    headings: dict[str, list[tuple[Version, Heading]]] = defaultdict(list)
    for heading in norm.headings:
        headings[heading.reference].append((version_of(norm, heading), heading))
    order = list(headings)
    for version, heading in law.amendments:
        reference = version.place.provision
        if version.place.norm == norm.id and holds(version.days, day):
            is_prose = any(note.kind == "prose" for note in heading.notes)
            if reference in headings or contents[reference].statements or is_prose:
                headings[reference].append((version, heading))
    for reference, held in contents.items():
        if reference not in headings and held.statements:
            version = held.statements[0][0]
            headings[reference].append((version, Heading(reference, "", version.days, None, (), version.span)))
    for reference in (reference for reference in headings if reference not in order):
        order.insert(_position(order, reference), reference)
    for reference in order:
        yield _provision(law, Citation(norm.id, reference), headings[reference], contents[reference], day)


def _position(order: list[str], reference: str) -> int:
    """After the last provision of its kind that has a lower number."""
    kind = reference.rpartition(" ")[0]
    lower = [
        other
        for other in order
        if other.rpartition(" ")[0] == kind and provision_order(other) < provision_order(reference)
    ]
    return order.index(max(lower, key=provision_order)) + 1 if lower else len(order)


def _provision(
    law: Law, place: Citation, headings: list[tuple[Version, Heading]], contents: _Contents, day: date
) -> Provision:
    standing = [pair for pair in headings if holds(pair[0].days, day)] or headings[:1]
    version, heading = max(standing, key=lambda pair: (pair[0].days.first, pair[0].published or date.min))
    # A price that an order sets, or a passing exception, leaves the provision's own wording as it was.
    amended = [one for one, _ in contents.statements if one.action not in ("set", "override", "repeal", "prolong")]
    version = max([version, *amended], key=lambda one: (one.days.first, one.published or date.min))
    status, since = IN_FORCE, version.days.first
    if not contents.statements and contents.ended and not any(note.kind == "prose" for note in heading.notes):
        last = max(contents.ended, key=lambda held: held.days.last)
        status, since = "repealed" if last.ended_by else "expired", last.days.last + ONE_DAY
        version = last.ended_by or last.wording
    elif not contents.statements and (contents.coming or version.days.first > day):
        status = "not-yet-in-force"
        since = min((held.days.first for held in contents.coming), default=version.days.first)
    elif not contents.statements and version.days.last < day:
        status, since = "expired", version.days.last + ONE_DAY
    title = next((one.title for _, one in headings if one.title), "")
    words = [law.words.provision(place.provision), *([law.words.rule_text(title)] if title else [])]
    notes = notes_of(law, heading.notes if status == IN_FORCE else ())
    ordered = sorted(
        contents.statements, key=lambda pair: (pair[0].by.norm != place.norm, pair[0].by, pair[0].span.start)
    )
    statements = (one._replace(notes=tuple(note for note in one.notes if note not in notes)) for _, one in ordered)
    return Provision(
        place.provision,
        status,
        *version.by,
        version.published,
        stated(since),
        joined(words, " · "),
        law.words.citation(version.by),
        notes,
        tuple(statements),
    )
