"""JSON from REE, Datadis and i-DE, laid out as grids so that it is read like any table."""

import json
from collections.abc import Iterator
from datetime import timedelta
from typing import Any
from zoneinfo import ZoneInfo

from vigente.base import limits
from vigente.base.problems import Source, Span, refusal
from vigente.base.text import say
from vigente.readers.clock_changes import local_day
from vigente.readers.columns import read_header
from vigente.readers.dates import day_of
from vigente.readers.grids import Grid, Stored
from vigente.readers.measures import PUBLISHERS_TIME_ZONE
from vigente.readers.tables import WIDEST_HEADER
from vigente.readers.unpacking import Budget, past
from vigente.readers.words import quoted, squeeze

_INHERITED = ("id", "cups")


def parse_json(name: str, text: str, budget: Budget) -> Any:
    """One document, or several in a row as a list. Numbers keep their digits."""
    budget.spend(limits.SERIES_ROWS, text.count("{") + text.count("["), name)
    budget.spend(limits.SERIES_CELLS, text.count(","), name)

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        record = dict(pairs)
        for key, value in pairs if len(record) < len(pairs) else ():
            if record[key] != value:
                raise refusal("file-row", say("{name} gives {key} twice in one record", name=name, key=quoted(key)))
        return record

    decoder = json.JSONDecoder(
        object_pairs_hook=without_repeats, parse_float=Stored, parse_int=Stored, parse_constant=str
    )
    documents, position = list[Any](), 0
    try:
        while True:
            while position < len(text) and text[position].isspace():
                position += 1
            if position == len(text):
                return documents[0] if len(documents) == 1 else documents
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
    except json.JSONDecodeError as error:
        message = say("{name} is not valid JSON from line {line} on", name=name, line=error.lineno)
        place = Span(Source(name, text), error.pos, error.pos + 1)
        raise refusal("file-layout", message, place, hint=say("download it again")) from None
    except RecursionError:
        raise past(limits.NESTING, name) from None


def json_grids(
    name: str, node: Any, budget: Budget, outer: dict[str, str] | None = None, depth: int = 0
) -> Iterator[Grid]:
    """A grid for each list of records with times. A record inherits the id or the CUPS of what holds it."""
    if depth > 8:
        return
    outer = outer or {}
    if isinstance(node, dict):
        fields = {squeeze(key): value for key, value in node.items()}
        if isinstance(fields.get("valores"), list) and "fechadesde" in fields:
            yield _values_in_order(name, fields, budget)
        elif isinstance(fields.get("potmaxmens"), list):
            yield _monthly_peaks(name, fields["potmaxmens"])
        else:
            inner = outer | {key: fields[key] for key in _INHERITED if isinstance(fields.get(key), str)}
            for child in node.values():
                yield from json_grids(name, child, budget, inner, depth + 1)
    elif isinstance(node, list):
        keys = list(dict.fromkeys(key for item in node if isinstance(item, dict) for key in item))
        header = read_header(keys[:WIDEST_HEADER])
        if header.is_understood:
            budget.spend(limits.SERIES_CELLS, len(node) * max(0, len(keys) - 8), name)
            yield _records(name, node, keys, outer)
        else:
            for child in node:
                yield from json_grids(name, child, budget, outer, depth + 1)


def _cell(value: Any) -> str:
    if isinstance(value, Stored):
        return value
    return (
        ""
        if value is None
        else value.strip()
        if isinstance(value, str)
        else type(value).__name__
        if isinstance(value, list | dict)
        else str(value)
    )


def _grid(name: str, header: list[str], rows: list[list[str]]) -> Grid:
    numbers = [number for number, row in enumerate(rows, 1) if any(row)]
    return Grid(name, [header, *(rows[number - 1] for number in numbers)], [0, *numbers], is_json=True)


def _records(name: str, records: list[Any], keys: list[str], outer: dict[str, str]) -> Grid:
    inherited = {key: value for key, value in outer.items() if key not in map(squeeze, keys)}
    rows = []
    for number, record in enumerate(records, 1):
        if record is not None and not isinstance(record, dict):
            place = say("{name}, record {number}", name=name, number=number)
            raise refusal("file-row", say("{place}: {fault}", place=place, fault=say("this is not a record")))
        rows.append([*(_cell(record.get(key)) for key in keys), *inherited.values()] if record else [])
    return _grid(name, [*keys, *inherited], rows)


def _values_in_order(name: str, fields: dict[str, Any], budget: Budget) -> Grid:
    """i-DE gives Wh without times, so their count must be that of the hours between the two dates."""
    values = fields["valores"]
    budget.spend(limits.SERIES_ROWS, len(values), name)
    first, last = (
        day.day_first if (day := day_of(_cell(fields.get(key)))) else None for key in ("fechadesde", "fechahasta")
    )
    if not first or not last or not 0 <= (last - first).days < limits.PERIOD_DAYS.most:
        raise refusal("file-date", say("{name} lacks a valid fechaDesde and fechaHasta", name=name))
    days = [first + timedelta(count) for count in range((last - first).days + 1)]
    zone = ZoneInfo(PUBLISHERS_TIME_ZONE)
    hours = [(day, hour + 1) for day in days for hour in range(local_day(day, zone).minutes // 60)]
    if len(values) != len(hours):
        message = say(
            "{name} has {count} values without times for the {hours} hours from {first} to {last}",
            name=name,
            count=len(values),
            hours=len(hours),
            first=first,
            last=last,
        )
        raise refusal("file-time", message, hint=say("download the CSV instead: it gives the time of each value"))
    cups = _cell(fields.get("cups"))
    rows = [[cups, day.isoformat(), str(hour), _cell(value)] for (day, hour), value in zip(hours, values, strict=True)]
    return _grid(name, ["CUPS", "Fecha", "Hora", "Consumo Wh"], rows)


def _monthly_peaks(name: str, months: list[Any]) -> Grid:
    """i-DE stamps a peak when its quarter-hour ends: off-peak ones fall on a working day's 08:00."""
    peaks = [peak for month in months for peak in (month if isinstance(month, list) else [month])]
    rows = [[_cell(peak.get("name")), _cell(peak.get("y"))] for peak in peaks if isinstance(peak, dict)]
    return _grid(name, ["Fecha-hora fin", "Potencia máxima W"], rows)


def contract_facts(node: Any) -> list[tuple[str, str]]:
    """Datadis' contract has no series, but it has what a case needs typed in."""
    records = node.get("contract") if isinstance(node, dict) else node
    facts = []
    for record in records if isinstance(records, list) else ():
        if isinstance(record, dict) and isinstance(powers := record.get("contractedPowerkW"), list):
            facts += [(key, _cell(record.get(key))) for key in ("cups", "codeFare", "startDate", "endDate")]
            facts.append(("contractedPowerkW", "; ".join(map(_cell, powers))))
    return [(key, value) for key, value in facts if value]
