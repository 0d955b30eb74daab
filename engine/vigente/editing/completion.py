"""What may be written at a cursor."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from vigente.base.problems import Source
from vigente.base.spelling import folded
from vigente.checking.formulas import RESERVED_NAMES
from vigente.checking.scope import Scope
from vigente.core.operations import REDUCERS
from vigente.core.program import Program
from vigente.editing.context import find, scope_at, statement_at
from vigente.editing.formatting import line_start
from vigente.editing.lookup import is_prose, signature
from vigente.syntax.header import header_keys
from vigente.syntax.layout import CLAUSE_WORDS, HEADING_WORDS, NOTE_WORDS, STATEMENT_WORDS

FUNCTIONS = (
    *REDUCERS,
    *("abs", "sqrt", "round", "round_down", "round_up", "member", "given", "first_day", "last_day", "length"),
    *("date", "extent", "in_zone", "same_hour"),
)
_FORMULA_WORDS = ("if", "then", "else", "and", "or", "not", "in", "for", "each", "on", "during", "unknown")
_HEADINGS = (*HEADING_WORDS[:4], *(f"{word} provision" for word in HEADING_WORDS[4:]))
_TYPE_WORDS = ("number", "yes/no", "date", "period", "text", "times of day", "list of")
_WORD_BEFORE = re.compile(r"[\w.€$£%]*$")
_NORM_BEFORE = re.compile(r"(?:\bamends|\bnorm|^\s*(?:replace|override|repeal|prolong)\s[^=]*\bof(?: [\w-]+,)*) +$")
_HEAD_WITH_TYPE = re.compile(rf'\s*(?:{"|".join(STATEMENT_WORDS)})\s[^="]*:[^="\]]*$')
_CHANGE = re.compile(r"\s*(?:set|replace|override|repeal|prolong|extend|check|add)\s+$")


class Completion(NamedTuple):
    """`kind` is keyword, function, unit, norm, member, or the kind of a definition, such as parameter or rule."""

    text: str
    kind: str
    detail: str = ""


class Completions(NamedTuple):
    """An item takes the place of the text from `start` to the cursor."""

    start: int
    items: tuple[Completion, ...]


def complete(program: Program, source: Source, offset: int, lang: str = "en") -> Completions:
    text = source.text
    line = text[line_start(text, offset) : offset]
    in_header = len(re.findall(r"^---[ \t]*\n", text[:offset], re.MULTILINE)) == 1
    id_typed = line[len(line.rstrip("abcdefghijklmnopqrstuvwxyz0123456789-")) :]
    before_id = line.removesuffix(id_typed)
    if _NORM_BEFORE.search(before_id) or (in_header and re.match(r"(?:uses:.*| +)\b\w+: +$", before_id)):
        norms = (Completion(norm.id, "norm", norm.short_title) for norm in program.norms.values())
        return _matching(offset, id_typed, norms)
    found = _WORD_BEFORE.search(line[-80:])
    typed = found[0] if found else ""
    before = line.removesuffix(typed)
    if is_prose(text, offset) or (in_header and before):
        return Completions(offset, ())
    if in_header:
        return _matching(offset, typed, _plain("keyword", [*header_keys(), *program.manifest.citation_links]))
    return _matching(offset, typed, _in_body(program, source, offset, before, lang))


def _matching(offset: int, typed: str, items: Iterable[Completion]) -> Completions:
    """A name is also found without the short name of its norm."""
    start = folded(typed)
    fitting = {
        item.text: item
        for item in items
        if folded(item.text).startswith(start) or folded(item.text.rpartition(".")[2]).startswith(start)
    }
    return Completions(offset - len(typed), tuple(fitting.values()))


def _in_body(program: Program, source: Source, offset: int, before: str, lang: str) -> Iterator[Completion]:
    scope = scope_at(program, source, offset)
    units = _plain("unit", program.manifest.units.by_spelling)
    if not before:
        yield from _plain("keyword", _HEADINGS)
    elif before.lstrip().startswith("|"):
        statement = statement_at(source, offset)
        name = statement.find("name") if statement else None
        yield from _members(scope, name.text if name else "", None)
    elif not before.strip():
        yield from _plain("keyword", (*STATEMENT_WORDS, *NOTE_WORDS, *CLAUSE_WORDS))
        yield from _names(program, scope, lang) if len(before.expandtabs(4)) > 4 else ()
    elif _CHANGE.fullmatch(before):
        yield from _names(program, scope, lang)
    elif _HEAD_WITH_TYPE.match(before):
        yield from units
        yield from _plain("keyword", _TYPE_WORDS)
        yield from (item for item in _names(program, scope, lang) if item.kind == "list")
    else:
        if indexed := re.search(r"([\w.]+)\[([^\[\]]*)$", before[-200:]):
            yield from _members(scope, indexed[1], len(re.findall(r",(?!\d)", indexed[2])))
        if compared := re.search(r"([\w.]+) *[=≠] *$", before[-200:]):
            yield from _members(scope, compared[1], -1)
        yield from units if re.search(r"\d (?:\S+[/·])?$", before[-80:]) else _names(program, scope, lang)
        yield from _plain("function", FUNCTIONS)
        yield from _plain("keyword", (*RESERVED_NAMES, *_FORMULA_WORDS))


def _plain(kind: str, words: Iterable[str]) -> list[Completion]:
    return [Completion(word, kind) for word in words]


def _names(program: Program, scope: Scope, lang: str) -> Iterator[Completion]:
    for name in scope.visible_names():
        if definition := find(scope, name):
            label = program.translated(definition.label, lang)
            yield Completion(
                name, definition.kind, " · ".join(filter(None, (signature(scope, definition, lang), label)))
            )


def _members(scope: Scope, name: str, position: int | None) -> Iterator[Completion]:
    """Those of one index of a name, of all its indexes (None), or of its own value (-1)."""
    definition = find(scope, name)
    kinds = [*(index.type for index in definition.indexes), definition.type] if definition else []
    for kind in kinds if position is None else kinds[position:][:1]:
        vocabulary = scope.catalogue.vocabularies.get(kind.of)
        yield from (Completion(member, "member", kind.of) for member in (vocabulary.members if vocabulary else ()))
