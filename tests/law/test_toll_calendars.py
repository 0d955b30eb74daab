"""The periods of Circular 3/2020, and tolls plus charges against what Red Eléctrica published for each hour."""

import csv
import json
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from itertools import groupby
from zoneinfo import ZoneInfo

import pytest

import vigente

MADRID = ZoneInfo("Europe/Madrid")
DAY = timedelta(days=1)
PROBES = """---
format: 1
id: sondas
title: Sondas
numbers: es
uses: {peajes: circular-3-2020, cargos: rd-148-2021, ciclos: ciclo-de-lectura}
---

convention sondas
  input teu_publicado: €/MWh "TEU"
    series of rates "probe"
  input periodo_publicado: kWh "Número del periodo"
    series of amounts "probe"
  input margen: €/MWh "Margen"

  rule teu[p in periodos]: €/MWh "TEU" = peajes.Te[peaje, p] + cargos.Te[cargos.segmento, p]
  line otro_precio: € "Un euro por hora con otro precio, día a día"
    for each stretch
    when today ≥ lectura_inicial
    = sum(1 € for each hour if abs(teu[periodo_horario] - teu_publicado) > margen)
  line otro_periodo: € "Un euro por hora con otro periodo, día a día"
    for each stretch
    when today ≥ lectura_inicial
    = sum(1 € for each hour if periodo_horario ≠ member(periodos, periodo_publicado / 1 kWh))

  calculation precios "Precios"
    on lectura_final
    period periodo_facturacion
    round lines to 0,01 €
    add otro_precio
  calculation calendario "Calendario"
    on lectura_final
    period periodo_facturacion
    round lines to 0,01 €
    add otro_periodo

  rule a_las_once: periodos "Periodo" = only(periodo_horario for each hour if clock in una_hora[peninsula])
  table una_hora[zonas]: times of day "Hora"
    | Zona      | Horas     |
    | peninsula | 11 h-12 h |
  calculation un_dia "Un día"
    show a_las_once

  rule horas_de[p in periodos]: h "Horas" = sum(hours for each hour if periodo_horario = p)
  rule existe[p in periodos]: number "Existe" = if ciclos.en_temporada[p] then 1 else 0
  calculation horas_del_dia "Horas"
    time zone huso[zona]
    show horas_de[p] for p in periodos
    show existe[p] for p in periodos
"""


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    probes = tmp_path_factory.mktemp("probes") / "sondas.norm"
    probes.write_text(PROBES, encoding="utf-8")
    return vigente.load(overlays=[probes])


@pytest.mark.parametrize(
    ("day", "period"),
    [
        ("2025-04-18", "P1"),  # Good Friday has no fixed date
        ("2026-03-19", "P1"),  # regions may replace Saint Joseph's day
        ("2026-01-01", "P3"),
        ("2028-01-06", "P3"),
        ("2026-11-02", "P1"),  # Mondays after a holiday that fell on a Sunday
        ("2022-12-26", "P1"),
        ("2026-12-07", "P1"),
    ],
)
def test_the_period_at_eleven(rules, day, period):
    result = rules.run({"calculate": "un_dia", "date": day, "inputs": {"peaje": "2.0TD", "zona": "peninsula"}})
    assert [fact.value for fact in result.facts] == [period]


# The nine-hour and the seven-hour period of a working day, January to December, read from art. 7.2.
WORKING_DAYS = {
    "peninsula": "12 12 23 45 45 34 12 34 34 45 23 12",
    "baleares": "34 34 45 45 23 12 12 12 12 23 45 34",
    "canarias": "24 24 24 45 45 45 13 13 13 13 23 23",
    "ceuta": "14 14 24 35 35 35 23 14 14 23 24 24",
    "melilla": "12 23 45 45 45 34 12 12 12 34 34 23",
}


@pytest.mark.parametrize("zone", WORKING_DAYS)
def test_the_six_periods_of_each_zone_and_month(rules, zone):
    for month, (dear, cheap) in enumerate(WORKING_DAYS[zone].split(), 1):
        day = next(day for number in range(20, 27) if (day := date(2026, month, number)).weekday() == 1)
        result = rules.run({"calculate": "horas_del_dia", "date": day, "inputs": {"peaje": "6.1TD", "zona": zone}})
        hours = {each.index[0]: each.value for each in result.values if each.name == "horas_de" and each.value}
        assert hours == {f"P{dear}": 9, f"P{cheap}": 7, "P6": 8}, day
        assert {each.index[0] for each in result.values if each.name == "existe" and each.value} == set(hours), day


def days_that_differ(rules, folder, by_day, calculation, series, unit, **inputs):
    """`by_day` holds each day's values in the order of its hours."""
    found = set()
    for _, run in groupby(enumerate(sorted(by_day)), lambda pair: pair[1].toordinal() - pair[0]):
        days = [day for _, day in run]
        rows = [f"start,value [{unit}]"]
        for day in days:
            midnight = datetime.combine(day, time(), MADRID).astimezone(UTC)
            rows += [f"{(midnight + timedelta(hours=n)).isoformat()},{value}" for n, value in enumerate(by_day[day])]
        path = folder / f"{days[0]}.csv"
        path.write_text("\n".join(rows), encoding="utf-8")
        dates = {"lectura_inicial": days[0] - DAY, "lectura_final": days[-1]}
        result = rules.run({"calculate": calculation, "inputs": inputs | dates | {series: {"file": str(path)}}})
        assert [line.first for line in result.lines] == days
        found |= {str(line.first) for line in result.lines if line.amount}
    return found


def workbooks(data, sheet):
    from python_calamine import CalamineWorkbook

    for path in data.glob("esios-detalle-xls/*/*.xls"):
        for row in CalamineWorkbook.from_path(path).get_sheet_by_name(f"Tabla de Datos {sheet}").to_python():
            if row[2] == "2.0TD":
                yield row[0], f"{row[5]:.6f}"


def detail_table(data, _sheet):
    with (data / "esios-archive70-tables/detalle_2024-10-27_2025-03-13.csv").open(encoding="utf-8") as file:
        yield from ((date.fromisoformat(row[0]), f"{Decimal(row[5]):.6f}") for row in list(csv.reader(file))[1:])


def archive_tables(data, sheet):
    for path in data.glob("esios-archive70-tables/pvpc_202[23]*.csv"):
        with path.open(encoding="utf-8") as file:
            yield from ((date.fromisoformat(row["Dia"]), row[f"TEU{sheet}"]) for row in csv.DictReader(file))


def archive_days(data, sheet):
    for path in data.glob("esios-archive70/*.json"):
        content = json.loads(path.read_text(encoding="utf-8"))
        for row in content if isinstance(content, list) else content["PVPC"]:
            if f"TEU{sheet}" in row:
                yield date(*map(int, reversed(row["Dia"].split("/")))), row[f"TEU{sheet}"].replace(",", ".")


def daily_captures(data, _sheet):
    """Hundredths, rounded and at times one too low: the middle of what each can stand for is half a unit higher."""
    for path in data.glob("pvpc-total-pmh-teu/*/*.json"):
        for row in json.loads(path.read_text(encoding="utf-8")):
            yield date.fromisoformat(path.name[:8]), (row["TEU"] + Decimal("0.5")) / 100


@pytest.mark.parametrize(
    ("source", "zone", "margin", "days", "expected"),
    [
        (workbooks, "peninsula", "0", 184, set()),
        (workbooks, "ceuta", "0", 184, set()),
        (detail_table, "peninsula", "0", 138, set()),
        (archive_tables, "peninsula", "0.005", 410, set()),
        (archive_tables, "melilla", "0.005", 410, set()),
        # REE priced as a holiday the Monday after one that fell on a Sunday.
        (archive_days, "peninsula", "0.005", 7, {"2026-11-02"}),
        (archive_days, "ceuta", "0.005", 6, {"2026-11-02"}),
        # These two days were captured with prices that REE's later workbooks (detail_table) do not have.
        (daily_captures, "peninsula", "0.01", 908, {"2025-01-01", "2025-01-02"}),
    ],
)
def test_tolls_plus_charges_are_the_published_teu(rules, shared, tmp_path, source, zone, margin, days, expected):
    by_day = {}
    for day, price in source(shared / "data", "PCB" if zone == "peninsula" else "CYM"):
        by_day.setdefault(day, []).append(price)
    assert len(by_day) == days
    inputs = {"peaje": "2.0TD", "zona": zone, "margen": f"{margin} EUR/MWh"}
    assert days_that_differ(rules, tmp_path, by_day, "precios", "teu_publicado", "EUR/MWh", **inputs) == expected


def test_six_periods_agree_with_a_year_of_a_business(rules, shared, tmp_path):
    by_hour = {}
    with next((shared / "data/meter-quarter-hour").glob("business-h*.csv")).open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            assert by_hour.setdefault(row["fecha_hora"][:13], row["periodo"]) == row["periodo"]
    by_day = {}
    for hour, period in by_hour.items():
        by_day.setdefault(date.fromisoformat(hour[:10]), []).append(period[1])
    assert len(by_day) == 365
    by_day[date(2024, 10, 27)].insert(2, by_day[date(2024, 10, 27)][2])  # the file lost the repeated hour
    inputs = {"peaje": "3.0TD", "zona": "peninsula"}
    assert days_that_differ(rules, tmp_path, by_day, "calendario", "periodo_publicado", "kWh", **inputs) == set()
