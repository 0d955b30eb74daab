"""What each column of a table of supplies gives: `potencia_contratada.P1 [kW]`."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from vigente.base.problems import Problem, VigenteError, refusal
from vigente.base.spelling import folded
from vigente.base.text import say, suggestion
from vigente.core.program import Definition, Key, Program
from vigente.core.types import not_a_member

ID, DATE = "id", "date"
PERIOD_ENDS = ("from", "to")
_HEADER = re.compile(r"([^.\[]*?)\s*(?:\.([^\[]*?))?\s*(?:\[(.*)\])?", re.DOTALL)


class Column(NamedTuple):
    """`key` is the input's definition, or DATE for the case's own date. `end` is `from` or `to`, in a period."""

    header: str
    key: str
    cell: Key = ()
    end: str = ""
    unit: str = ""


def read_headers(program: Program, headers: Sequence[str], left_out: Collection[str] = ()) -> tuple[str, list[Column]]:
    """The header of the ids, and the other columns but for those of the inputs left out."""
    headers = [header for header in headers if re.split(r"[.\[]", header)[0].strip() not in left_out]
    problems: list[Problem] = []
    ids = [header for header in headers if folded(header) == ID]
    if not ids:
        found = say("its columns are: {members}", members=", ".join(headers)[:400])
        problems += refusal("batch-column", say("the table has no column id"), hint=found).problems
    columns: dict[tuple[object, ...], Column] = {}
    for header in (header for position, header in enumerate(headers) if not ids or position != headers.index(ids[0])):
        try:
            column = None if header in ids else _column(program, header)
            if column is None or column[1:4] in columns:
                raise refusal("duplicate-key", say("{key} is given twice", key=header))
            columns[column[1:4]] = column
        except VigenteError as error:
            problems += (
                found._replace(message=say("column {column}: {fault}", column=header, fault=found.message))
                for found in error.problems
            )
    if problems:
        raise VigenteError(problems)
    return ids[0], list(columns.values())


def input_named(program: Program, name: str) -> Definition:
    alike = [known for known in program.inputs if folded(known) == folded(name)]
    if name not in program.inputs and len(alike) != 1:
        raise refusal("unknown-name", say("there is no input {name}", name=name), hint=suggestion(name, program.inputs))
    return program.definitions[program.inputs[name if name in program.inputs else alike[0]]]


def _column(program: Program, header: str) -> Column:
    parts = _HEADER.fullmatch(header.strip())
    name, index, unit = parts.groups("") if parts else (header, "", "")
    if folded(header) == DATE and DATE not in program.inputs:
        return Column(header, DATE)
    definition, end = input_named(program, name), ""
    if definition.series:
        hint = say("give it with --input {name}=FILE", name=name)
        raise refusal("batch-column", say("{name} is a series", name=name), hint=hint)
    if definition.type.kind == "period":
        index, _, end = index.rpartition(".")
        if end not in PERIOD_ENDS:
            raise refusal("batch-column", say("a period takes two columns, {name}.from and {name}.to", name=name))
    wanted = definition.type.unit
    if unit.strip() and (
        definition.type.kind != "number" or program.manifest.units.parse(unit).dimensions != wanted.dimensions
    ):
        needed = wanted.spelt() or definition.type.kind
        raise refusal("unit", say("{name} is in {found}, but {wanted} is needed", name=name, found=unit, wanted=needed))
    return Column(
        header, definition.key, _cell(program, definition, index.split(".") if index else []), end, unit.strip()
    )


def _cell(program: Program, definition: Definition, pieces: list[str]) -> Key:
    """A member may itself hold points, so each index takes as many pieces as name one."""
    members = []
    for index in definition.indexes:
        vocabulary = program.vocabularies[index.type.of]
        if not pieces:
            name, first = definition.name, vocabulary.members[0]
            message = say("{name} takes a value for each of {list}", name=name, list=index.type.of.partition(":")[2])
            raise refusal("batch-column", message, hint=say("write {name}.{member}", name=name, member=first))
        count = next((n for n in range(len(pieces), 0, -1) if vocabulary.find(".".join(pieces[:n]))), 0)
        if not count:
            raise not_a_member(".".join(pieces), index.type.of, vocabulary, None)
        members.append(vocabulary.find(".".join(pieces[:count])))
        pieces = pieces[count:]
    if pieces:
        raise refusal("batch-column", say("{name} has no index {index}", name=definition.name, index=".".join(pieces)))
    return tuple(members)
