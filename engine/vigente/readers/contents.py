"""Recognise each file of an input by what is in it."""

import re
from dataclasses import dataclass, field

from vigente.base.problems import Problem, VigenteError, problem
from vigente.base.text import say
from vigente.readers.fixed_layouts import fixed_table
from vigente.readers.grids import FAULTS_SHOWN, Grid, separators_of, text_grid
from vigente.readers.json_layouts import contract_facts, json_grids, parse_json
from vigente.readers.options import Options
from vigente.readers.tables import Table, table_of
from vigente.readers.unpacking import Budget, Member
from vigente.readers.words import decode, quoted
from vigente.readers.workbooks import sheets_of

# In a folder, these may be something else than data. Any other file that is not understood is an error.
_COMPANIONS = re.compile(r"(\.(pdf|md|txt|docx?|odt|html?|png|jpe?g|ya?ml|log)|readme|leeme|license)$", re.IGNORECASE)
_SAMPLE_LINES = 200


@dataclass
class Contents:
    tables: list[Table] = field(default_factory=list)
    contract: list[tuple[str, str]] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def contents_of(members: list[Member], budget: Budget, options: Options) -> Contents:
    contents, problems = Contents(), list[Problem]()
    sheets = iter(sheets_of([member for member in members if member.is_workbook], budget, options.sheet))
    for member in members:
        known = len(contents.tables) + len(contents.contract)
        text = None if member.is_workbook else decode(member.data)
        try:
            if member.is_workbook:
                contents.tables += _tables([_one_column_split(grid, budget) for grid in next(sheets)], options)
            elif text and text.lstrip().startswith(("{", "[")):
                document = parse_json(member.name, text, budget)
                contents.tables += _tables(list(json_grids(member.name, document, budget)), options)
                contents.contract += contract_facts(document)
            elif text:
                contents.tables += _text_tables(member.name, text, budget, options)
        except VigenteError as error:
            problems += error.problems
            if len(problems) >= FAULTS_SHOWN or error.problems[0].code == "limit":
                break
            continue
        if known < len(contents.tables) + len(contents.contract):
            continue
        if len(members) > 1 and (_COMPANIONS.search(member.name) or ".docx/" in member.name):
            contents.skipped.append(member.name)
        elif len(problems) < FAULTS_SHOWN:
            problems.append(_not_understood(member, text))
    if problems:
        raise VigenteError(problems)
    return contents


def _tables(grids: list[Grid], options: Options) -> list[Table]:
    return [table for grid in grids if (table := table_of(grid, options) or fixed_table(grid))]


def _text_tables(name: str, text: str, budget: Budget, options: Options) -> list[Table]:
    """The separator is the first under which the top of the file is understood."""
    sample = "\n".join(text[:200_000].split("\n")[:_SAMPLE_LINES])
    for separator in separators_of(text):
        try:
            understood = bool(_tables([text_grid(name, sample, separator, Budget())], options))
        except VigenteError:
            understood = True  # its faults are reported from the whole file
        if understood:
            return _tables([text_grid(name, text, separator, budget)], options)
    return []


def _one_column_split(grid: Grid, budget: Budget) -> Grid:
    """A CSV that a spreadsheet opened into its first column."""
    if not grid.rows or any(any(cells[1:]) for cells in grid.rows):
        return grid
    lines = dict(zip(grid.numbers, grid.rows, strict=True))
    text = "\n".join(lines.get(number, [""])[0] for number in range(1, grid.numbers[-1] + 1))
    return text_grid(grid.name, text, separators_of(text)[0], budget)


def _not_understood(member: Member, text: str | None) -> Problem:
    name = member.name
    if not member.data or (text is not None and not text.strip()):
        return problem("file-layout", say("{name} is empty", name=name))
    hint = say(
        "it needs a header that names a date or time and a value, such as `Fecha;Hora;Consumo_kWh` or "
        "`start,value [kWh]`; `column:` beside `file:` names a value column that is called something else"
    )
    if text is None:
        return problem(
            "file-layout", say("{name} is not a meter or price file that Vigente knows", name=name), hint=hint
        )
    message = say(
        "{name} is not a meter or price file that Vigente knows; it starts with {start}",
        name=name,
        start=quoted(text.strip()[:200].split("\n")[0]),
    )
    return problem("file-layout", message, hint=hint)
