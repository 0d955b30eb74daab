"""A case: the calculation asked for, its inputs, and what an invoice printed."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from vigente.base.documents import Item, read_document
from vigente.base.formats import require_known_format
from vigente.base.numbers import NUMBER_STYLES
from vigente.base.problems import Problem, VigenteError, refusal
from vigente.base.text import say, suggestion
from vigente.core.case import Case, Expectation
from vigente.core.program import Example, Program
from vigente.readers.case_spelling import DATE_ORDERS, Spelling
from vigente.readers.case_values import Opener, ValueReader, require_keys, text_of

CASE_KEYS = ("format", "calculate", "date", "inputs", "expect", "tolerance", "numbers", "dates")


def read_case(program: Program, document: Item, opener: Opener | None) -> Case:
    """With no opener, a case cannot name a file."""
    if isinstance(document.value, dict):
        require_known_format(document.value.get("format"))
    entries = require_keys(document, CASE_KEYS, ("calculate",))
    inputs, expect = _section(entries, "inputs"), _section(entries, "expect")
    stated = Spelling(_option(entries, "numbers", tuple(NUMBER_STYLES)), _option(entries, "dates", DATE_ORDERS))
    spelling = stated.seeing(_texts(program, inputs, [*expect.values(), entries.get("date", Item(None))]))
    reader = ValueReader(program, spelling, opener)
    problems, name = reader.problems, text_of(entries["calculate"], "calculate")
    if name not in program.calculations:
        hint = suggestion(name, program.calculations) or say(
            "they are: {members}", members=", ".join(program.calculations)
        )
        problems += refusal(
            "unknown-name", say("there is no calculation {name}", name=name), entries["calculate"].span, hint=hint
        ).problems
    case = Case(name, reader.inputs(inputs))
    with _reporting(problems):
        if "date" in entries:
            case = case._replace(day=spelling.date(text_of(entries["date"], "date"), entries["date"].span))
    with _reporting(problems):
        if "tolerance" in entries:
            case = case._replace(tolerance=_expectation("tolerance", entries["tolerance"], spelling))
    for key, item in expect.items():
        with _reporting(problems):
            expected = _fact(program, name, key, item, reader) or _expectation(key, item, spelling)
            case = case._replace(expectations=(*case.expectations, expected))
    if problems:
        raise VigenteError(problems)
    return case


def case_of_example(program: Program, example: Example) -> Case:
    reader = ValueReader(program, Spelling(program.norms[example.citation.norm].numbers), None)
    inputs = reader.inputs({name.text: read_document(value)._replace(key_span=name) for name, value in example.given})
    if reader.problems:
        raise VigenteError(reader.problems)
    return Case(example.calculation or "", inputs)


@contextmanager
def _reporting(problems: list[Problem]) -> Iterator[None]:
    try:
        yield
    except VigenteError as error:
        problems += error.problems


def _section(entries: dict[str, Item], key: str) -> dict[str, Item]:
    item = entries.get(key, Item(None))
    if item.value is not None and not isinstance(item.value, dict):
        raise refusal("case", say("{key} should hold lines of the form 'name: value'", key=key), item.span)
    return item.value or {}


def _option(entries: dict[str, Item], key: str, choices: tuple[str, ...]) -> str | None:
    if key in entries and entries[key].value not in choices:
        raise refusal("case", say("{key} should be {what}", key=key, what=" | ".join(choices)), entries[key].span)
    return str(entries[key].value) if key in entries else None


def _texts(program: Program, inputs: dict[str, Item], others: list[Item]) -> Iterator[str]:
    """The values that may show how the case spells numbers and dates. A member of a list shows nothing."""
    pending = list(others)
    for name, item in inputs.items():
        definition = program.definitions.get(program.inputs.get(name, ""))
        if definition and (definition.type.kind in ("number", "date", "period") or isinstance(item.value, list)):
            pending += (
                [item]
                if not definition.type.of
                else [entry.value.get("from", entry) for entry in item.value if isinstance(entry.value, dict)]
            )
    for item in pending:
        if isinstance(item.value, str):
            yield text_of(item, "")
        elif isinstance(item.value, dict):
            pending += [inner for key, inner in item.value.items() if key != "file"]
        elif isinstance(item.value, list):
            pending += item.value


def _name_and_index(key: str) -> list[str]:
    return [part.strip() for part in re.split(r"[\[,]", key.removesuffix("]"))]


def _fact(program: Program, calculation: str, key: str, item: Item, reader: ValueReader) -> Expectation | None:
    name, *index = _name_and_index(key)
    for entry in program.calculations[calculation].entries if calculation in program.calculations else ():
        shown = program.definitions[entry.read.key]
        if entry.action == "show" and shown.name == name and shown.type.kind != "number":
            return Expectation(name, tuple(index), Fraction(0), None, item.key_span, reader.scalar(shown, name, item))
    return None


def _expectation(key: str, item: Item, spelling: Spelling) -> Expectation:
    name, *index = _name_and_index(key)
    figure, unit = spelling.quantity(text_of(item, key), item.span)
    return Expectation(name, tuple(index), figure, unit or None, item.key_span)
