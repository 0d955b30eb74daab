"""What the word at a cursor stands for: its description, and where it is declared."""

import re
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from vigente.base.problems import Source, Span
from vigente.base.text import say
from vigente.checking.scope import BROKEN, Scope
from vigente.core.expressions import Const, Read, Var, walk
from vigente.core.program import Definition, Program, Wording
from vigente.core.words import Words
from vigente.editing.context import find, scope_at
from vigente.editing.formatting import line_end, line_start
from vigente.law.norms import Norm
from vigente.law.versions import prevails

MOST_CELLS_SHOWN = 48
_NAME = re.compile(r"[^\W\d²³][^\W²³]*(?:\.[^\W\d²³][^\W²³]*)?")
_NORM_ID = re.compile(r"[a-z0-9]+(?:-[a-z0-9]+)*")
_QUOTED_OR_COMMENT = re.compile(r'["“«][^"”»]*["”»]?|#.*')


class Hover(NamedTuple):
    """Plain text, never markup. `lines` give the label, the citation and the value."""

    start: int
    end: int
    title: str
    lines: tuple[str, ...]


def definition_at(program: Program, source: Source, offset: int) -> Span | None:
    found = _target(program, scope_at(program, source, offset), source, offset)
    if found is None:
        return None
    return found[1].span if isinstance(found[1], Definition) else Span(found[1].source, 0, 0)


def hover(program: Program, source: Source, offset: int, today: date, lang: str = "en") -> Hover | None:
    """Values are those of today, or of the nearest day on which the file applies."""
    scope = scope_at(program, source, offset)
    found = _target(program, scope, source, offset)
    if found is None:
        return None
    (place, target), words = found, Words(program)
    if isinstance(target, Norm):
        lines = [program.translated(target.title, lang), target.days.in_words().render(lang), target.url]
        return Hover(place.start, place.end, target.id, tuple(filter(None, lines)))
    on = min(max(today, scope.norm.days.first), scope.norm.days.last)
    lines = [program.translated(target.label, lang), words.citation(target.citation).render(lang)]
    lines += _values(words, target, on, lang)
    return Hover(place.start, place.end, signature(scope, target, lang), tuple(filter(None, lines)))


def signature(scope: Scope, definition: Definition, lang: str) -> str:
    indexes = ", ".join(index.name for index in definition.indexes)
    head = f"{definition.kind} {definition.name}" + (f"[{indexes}]" if indexes else "")
    if definition.kind == "list" or definition.type is BROKEN or definition.type.kind == BROKEN.kind:
        return head
    return f"{head}: {scope.describe(definition.type).render(lang)}"


def is_prose(text: str, offset: int) -> bool:
    """Whether the offset is inside a comment, or a quotation that starts on its line."""
    found = _QUOTED_OR_COMMENT.finditer(text, line_start(text, offset), line_end(text, offset))
    return any(
        match.start() < offset < match.end() + (len(match[0]) < 2 or match[0][-1] not in '"”»') for match in found
    )


def _target(program: Program, scope: Scope, source: Source, offset: int) -> tuple[Span, Definition | Norm] | None:
    text = source.text
    if is_prose(text, offset):
        return None

    def word(pattern: re.Pattern[str]) -> Span | None:
        found = pattern.finditer(text, line_start(text, offset), line_end(text, offset))
        return next((Span(source, *match.span()) for match in found if match.start() <= offset <= match.end()), None)

    id, name = word(_NORM_ID), word(_NAME)
    if id and id.text in program.norms and ("-" in id.text or text[: id.start].endswith((" of ", " norm ", "amends "))):
        return id, program.norms[id.text]
    if name is None:
        return None
    checked = _checked_at(program, name)
    if isinstance(checked, Var):
        return None
    if definition := program.definitions.get(checked.key) if checked else find(scope, name.text):
        return name, definition
    norm = program.norms.get(scope.aliases.get(name.text, name.text))
    return (name, norm) if norm else None


def _checked_at(program: Program, name: Span) -> Var | Read | None:
    """What the checker took the word for: a variable hides a name of the same spelling."""
    for definition in program.definitions.values():
        for wording in definition.wordings:
            if wording.span.start <= name.start < wording.span.end and wording.span.source == name.source:
                for expr in walk(*wording.expressions):
                    if isinstance(expr, Var | Read) and expr.span == name:
                        return expr
    return None


def _values(words: Words, definition: Definition, on: date, lang: str) -> Iterator[str]:
    held = [found.wording for found in definition.timeline if found.days.first <= on <= found.days.last]
    if not held and definition.kind != "input":
        yield say("No value on {day}.", day=on).render(lang)
    for wording in held:
        above = [other for other in held if not other.condition and prevails(other, wording, definition.wordings)]
        if lines := list(_content(words, definition, wording, above, lang)):
            yield say("On {day}, by {source}:", day=on, source=words.citation(wording.by)).render(lang)
            if wording.condition:
                yield f"  when {' '.join(wording.condition.span.text.split())}"
            yield from (f"  {line}" for line in lines[:MOST_CELLS_SHOWN])
            yield from ["  …"] * (len(lines) > MOST_CELLS_SHOWN)
            doubts = (note for note in wording.notes if note.kind in ("secondary", "open", "unverified"))
            yield from (f"  {note.kind}: {words.program.translated(note.words, lang)}" for note in doubts)


def _content(words: Words, definition: Definition, wording: Wording, above: list[Wording], lang: str) -> Iterator[str]:
    kind = definition.type._replace(unit=wording.unit or definition.type.unit)
    for key, value in (wording.cells or {}).items():
        if not any((other.cells is None and other.covers(key)) or key in (other.cells or ()) for other in above):
            yield f"{words.indexed(definition, key).render(lang)} = {words.shown(value, kind, lang)}"
    if wording.formula and not any(other.cells is None and not any(other.fixed) for other in above):
        formula = wording.formula
        shown = words.shown(formula.value, kind, lang) if isinstance(formula, Const) else formula.span.text
        fixed = f"[{', '.join(member or '…' for member in wording.fixed)}]" if any(wording.fixed) else ""
        yield f"{definition.name}{fixed} = {' '.join(shown.split())}"
