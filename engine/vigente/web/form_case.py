"""A filled form as a case, and an example as a filled form.

A field is named `role|input|version|member|…`. The role is value, from (the day a version starts), file or option;
`expect|line` is a figure of an invoice.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from vigente.base.days import EARLIEST
from vigente.base.documents import Item
from vigente.base.numbers import NUMBER_STYLES, decimal_string, decimals_of, localised, number_or_none
from vigente.base.problems import Problem, Source, Span, VigenteError, problem, refusal
from vigente.base.text import say
from vigente.base.units import Unit
from vigente.core.program import Definition, Example, Program
from vigente.core.words import Words
from vigente.readers.case_file import case_of_example
from vigente.web.uploads import Submission

_WAYS_ROUND = {"no-law": "assume_unchanged", "unverified": "accept_unverified"}


class FormReader:
    """Each value keeps its field's name as the name of its source, so that a problem can point at the field."""

    def __init__(self, program: Program, submission: Submission, lang: str) -> None:
        self.program, self.files, self.lang = program, submission.files, lang
        self.fields = {name: text.strip() for name, text in submission.fields.items() if text.strip()}
        self.other_style = next(style for style in NUMBER_STYLES if style != lang)
        self.mixes_styles = any(
            number_or_none(text, lang) is None and number_or_none(text, self.other_style) is not None
            for name, text in self.fields.items()
            if name.startswith(("value|", "expect|")) and not self._is_choice(name)
        )
        self.problems: list[Problem] = []

    def document(self) -> Item:
        calculation = self.program.calculations.get(self.fields.get("calculate", ""))
        entries = {"calculate": Item(self.fields.get("calculate")), "numbers": Item(self.lang)}
        entries |= {"date": self._item("date", self.fields["date"])} if "date" in self.fields else {}
        entries["inputs"] = Item(dict(self._inputs()))
        expected = {
            name.partition("|")[2]: self._quantity(name, calculation.unit)
            for name in self.fields
            if name.startswith("expect|") and calculation and calculation.unit
        }
        if self.problems:
            raise VigenteError(self.problems)
        return Item(entries | ({"expect": Item(expected)} if expected else {}))

    def _definition(self, field: str) -> Definition | None:
        return self.program.definitions.get(self.program.inputs.get(field.split("|")[1], ""))

    def _is_choice(self, field: str) -> bool:
        definition = self._definition(field)
        return field.startswith("value|") and definition is not None and definition.type.kind != "number"

    def _inputs(self) -> Iterator[tuple[str, Item]]:
        versions: dict[str, dict[str, Any]] = defaultdict(dict)
        for field in (*self.fields, *self.files):
            role, *path = field.split("|")
            if role not in ("value", "file") or len(path) < 2 or (role == "file") != (field in self.files):
                continue
            definition = self._definition(field)
            if definition is None or len(path) != 2 + len(definition.indexes) + (definition.type.kind == "period"):
                raise refusal("form", say("the rules have changed since this form was opened: load the page again"))
            branch = versions[path[0]]
            for key in path[1:-1]:
                branch = branch.setdefault(key, {})
            branch[path[-1]] = self._value(field, definition)
        for name, by_version in versions.items():
            starts = {version: self.fields.get(f"from|{name}|{version}") for version in by_version}
            if list(starts.items()) == [("0", None)]:
                yield name, _nested(by_version["0"])
            else:
                yield name, Item([self._change(name, version, starts[version], by_version) for version in starts])

    def _change(self, name: str, version: str, start: str | None, by_version: dict[str, Any]) -> Item:
        day = self._item(f"from|{name}|{version}", start or str(EARLIEST))
        if start is None and version != "0":
            self.problems.append(problem("case", say("say from which day {name} changes", name=name), day.span))
        return Item({"from": day, "value": _nested(by_version[version])})

    def _value(self, field: str, definition: Definition) -> Item:
        if field in self.files:
            prefix = f"option|{field.partition('|')[2]}|"
            options = {name.removeprefix(prefix): text for name, text in self.fields.items() if name.startswith(prefix)}
            entries = {key: Item(text) for key, text in (options | {"file": field}).items()}
            return Item(entries, self._item(field, self.files[field][0].name).span)
        if definition.type.kind == "number":
            return self._quantity(field, definition.type.unit)
        if definition.type.kind == "list":
            return Item([self._item(field, word) for word in self.fields[field].split(",")])
        return self._item(field, self.fields[field])

    def _quantity(self, field: str, unit: Unit) -> Item:
        """The other language's decimal mark is taken where it can mean nothing else."""
        text = self.fields[field]
        own, other = number_or_none(text[:100], self.lang), number_or_none(text[:100], self.other_style)
        if own is None and other is not None:
            text = text.translate(str.maketrans(".,", ",."))
        elif self.mixes_styles and other is not None and own != other:
            message = say("{text} could have decimals or be thousands", text=text)
            hint = say("use '{mark}' for decimals all through the form", mark=NUMBER_STYLES[self.lang][1])
            self.problems.append(problem("ambiguous", message, self._item(field, text).span, hint=hint))
        return self._item(field, text if re.search(r"[^\d\s.,+−-]", text) else f"{text} {unit.spelt()}".strip())

    def _item(self, field: str, text: str) -> Item:
        span = Span(Source(field, text), 0, len(text))
        return Item(text, span, span)


def _nested(branch: Any) -> Item:
    return branch if isinstance(branch, Item) else Item({key: _nested(inner) for key, inner in branch.items()})


def fields_at_fault(program: Program, problems: tuple[Problem, ...]) -> list[str]:
    """The names of fields, or the start of the names of those that a missing input has."""
    places = [label.span.source.name for found in problems for label in found.labels]
    words = [word for found in problems if found.code == "missing-input" for word in str(found.message).split()]
    missing = [name for word in words if (name := word.partition("[")[0]) in program.inputs]
    options = [_WAYS_ROUND[found.code] for found in problems if found.hint and found.code in _WAYS_ROUND]
    return [
        *options,
        *(place for place in places if "|" in place),
        *(f"{role}|{name}|0" for name in missing for role in ("value", "file")),
    ]


def example_fields(program: Program, example: Example, lang: str) -> dict[str, str] | None:
    """None for an example that the form cannot hold as it is."""
    try:
        case = case_of_example(program, example)
    except VigenteError:
        return None
    fields = {"known_on": str(example.known_on)} if example.known_on else {}
    for key, supplied in case.inputs.items():
        definition = program.definitions[key]
        kind = definition.type
        if definition.series or kind.kind in ("period", "list") or supplied[0].days.first != EARLIEST:
            return None
        for index, value in supplied[0].values.items():
            if kind.kind == "number" and decimals_of(value / kind.unit.factor) is not None:
                text = localised(decimal_string(value / kind.unit.factor), lang)
            else:
                text = Words(program).shown(value, kind, "en")
            fields["|".join(("value", definition.name, "0", *index))] = text
    return None if example.refusal or any(example.setting) else fields
