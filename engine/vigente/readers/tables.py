"""A grid whose header has been found and understood."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from vigente.base.problems import VigenteError
from vigente.base.text import Text, say, verbatim
from vigente.readers.columns import Column, Header, read_header, unit_named
from vigente.readers.dates import day_of, split_stamp
from vigente.readers.grids import Faults, Grid
from vigente.readers.measures import ANY, is_metered
from vigente.readers.options import Options
from vigente.readers.words import fold, quoted, squeeze

HEADER_SEARCH_ROWS = 60
WIDEST_HEADER = 400
CUPS = re.compile(r"ES[0-9X]{16}[A-Z]{2}(?:[0-9X][A-Z])?", re.IGNORECASE)
ESTIMATE = re.compile(r"estima[dtc]")
_SUMMARY = re.compile(r"(sub|grand |gran )?total|suma?\b")


@dataclass
class Table:
    """`body` has the positions in the grid of the rows that hold data.

    The rest is what the layout's publisher fixes. `labels` is whether times are starts or ends, for certain;
    `usual_labels` what they are unless the file looks otherwise.
    """

    grid: Grid
    layout: Text
    roles: dict[str, int]
    columns: list[Column]
    body: list[int]
    headers: list[str] = field(default_factory=list)
    labels: str = ""
    usual_labels: str = ""
    decimal_mark: str = ""
    day_first: bool = False
    zone: str = ""
    supply: str = ""
    is_indicator: bool = False
    step: int = 0

    def cell(self, row: int, role: str) -> str:
        return self.grid.rows[row][self.roles[role]] if role in self.roles else ""


def table_of(grid: Grid, options: Options) -> Table | None:
    """A list of peaks by period may be a mere title block above a curve, so a header with times goes first."""
    return _table_of(grid, options, timed=True) or _table_of(grid, options, timed=False)


def _table_of(grid: Grid, options: Options, timed: bool) -> Table | None:
    for position, cells in enumerate(grid.rows[:HEADER_SEARCH_ROWS]):
        if not 1 < len(cells) <= WIDEST_HEADER:
            continue
        header = read_header(cells, options.column)
        if not header.has_time and not cells[0] and _starts_with_stamps(grid.rows[position + 1 : position + 3]):
            header.roles["stamp"] = 0  # the unnamed index that a data frame saves
        if not header.is_understood or header.has_time != timed:
            continue
        first = position + 1
        if first < len(grid.rows) and not any(re.search(r"\d", cell) for cell in grid.rows[first]):
            header = header._replace(columns=[_with_unit(grid, first, column) for column in header.columns])
            first += 1
        table = Table(grid, verbatim(""), header.roles, header.columns, [], cells)
        table.body = _body(table, first)
        titles = " ".join(cell for row in grid.rows[:position] for cell in row)[:2000]
        _take_unit_stated_apart(table, titles)
        _find_estimate_marks(table)
        _recognise(table, header, options, titles)
        return table
    return None


def _starts_with_stamps(rows: list[list[str]]) -> bool:
    return any(split_stamp(cells[0])[1] and day_of(split_stamp(cells[0])[0]) for cells in rows)


def _with_unit(grid: Grid, row: int, column: Column) -> Column:
    """A second header row may give the units."""
    unit = unit_named("".join(grid.rows[row][column.position : column.position + 1]))
    if unit and column.unit and unit != column.unit:
        message = say("{column} has {unit} written below it", column=quoted(column.header), unit=unit)
        raise VigenteError([grid.fault(row, "ambiguous-unit", message)])
    return column._replace(unit=unit or column.unit)


def _take_unit_stated_apart(table: Table, titles: str) -> None:
    """A column of units, or a title such as `Consumo en Wh`, speaks for a header that has none."""
    if len(table.columns) != 1 or table.columns[0].unit:
        return
    written = {table.cell(row, "unit") for row in table.body} - {""}
    if not written and is_metered(table.columns[0].measure):
        written = set(re.findall(r"\b(?:en|in|unidad|unidades|units?) ([km]?wh)\b", fold(titles)))
    units = sorted({unit_named(text) or text for text in written})
    if len(units) > 1:
        message = say("it states several units: {units}", units=", ".join(map(quoted, units[:5])))
        raise table.grid.refusal("ambiguous-unit", message)
    if units:
        table.columns = [table.columns[0]._replace(unit=units[0])]


def _find_estimate_marks(table: Table) -> None:
    """Under a header such as `Tipo` or `Observaciones`, only the cells show that a column marks estimates."""
    if "method" in table.roles or not any(is_metered(c.measure) or c.measure == ANY for c in table.columns):
        return
    taken = {*table.roles.values(), *(column.position for column in table.columns)}
    for position in sorted(set(range(len(table.headers))) - taken):
        cells = {squeeze(cell[:200]) for cell in {table.grid.rows[row][position] for row in table.body}} - {""}
        if (cells <= {"r", "e"} and "e" in cells) or squeeze(table.headers[position]) in ("real", "esreal"):
            table.roles["method"] = position
        elif any(ESTIMATE.search(cell) for cell in cells):
            table.roles["remark"] = position


def _is_total(table: Table, cells: list[str]) -> bool:
    """`Total` in place of the date or the hour, or figures with neither."""
    when = [cells[n] for role in ("date", "time", "stamp") if (n := table.roles.get(role, len(cells))) < len(cells)]
    return bool(when) and (
        any(cell[0] in "TtSs" and _SUMMARY.match(fold(cell)) for cell in when if cell)
        or (not any(when) and cells is table.grid.rows[-1] and sum(map(bool, cells)) <= len(table.columns))
    )


def _body(table: Table, first: int) -> list[int]:
    grid, header = table.grid, table.headers
    body = [
        row
        for row, cells in enumerate(grid.rows[first:], first)
        if cells != header and not is_aside(cells) and not _is_total(table, cells)
    ]
    timed = Header(table.roles, []).has_time
    while body and is_footnote(last := grid.rows[body[-1]]) and (timed or sum(map(bool, last)) == 1):
        body.pop()
    if grid.separator:
        _check_widths(table, body)
    for row in body:
        grid.rows[row] += [""] * (len(header) - len(grid.rows[row]))
    _repeat_merged_dates(table, body)
    return body


def _repeat_merged_dates(table: Table, body: list[int]) -> None:
    """A sheet may write each date once, beside the first of its hours."""
    rows, place = table.grid.rows, table.roles.get("date")
    if place is not None and "time" in table.roles and sum(not rows[row][place] for row in body) * 10 > len(body) * 9:
        for above, row in pairwise(body):
            rows[row][place] = rows[row][place] or rows[above][place]


def is_aside(cells: list[str]) -> bool:
    """A comment, an end mark or a row of totals."""
    first = next(filter(None, cells), "#")
    looks_so = first[0] in "#*" or (first[0] in "TtSsGg" and bool(_SUMMARY.match(fold(first))))
    return looks_so and not has_date(cells[1:])


def is_footnote(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    first = filled[0]
    return (
        len(filled) <= 2
        and not re.match(r"[0-9]|ES[0-9Xx]", first)
        and not day_of(split_stamp(first)[0])
        and (len(filled) == 1 or first.endswith(":") or not has_date(filled))
    )


def has_date(cells: list[str]) -> bool:
    return any(
        not cell.replace(",", "").replace(".", "", 1).isdigit() and day_of(split_stamp(cell)[0])
        for cell in cells
        if cell
    )


def _check_widths(table: Table, body: list[int]) -> None:
    """A cell too many or too few moves figures into their neighbours' columns."""
    grid, faults = table.grid, Faults()
    named = max(position for position, cell in enumerate(table.headers) if cell) + 1
    usual = Counter(len(grid.rows[row]) for row in body).most_common(1)[0][0] if body else 0
    full = [grid.rows[row] for row in body if len(grid.rows[row]) == usual][:200]
    needed = max((n + 1 for n in range(min(usual, named)) if all(cells[n] for cells in full)), default=0)
    figures = [column.position for column in table.columns]
    for row in body:
        cells = grid.rows[row]
        count = len(cells)
        too_few = count < usual and (count < needed or (not cells[-1] and count <= named))
        too_many = count > named and (any(cells[len(table.headers) :]) or _split_figure(table, cells, figures, named))
        if too_few or too_many:
            message = say(
                "the row has {found} cells and the header has {expected}", found=count, expected=len(table.headers)
            )
            commas = too_many and grid.separator == ","
            hint = say("decimal commas need quotes, or semicolons between the cells") if commas else None
            faults.add(grid, row, "file-row", message, hint)
    faults.raise_any()


def _split_figure(table: Table, cells: list[str], figures: list[int], named: int) -> bool:
    if table.grid.separator != "," or (len(cells) <= len(table.headers) and not any(cells[named:])):
        return False
    return any(cells[n].lstrip("-").isdigit() and cells[n + 1].isdigit() for n in figures)


def _recognise(table: Table, header: Header, options: Options, titles: str) -> None:
    """Name the layout, and note what its publisher fixes."""
    roles, names = header.roles, {squeeze(cell) for cell in table.headers}
    measures = {column.measure for column in header.columns}
    spanish = bool(names & {"fecha", "dia", "fechahora", "fechayhora"})
    table.day_first = table.grid.is_json or (spanish and table.grid.separator == ";")
    if len(found := set(CUPS.findall(titles))) == 1:
        table.supply = found.pop()
    if "peak" in roles and not measures:
        table.layout = say("maximum demand readings")
    elif any(map(is_metered, measures)):
        table.layout = _meter_layout(table, names)
    elif measures == {ANY} and "start" not in roles and _is_indicator(table, names, options):
        table.layout, table.is_indicator, table.labels = say("ESIOS indicator"), True, "start"
    elif measures == {ANY}:
        table.layout = say("Vigente's own series layout")
        table.decimal_mark = "." if table.grid.separator == "," else ""
    elif names & {"pcb", "cym", "gen", "noc", "vhc"}:
        table.layout, table.day_first = say("REE archive 70"), True
    elif measures == {"profile"}:
        table.layout = say("REE profile coefficients")
    elif measures & {"total-price", "energy-cost"}:
        table.layout = say("REE PVPC detail")
        table.usual_labels = "end" if "tariff" in roles else ""
        table.zone = "cym" if re.search(r"\b(cym|ceuta|melilla)\b", fold(f"{table.grid.sheet} {titles}")) else "pcb"
    else:
        table.layout = say("a table of prices")


def _is_indicator(table: Table, names: set[str], options: Options) -> bool:
    if table.roles.keys() & {"zone", "zone_id"} or table.roles.keys() >= {"id", "name"}:
        return True
    return bool(names & {"datetime", "datetimeutc"}) and not (table.columns[0].unit or options.unit)


def _meter_layout(table: Table, names: set[str]) -> Text:
    if "summer" in table.roles and "stamp" in table.roles:
        table.usual_labels = "end"
        return say("i-DE curve")
    if names & {"energiavertidakwh", "obtainmethod", "consumptionkwh"}:
        table.usual_labels = "end"
        return say("Datadis curve")
    if "aekwh" in names:
        return say("e-distribución curve")
    return say("CNMC curve") if {"supply", "date", "time", "method"} <= table.roles.keys() else say("a meter curve")
