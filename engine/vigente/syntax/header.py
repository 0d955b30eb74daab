"""The YAML parts of a rule set: each norm's header and the manifest, checked by their JSON Schemas."""

import json
import re
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from vigente.base.days import written_date
from vigente.base.documents import Item, read_document
from vigente.base.formats import require_known_format
from vigente.base.problems import Problem, Source, Span, VigenteError, problem
from vigente.base.resources import data_folder
from vigente.base.text import say, suggestion
from vigente.syntax.mistakes import blank_problem
from vigente.syntax.tree import Header

_FENCED = re.compile(r"(?:[ \t]*(?:#.*)?\n)*---[ \t]*\n(.*\n(?:.*\n)*?)---[ \t]*(?:\n|$)")
_BLANK_ENTRY = re.compile(r"^(\w+): +(\?)[ \t]*(?:#.*)?$", re.MULTILINE)


def read_header(source: Source, problems: list[Problem]) -> tuple[Header | None, Span]:
    """The header, if it is sound, and the rest of the file."""
    end = len(source.text)
    fenced = _FENCED.match(source.text)
    if not fenced:
        message = say("a rule file starts with a header between two lines of ---")
        problems.append(problem("header", message, source.line(1)))
        return None, Span(source, end, end)
    body = Span(source, fenced.end(), end)
    try:
        entries = checked_document(_without_blanks(Span(source, *fenced.span(1)), problems), "norm-header")
        published, first, last, reviewed = (
            date_entry(entries, key) for key in ("published", "applies_from", "applies_until", "reviewed_up_to")
        )
    except VigenteError as error:
        problems += error.problems
        is_newer = error.problems[0].code == "format"
        return None, Span(source, end, end) if is_newer else body
    title = entries["title"].value
    short_title = entries["short_title"].value if "short_title" in entries else title.split(", ")[0]
    numbers = entries["numbers"].value
    return Header(entries["id"].value, title, short_title, published, first, last, reviewed, numbers, entries), body


def _without_blanks(header: Span, problems: list[Problem]) -> Span:
    """Reports the entries that are still blank and masks them, so that the rest of the file is checked meanwhile."""
    text = header.source.text
    for blank in _BLANK_ENTRY.finditer(header.source.text, header.start, header.end):
        problems.append(blank_problem(Span(header.source, *blank.span(2))))
        position, mask = (blank.start(2), "…") if blank[1] == "title" else (blank.start(), "#")
        text = text[:position] + mask + text[position + 1 :]
    return header._replace(source=header.source._replace(text=text))


def date_entry(entries: dict[str, Item], key: str) -> date | None:
    return written_date(entries[key].value, entries[key].span) if key in entries else None


def checked_document(span: Span, schema: str) -> dict[str, Item]:
    document = read_document(span)
    if isinstance(document.value, dict):
        require_known_format(document.value.get("format"))
    errors = _validator(schema).iter_errors(document.plain())
    problems = [found for error in errors for found in _in_plain_words(error, document)]
    if problems:
        raise VigenteError(problems)
    entries: dict[str, Item] = document.value
    return entries


def header_keys() -> list[str]:
    return list(_schema("norm-header")["properties"])


@cache
def _schema(name: str) -> Any:
    return json.loads((data_folder("schemas") / f"{name}.schema.json").read_text(encoding="utf-8"))


@cache
def _validator(name: str) -> Draft202012Validator:
    return Draft202012Validator(_schema(name))


def _in_plain_words(error: ValidationError, document: Item) -> Iterator[Problem]:
    item, schema = document, error.schema if isinstance(error.schema, dict) else {}
    for step in error.absolute_path:
        item = item.value[step]
    if error.validator == "required":
        for key in (key for key in schema["required"] if key not in item.value):
            yield problem("header", say("{key} is missing", key=key), item.span)
    elif error.validator == "additionalProperties":
        for key in (key for key in item.value if key not in schema["properties"]):
            hint = suggestion(key, schema["properties"])
            yield problem("header", say("unknown key {key}", key=key), item.value[key].key_span, hint=hint)
    else:
        key = error.absolute_path[-1] if error.absolute_path else say("the header")
        yield problem(
            "header", say("{key} should be {what}", key=key, what=schema.get("description", "text")), item.span
        )
