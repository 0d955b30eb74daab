"""The text that a new norm starts from: an empty one, or the next edition of norms that set figures."""

import json
import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count, groupby
from typing import NamedTuple

from vigente.base.days import EARLIEST, LATEST, ONE_DAY, Period
from vigente.base.problems import refusal
from vigente.base.text import say, suggestion
from vigente.checking.tables import NO_VALUE
from vigente.core.expressions import Unknown
from vigente.core.program import Definition, Program, Wording
from vigente.editing.context import places_of, provision_at, statement_of
from vigente.editing.expiry import running_out
from vigente.editing.grids import CLAUSE_MARGIN, STATEMENT_MARGIN, aligned
from vigente.law.norms import Norm
from vigente.syntax.mistakes import BLANK


class NewNorm(NamedTuple):
    id: str
    text: str


class _Figures(NamedTuple):
    """One statement of the last edition."""

    definition: Definition
    wording: Wording


def blank_norm(
    program: Program,
    id: str,
    *,
    title: str | None = None,
    published: date | None = None,
    applies_from: date | None = None,
) -> NewNorm:
    """What is not given is left as a blank, which checking reports."""
    _require_new_id(program, id)
    language = program.manifest.language
    header = _header(program, id, title, published, {"applies_from": applies_from or BLANK, "numbers": language})
    advice = say("Statements go here, indented. To change another norm, name it above: uses: {{short: its-id}}")
    return NewNorm(id, f"{header}\narticle 1\n{STATEMENT_MARGIN}# {advice.render(language)}\n")


def renewable_norms(program: Program, today: date | None = None) -> list[Norm]:
    """The norms whose figures run out within a year of today and have no next edition yet, the latest to end first."""
    ending = running_out(program, today or date.today(), days=366)
    latest = {entry.definition.key: entry.last_day for entry in ending}
    ids = dict.fromkeys(entry.norm for entry in reversed(ending) if entry.last_day == latest[entry.definition.key])
    return [program.norms[id] for id in ids if _carried(program, [program.norms[id]])]


def next_edition(
    program: Program,
    norms: Sequence[str],
    *,
    id: str | None = None,
    title: str | None = None,
    published: date | None = None,
    applies_from: date | None = None,
) -> NewNorm:
    """One file that sets again what these norms set, for a year from the day after they end, with the values blank.

    Only headings, names, units and the titles of rows and columns are carried over.
    """
    last = [_norm_named(program, name) for name in dict.fromkeys(norms)]
    if not last:
        raise refusal("new", say("name at least one norm to start from"))
    for norm in last:
        if not _carried(program, [norm]):
            raise refusal("new", say("{id} sets no figures that a next edition could give again", id=norm.id))
    if len({norm.numbers for norm in last}) > 1:
        raise refusal("new", say("these norms write numbers in different ways: start a file for each"))
    days = _next_days(last, applies_from)
    carried = _carried(program, last)
    aliases = _aliases(last, carried)
    id = id or _next_id(program, last, aliases, days.first.year)
    _require_new_id(program, id)
    entries = {
        "applies_from": days.first,
        "applies_until": days.last,
        "numbers": last[0].numbers,
        "uses": "{" + ", ".join(f"{alias}: {norm}" for norm, alias in aliases.items()) + "}",
    }
    parts = [_header(program, id, title, published, entries)]
    for _, grouped in groupby(carried, key=lambda figures: figures.wording.by):
        siblings = list(grouped)
        statements = [
            _statement(program, figures, siblings, aliases, days)
            for figures in siblings
            if not _fills_holes(program, figures, siblings)
        ]
        parts.append(_heading(siblings[0].wording, days) + "\n" + "\n".join(statements))
    return NewNorm(id, "\n".join(parts))


def _norm_named(program: Program, id: str) -> Norm:
    if id not in program.norms:
        raise refusal("unknown-norm", say("no norm has the id {id}", id=id), hint=suggestion(id, program.norms))
    return program.norms[id]


def _require_new_id(program: Program, id: str) -> None:
    if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", id):
        raise refusal("new", say("'{id}' cannot be an id: use small letters, digits and hyphens", id=id))
    if id in program.norms:
        hint = say("a file with the same id would take the place of that norm")
        raise refusal("new", say("there is a norm with the id {id} already", id=id), hint=hint)


def _header(program: Program, id: str, title: str | None, published: date | None, rest: dict[str, object]) -> str:
    words = " ".join((title or "").split())
    is_plain = re.fullmatch(r"[^\W\d][\w ,./()-]*", words) and words != "null"
    written = words if is_plain else json.dumps(words, ensure_ascii=False) if words else BLANK
    lines = ["format: 1", f"id: {json.dumps(id) if id == 'null' else id}", f"title: {written}"]
    lines += [f"# {key}:" for key in program.manifest.citation_links]
    lines += [f"{key}: {value}" for key, value in {"published": published or BLANK, **rest}.items()]
    return "\n".join(["---", *lines, "---\n"])


def _parameters(program: Program) -> Iterator[Definition]:
    return (found for found in program.definitions.values() if found.kind == "parameter")


def _carried(program: Program, norms: list[Norm]) -> list[_Figures]:
    """In reading order. What was repealed is left out, and so is what these norms went on to give anew."""
    ids = [norm.id for norm in norms]
    carried = []
    for definition in _parameters(program):
        held = [
            found
            for found in definition.timeline
            if found.wording.by.norm in ids
            and found.wording.action != "override"
            and (found.wording.action != "declare" or found.wording.days.last != LATEST)
            and not (found.ended_by and found.ended_by.action == "repeal" and found.days != found.wording.days)
        ]
        for found in held:
            later = (other.wording for other in held if other.days.first > found.days.last)
            if not any(_gives_again(other, found.wording) for other in later):
                carried.append(_Figures(definition, found.wording))
    return sorted(carried, key=lambda figures: (ids.index(figures.wording.by.norm), figures.wording.span.start))


def _gives_again(later: Wording, earlier: Wording) -> bool:
    if earlier.cells is not None:
        return any(later.covers(key) for key in earlier.cells) if not earlier.banded else True
    if later.cells is not None:
        return any(map(earlier.covers, later.cells))
    return all(None in pair or pair[0] == pair[1] for pair in zip(later.fixed, earlier.fixed, strict=False))


def _next_days(norms: list[Norm], first: date | None) -> Period:
    if first is None:
        starts = {_day_after(norm) for norm in norms}
        if len(starts) > 1 or None in starts:
            raise refusal("new", say("the first day of the next edition is not clear: give it"))
        first = starts.pop()
    if first is None or first.year >= LATEST.year:
        raise refusal("date", say("{text} is not a date", text=first))
    ends_with_year = all(norm.days.last == date(norm.days.last.year, 12, 31) for norm in norms)
    a_year_on = date(first.year + 1, first.month, 1) + (first.day - 2) * ONE_DAY
    return Period(first, date(first.year, 12, 31) if ends_with_year else a_year_on)


def _day_after(norm: Norm) -> date | None:
    first, last = norm.days
    if last != LATEST:
        return last + ONE_DAY
    return None if first == EARLIEST else date(first.year + 1, 1, 1)


def _aliases(norms: list[Norm], carried: list[_Figures]) -> dict[str, str]:
    """A short name for each norm whose figures are set: the one that the last edition used, if it is free."""
    used = {target: alias for norm in reversed(norms) for alias, target in norm.uses.items()}
    aliases: dict[str, str] = {}
    for figures in carried:
        home = figures.definition.key.partition(":")[0]
        if home not in aliases:
            alias = used.get(home) or re.sub(r"^(?=\d)", "n", home.replace("-", "_"))
            aliases[home] = next(name for name in _numbered(alias, "") if name not in aliases.values())
    return aliases


def _numbered(name: str, separator: str) -> Iterator[str]:
    yield name
    yield from (f"{name}{separator}{number}" for number in count(2))


def _next_id(program: Program, norms: list[Norm], aliases: dict[str, str], year: int) -> str:
    """An id that holds the number of an order says nothing of the next one, which is named after what it sets."""
    yearly = re.fullmatch(r"(\D+)-\d{4}", norms[0].id) if len(norms) == 1 else None
    stem = yearly[1] if yearly else "-".join(re.findall(r"[a-z0-9]+", " ".join(aliases.values()).lower())) or "norm"
    return next(id for id in _numbered(f"{stem}-{year}", "-") if id not in program.norms)


def _heading(wording: Wording, days: Period) -> str:
    provision = provision_at(wording.span.source, wording.span.start)
    assert provision is not None
    reference = re.split(r'["“”«#]|\s(?:from|until|amends)\s', provision.heading.text)[0].strip()
    title = re.sub(rf"\b{wording.days.first.year}\b(?<!/\d{{4}})", str(days.first.year), provision.title)
    title = re.sub('["“”]', "'", title)
    return f'{reference} "{title}"' if title else reference


def _fills_holes(program: Program, figures: _Figures, siblings: list[_Figures]) -> bool:
    """A few cells set apart from their table, to carry a doubt of their own, go back into it."""
    definition, wording = figures
    earlier = (other.wording for other in siblings[: siblings.index(figures)] if other.definition is definition)
    return bool(cells := wording.cells) and any(
        places_of(program, definition, other).keys() >= set(cells or ()) for other in earlier if other.cells
    )


def _statement(
    program: Program, figures: _Figures, siblings: list[_Figures], aliases: dict[str, str], days: Period
) -> str:
    definition, wording = figures
    statement, manifest = statement_of(wording), program.manifest
    # What would still hold on the first day has to be ended.
    standing = dict.fromkeys(
        held.wording.by.norm
        for held in definition.timeline
        if held.days.first < days.first <= held.days.last
        and held.wording.action != "override"
        and _gives_again(wording, held.wording)
    )
    indexes = statement.find("indexes") if any(wording.fixed) else None
    name = f"{aliases[definition.key.partition(':')[0]]}.{definition.name}{indexes.text if indexes else ''}"
    head = f"{STATEMENT_MARGIN}{'replace' if standing else 'set'} {name}"
    targets = f" of {', '.join(standing)}" if standing else ""
    if isinstance(wording.formula, Unknown):
        reason = say("Not entered for {year}; the edition before had no value either.", year=days.first.year)
        return f'{head}{targets} = unknown "{reason.render(manifest.language)}"\n'
    stated = statement.inside("type")
    unit = wording.formula.type.unit if wording.formula else definition.type.unit
    shown = manifest.units.show(unit if unit.powers else definition.type.unit, manifest.language)
    if wording.cells is None:
        return f"{head}{targets} = {BLANK} {shown}".rstrip() + "\n"
    shown = stated.text if stated and definition.type.kind == "number" else shown
    rows = "".join(f"{CLAUSE_MARGIN}{line}\n" for line in aligned(_blank_rows(program, figures, siblings)))
    return f"{head}{f': {shown}' if shown else ''}{targets}\n{rows}"


def _blank_rows(program: Program, figures: _Figures, siblings: list[_Figures]) -> list[list[str]]:
    definition, wording = figures
    tables = [other.wording for other in siblings if other.definition is definition and other.wording.cells]
    blanks = {
        place.start
        for key, place in places_of(program, definition, wording).items()
        if place.text not in NO_VALUE or any(key in (table.cells or ()) for table in tables)
    }
    rows = statement_of(wording).rows
    return [[BLANK if cell.start in blanks else cell.text for cell in row.cells] for row in rows]
