"""The figures of one column, and their unit."""

from fractions import Fraction
from typing import NamedTuple

from vigente.base.text import Text, say
from vigente.readers.columns import Column, unit_named
from vigente.readers.figures import NO_VALUE, OTHER_MARK, Figure, figure_of, marks_shown
from vigente.readers.grids import Faults, Stored
from vigente.readers.measures import is_metered
from vigente.readers.options import Options
from vigente.readers.tables import Table
from vigente.readers.words import quoted, squeeze

_MARK_OF_OPTION = {"es": ",", "en": "."}
_WHOLE_UNITS = ("Wh", "varh", "W")
# No household or shop uses more in an hour, and no meter writes Wh with decimals.
_MOST_KWH_WITHOUT_A_UNIT = 100
_UNIT_EXAMPLES = {
    **dict.fromkeys(("consumption", "export"), "`unit: kWh`, `unit: Wh`"),
    **dict.fromkeys(("reactive", "capacitive"), "`unit: kvarh`, `unit: varh`"),
    "peak": "`unit: kW`, `unit: W`",
}

_Key = tuple[str, bool]


class Amounts(NamedTuple):
    by_row: dict[int, Fraction]
    unit: str


def read_amounts(table: Table, column: Column, rows: list[int], options: Options, bare: bool = False) -> Amounts:
    """With `bare`, figures that state no unit are given without one."""
    amounts = _read(table, column, rows, options)
    if not (amounts.unit or bare):
        amounts = amounts._replace(unit=_evident_unit(table, column, amounts.by_row))
    if column.less is None:
        return amounts
    less = _read(table, column._replace(position=column.less), rows, options).by_row
    return amounts._replace(by_row={row: value - less[row] for row, value in amounts.by_row.items() if row in less})


def _figures(table: Table, position: int, rows: list[int]) -> tuple[dict[int, _Key], dict[_Key, Figure | None]]:
    """Each row's cell, and each distinct cell parsed once."""
    cells = {
        row: (cell, type(cell) is Stored) for row in rows if (cell := table.grid.rows[row][position]) not in NO_VALUE
    }
    return cells, {key: figure_of(key[0]) for key in set(cells.values())}


def _read(table: Table, column: Column, rows: list[int], options: Options) -> Amounts:
    cells, figures = _figures(table, column.position, rows)
    unit = _stated_unit(table, column, figures, options)
    mark = _MARK_OF_OPTION.get(options.numbers) or _decimal_mark(table, figures, unit)
    thousands_shown = any(
        OTHER_MARK.get(mark, "?") in cell and f and list(f.by_mark) == [mark] for (cell, _), f in figures.items()
    )
    values: dict[_Key, Fraction | tuple[str, Text, Text | None]] = {}
    for key, figure in figures.items():
        shown = quoted(key[0])
        if not figure or (figure.unit and not _is_unit(figure.unit, unit)):
            values[key] = (
                "file-number",
                say("{value} under {column} is not a number", value=shown, column=quoted(column.header)),
                None,
            )
        elif options.numbers and not figure.stored and mark not in figure.by_mark:
            values[key] = (
                "file-number",
                say("{value} does not fit `numbers: {style}`", value=shown, style=options.numbers),
                None,
            )
        elif figure.doubtful and not (
            options.numbers or (mark and (mark in key[0] or thousands_shown or _counts_thousands(figures, unit)))
        ):
            message = say("{value} is ambiguous: its mark may separate decimals or thousands", value=shown)
            values[key] = (
                "ambiguous-number",
                message,
                say("add `numbers: es` (1.234,5) or `numbers: en` (1,234.5) beside `file:`"),
            )
        else:
            value = figure.by_mark.get(mark, next(iter(figure.by_mark.values())))
            negative = is_metered(column.measure) and value < 0
            values[key] = ("file-number", say("a meter cannot read {value}", value=shown), None) if negative else value
    faults, by_row = Faults(), {}
    for row, key in cells.items():
        found = values[key]
        if isinstance(found, tuple):
            faults.add(table.grid, row, *found)
        else:
            by_row[row] = found
    faults.raise_any()
    if unit.startswith("cent/"):
        return Amounts({row: value / 100 for row, value in by_row.items()}, unit.replace("cent", "EUR"))
    return Amounts(by_row, unit)


def _is_unit(written: str, unit: str) -> bool:
    return squeeze(written) == squeeze(unit) or (written == "€" and unit.startswith("EUR"))


def _stated_unit(table: Table, column: Column, figures: dict[_Key, Figure | None], options: Options) -> str:
    known = unit_named(options.unit)
    wanted = known if squeeze(known) == squeeze(options.unit) and known else options.unit
    if wanted and column.unit and wanted != column.unit:
        message = say(
            "{column} is in {unit}, but the option says {option}",
            column=quoted(column.header),
            unit=column.unit,
            option=wanted,
        )
        raise table.grid.refusal("file-option", message)
    in_cells = sorted({unit_named(figure.unit) for figure in figures.values() if figure and figure.unit})
    return column.unit or wanted or (in_cells[-1] if in_cells else "EUR/MWh" if table.is_indicator else "")


def _evident_unit(table: Table, column: Column, values: dict[int, Fraction]) -> str:
    if column.measure in ("consumption", "export", "peak"):
        fractional = any(value.denominator > 1 for value in values.values())
        if fractional and max(values.values()) < _MOST_KWH_WITHOUT_A_UNIT:
            return "kW" if column.measure == "peak" else "kWh"
    example = _UNIT_EXAMPLES.get(column.measure, "`unit: kWh`, `unit: EUR/MWh`")
    hint = say("add its unit beside `file:`, as in {example}", example=example)
    raise table.grid.refusal(
        "ambiguous-unit", say("{column} does not state its unit", column=quoted(column.header)), hint
    )


def _counts_thousands(figures: dict[_Key, Figure | None], unit: str) -> bool:
    """Whole Wh, in which exactly the figures from 1000 up have a mark."""
    plain = [int(cell) for (cell, _), figure in figures.items() if figure and cell.isdecimal()]
    return unit in _WHOLE_UNITS and not marks_shown(figures.values()) and len(plain) > 1 and 10 <= max(plain) < 1000


def _decimal_mark(table: Table, figures: dict[_Key, Figure | None], unit: str) -> str:
    """What the column shows, or else its neighbours, its layout or its separator; "" when nothing does."""
    shown = marks_shown(figures.values())
    doubtful = {mark for (cell, _), f in figures.items() if f and f.doubtful for mark in ".," if mark in cell}
    if shown or not doubtful:
        return shown.pop() if len(shown) == 1 else ""
    if table.decimal_mark in doubtful:
        return table.decimal_mark
    if len(doubtful) == 1 and _counts_thousands(figures, unit):
        return OTHER_MARK[doubtful.pop()]
    for column in table.columns:
        shown |= marks_shown(_figures(table, column.position, table.body[:2000])[1].values())
    if shown or unit in _WHOLE_UNITS:
        return shown.pop() if len(shown) == 1 else ""
    return {";": ",", ",": "."}.get(table.grid.separator, "")
