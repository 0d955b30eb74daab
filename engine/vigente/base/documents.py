"""YAML and JSON read as text with places, so that no float appears and every mistake can be pointed at."""

import json
import re
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate
from pathlib import PurePath
from typing import Any, NamedTuple

from vigente.base import limits
from vigente.base.numbers import decimal_string, decimals_of
from vigente.base.problems import Label, Span, refusal
from vigente.base.series import Series, SeriesSource
from vigente.base.text import say


class Item(NamedTuple):
    """`value` is a text, a list of items, a dict from text to items, or None where nothing was written."""

    value: Any
    span: Span | None = None
    key_span: Span | None = None

    def plain(self) -> Any:
        if isinstance(self.value, dict):
            return {key: item.plain() for key, item in self.value.items()}
        return [item.plain() for item in self.value] if isinstance(self.value, list) else self.value


def read_document(span: Span) -> Item:
    import yaml

    # A tab between the tokens of JSON is no indentation.
    text = span.text.replace("\t", " ") if span.text.lstrip().startswith("{") else span.text
    if not re.search(r"(?m)^ +\S", text):  # indented with tabs alone, so no line's depth is in doubt
        text = re.sub(r"(?m)^\t+", lambda tabs: " " * len(tabs[0]), text)
    builder = _Builder(span, text, is_json=_is_json(text))
    try:
        for event in yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            builder.take(event)
    except yaml.MarkedYAMLError as error:
        place = builder.place(error.problem_mark, error.problem_mark)
        if "nesting depth" in (error.problem or ""):  # The scanner reads ahead, and has a limit of its own.
            raise limits.NESTING.refusal(place) from None
        hint = say("look at the indentation, the colons and the brackets; put text that holds ': ' or '#' in quotes")
        raise refusal("yaml", say("this is not valid YAML: {why}", why=error.problem), place, hint=hint) from None
    except (yaml.YAMLError, UnicodeError):
        raise refusal("yaml", say("this holds characters that are not text"), span.part(0, 0)) from None
    if len(builder.documents) > 1:
        raise refusal("yaml", say("a second YAML document starts here"), builder.documents[1].span)
    return builder.documents[0] if builder.documents else Item(None, span)


def _is_json(text: str) -> bool:
    if not text.lstrip().startswith("{"):
        return False
    try:
        json.loads(text, parse_int=str, parse_float=str)
    except (ValueError, RecursionError):
        return False
    return True


def item_of(value: object, depth: int = 0) -> Item:
    """The same shape from Python values."""
    limits.NESTING.check(depth)
    if isinstance(value, float):
        raise refusal("float", say("{value} is a float, which is not exact", value=value), hint=say("pass it as text"))
    if value is None or isinstance(value, Series | SeriesSource):
        return Item(value)
    if isinstance(value, Mapping):
        return Item({str(key): item_of(inner, depth + 1) for key, inner in value.items()})
    if isinstance(value, list | tuple):
        return Item([item_of(inner, depth + 1) for inner in value])
    if isinstance(value, Fraction) and decimals_of(value) is not None:
        return Item(decimal_string(value))
    if isinstance(value, Decimal | int | str | date | PurePath):
        return Item(str(value))
    raise refusal("case", say("cannot use a value of type {type}", type=type(value).__name__))


class _Builder:
    """Builds items from parser events, without recursion."""

    def __init__(self, span: Span, text: str, is_json: bool) -> None:
        self.span = span
        # JSON has no decimal comma: [1,5] is two numbers.
        self.is_json = is_json
        self.line_starts = [0, *accumulate(len(line) + 1 for line in re.split("[\n\x85\u2028\u2029]", text))]
        self.documents: list[Item] = []
        self.open: list[tuple[Any, list[Item], int]] = []
        self.anchors: dict[str, tuple[Item, int, int]] = {}
        self.count = 0

    def place(self, start: Any, end: Any) -> Span:
        first, last = (
            min(
                self.line_starts[min(mark.line, len(self.line_starts) - 1)] + mark.column,
                self.span.end - self.span.start,
            )
            for mark in (start, end)
        )
        return self.span.part(first, last)

    def take(self, event: Any) -> None:
        kind, place = type(event).__name__, self.place(event.start_mark, event.end_mark)
        if kind == "ScalarEvent":
            empty = not event.style and event.value in ("", "~", "null")
            self.add(Item(None if empty else event.value, place), event.anchor, self.count)
        elif kind == "AliasEvent":
            if event.anchor not in self.anchors:
                raise refusal("yaml", say("*{name} refers to nothing above it", name=event.anchor), place)
            item, size, depth = self.anchors[event.anchor]
            limits.NESTING.check(len(self.open) + depth, place)
            self.count += size
            self.add(item, None, self.count)
        elif kind in ("SequenceStartEvent", "MappingStartEvent"):
            self.open.append((event, [], self.count))
            limits.NESTING.check(len(self.open), place)
        elif kind in ("SequenceEndEvent", "MappingEndEvent"):
            start, items, count_before = self.open.pop()
            if kind == "MappingEndEvent":
                value: Any = _mapping(items)
            else:
                value = _rejoined_list(items) if start.flow_style and not self.is_json else items
            self.add(Item(value, self.place(start.start_mark, event.end_mark)), start.anchor, count_before)

    def add(self, item: Item, anchor: str | None, count_before: int) -> None:
        self.count += 1
        limits.YAML_NODES.check(self.count, item.span)
        if anchor:
            self.anchors[anchor] = (item, self.count - count_before, _depth(item))
        (self.open[-1][1] if self.open else self.documents).append(item)


def _depth(item: Item) -> int:
    inner = item.value.values() if isinstance(item.value, dict) else item.value if isinstance(item.value, list) else ()
    return 1 + max(map(_depth, inner), default=0)


def _rejoined(left: Item, right: Item) -> Item | None:
    """YAML ends a value at the comma of `4,6 kW`. A comma with a digit close on each side belongs to the number."""
    if not (isinstance(left.value, str) and isinstance(right.value, str) and left.span and right.span):
        return None
    around = left.span.source.text[left.span.end - 1 : right.span.start + 1]
    if not re.fullmatch(r"\d,\d", around):
        return None
    return Item(f"{left.value},{right.value}", Span(left.span.source, left.span.start, right.span.end), left.key_span)


def _rejoined_list(items: list[Item]) -> list[Item]:
    kept: list[Item] = []
    for item in items:
        if kept and (whole := _rejoined(kept[-1], item)):
            kept[-1] = whole
        else:
            kept.append(item)
    return kept


def _mapping(items: list[Item]) -> dict[str, Item]:
    entries: dict[str, Item] = {}
    for key, item in zip(items[::2], items[1::2], strict=True):
        previous = next(reversed(entries), None)
        if previous is not None and item.value is None and (whole := _rejoined(entries[previous], key)):
            entries[previous] = whole
        elif not isinstance(key.value, str):
            raise refusal("yaml", say("a key must be a word"), key.span)
        elif key.value in entries:
            earlier = entries[key.value].key_span
            first = Label(earlier, say("first given here")) if earlier else None
            raise refusal("duplicate-key", say("{key} is given twice", key=key.value), key.span, first)
        else:
            entries[key.value] = item._replace(key_span=key.span)
    return entries
