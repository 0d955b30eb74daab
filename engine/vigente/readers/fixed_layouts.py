"""Files without a header, whose publisher fixes what each position holds: F5D and its kin, and OMIE's."""

import re
from collections import Counter
from dataclasses import replace

from vigente.base.text import Text, say
from vigente.readers.columns import Column
from vigente.readers.dates import day_of, split_stamp, time_of
from vigente.readers.figures import whole
from vigente.readers.grids import Faults, Grid
from vigente.readers.tables import CUPS, Table, is_aside, is_footnote
from vigente.readers.words import fold, squeeze

_FIRST_QUARTER_HOURLY_MARKET_DAY = (2025, 10, 1)


def fixed_table(grid: Grid) -> Table | None:
    for position, cells in enumerate(grid.rows[:20]):
        if len(cells) >= 4 and CUPS.fullmatch(cells[0]):
            # Rows under a header that was not understood are not an exchange file: their unit would be a guess.
            return None if any(_filled(row) > 2 for row in grid.rows[:position]) else _exchange(grid, position)
        if squeeze(cells[0][:40]) == "marginalpdbc":
            return _marginal_prices(grid, position + 1)
        if fold(cells[0][:40]).startswith("omie"):
            return _market_report(grid, position)
    named = "marginalpdbc_" in grid.name.lower() and grid.rows and len(grid.rows[0]) >= 6
    return _marginal_prices(grid, 0) if named else None


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _is_stamp(cell: str) -> bool:
    return day_of(split_stamp(cell)[0]) is not None


def _exchange(grid: Grid, first: int) -> Table | None:
    cells = grid.rows[first]
    if _is_stamp(cells[1]) and whole(cells[2]) in ("0", "1") and _has_times(grid, first, 1):
        roles = {"supply": 0, "stamp": 1, "summer": 2} | ({"method": 9} if len(cells) > 9 else {})
        return _curve(grid, first, say("F5D or P5D exchange file"), roles, (3, 4, 5, 8), "")
    if len(cells) <= 6 and day_of(cells[1]) and cells[2].isdigit() and not any(cells[5:]):
        roles = {"supply": 0, "date": 1, "time": 2} | ({"method": 4} if len(cells) > 4 else {})
        body = _body(grid, first, len(roles) + 1)
        return Table(grid, say("CNMC curve"), roles, [Column(3, "Consumo", "consumption")], body, day_first=True)
    # kWh, as GISCE's library for these files has it (github.com/gisce/mesures, p1.py and f1.py).
    if len(cells) >= 14 and whole(cells[1]) == "11" and _is_stamp(cells[2]):
        roles = {"supply": 0, "stamp": 2, "summer": 3}
        if len(cells) < 21:
            return _curve(grid, first, say("F1 exchange file"), roles | {"method": 12}, (4, 5, 6, 9), "k")
        roles |= {"quality": 5, "method": 20}
        return _curve(grid, first, say("P1D or P2D exchange file"), roles, (4, 6, 8, 14), "k")
    return None


def _has_times(grid: Grid, first: int, position: int) -> bool:
    return any(split_stamp(cells[position])[1] for cells in grid.rows[first : first + 3] if len(cells) > position)


def _curve(grid: Grid, first: int, layout: Text, roles: dict[str, int], places: tuple[int, ...], kilo: str) -> Table:
    kinds = (
        ("AE", "consumption", "Wh"),
        ("AS", "export", "Wh"),
        ("R1", "reactive", "varh"),
        ("R4", "capacitive", "varh"),
    )
    columns = [
        Column(place, name, measure, kilo + unit)
        for place, (name, measure, unit) in zip(places, kinds, strict=True)
        if place < len(grid.rows[first])
    ]
    body = _body(grid, first, max(*roles.values(), columns[-1].position) + 1)
    return Table(grid, layout, roles, columns, body, labels="end", decimal_mark="." if kilo else "")


def _body(grid: Grid, first: int, width: int) -> list[int]:
    body = [row for row in range(first, len(grid.rows)) if not is_aside(grid.rows[row])]
    body = [row for row in body if squeeze(grid.rows[row][0][:40]) != "marginalpdbc"]
    while body and is_footnote(grid.rows[body[-1]]):
        body.pop()
    usual = Counter(len(grid.rows[row]) for row in body).most_common(1)[0][0] if body else 0
    faults = Faults()
    for row in body:
        if len(grid.rows[row]) != usual or usual < width:
            found, expected = len(grid.rows[row]), max(usual, width)
            faults.add(
                grid, row, "file-row", say("the row has {found} cells, not {expected}", found=found, expected=expected)
            )
    faults.raise_any()
    return body


def _marginal_prices(grid: Grid, first: int) -> Table:
    """Rows are year, month, day, period, Portugal, Spain."""
    body = _body(grid, first, 6)
    for row in body:
        if any(grid.rows[row][6:]):
            raise grid.refusal("file-row", say("decimal commas need quotes, or semicolons between the cells"))
    roles = {"year": 0, "month": 1, "date": 2, "time": 3}
    column = Column(5, "España", "market-price", "EUR/MWh")
    table = Table(grid, say("OMIE day-ahead prices"), roles, [column], body, labels="end", decimal_mark=".")
    # Nothing but the date tells a day of hours from the first 24 quarters of a day that was cut short.
    days = {day_of("-".join(grid.rows[row][:3])) for row in body}
    if all(day and day.day_first and day.day_first.timetuple()[:3] >= _FIRST_QUARTER_HOURLY_MARKET_DAY for day in days):
        table.step = 15
    return table


def _market_report(grid: Grid, first: int) -> Table | None:
    """One day, with periods across the page. It is turned to run down."""
    day = next((cell for cell in grid.rows[first] if day_of(cell)), None)
    rest = list(enumerate(grid.rows))[first + 1 :]
    periods = next((cells for _, cells in rest if len(cells) > 1 and not cells[0] and time_of(cells[1])), None)
    found = next(((n, cells) for n, cells in rest if re.search(r"^precio marginal.*espa", fold(cells[0]))), None)
    if not (day and periods and found):
        return None
    row, prices = found
    if "cent" in fold(prices[0]) or any(prices[len(periods) :]):
        return None
    rows = [[day, period, price] for period, price in zip(periods[1:], prices[1:], strict=False) if period or price]
    turned = replace(grid, rows=rows, numbers=[grid.numbers[row]] * len(rows))
    column = Column(2, prices[0], "market-price", "EUR/MWh")
    roles = {"date": 0, "time": 1}
    return Table(turned, say("OMIE day-ahead report"), roles, [column], list(range(len(rows))), day_first=True)
