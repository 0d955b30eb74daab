"""The same curve as other portals and spreadsheets write it."""

import bz2
from fractions import Fraction

import pytest

import vigente
from helpers import norm, refusal_of, rules_of
from readers.made_up import CUPS, PLAIN_DAY, cnmc, comma, in_kwh, kwh, read, refused, slots

ROWS = slots(PLAIN_DAY, 2)


def table(header, line, rows=ROWS):
    return "\n".join([header, *(line(*row) for row in rows), ""])


def numbered(header, value=comma):
    return table(header, lambda start, _, number, wh: f"{start:%d/%m/%Y};{number};{value(wh)}")


SAME_CURVE = {
    **{
        header: numbered(header)
        for header in (
            "Día;Hora del día;Medida (kWh)",
            "F. Lectura;H.;EA+ (kWh)",
            "Fecha;Nº hora;Energía comprada (kWh)",
            "Fecha;Periodo horario;Usage kWh",
        )
    },
    "AE beside AI": numbered("Fecha;Hora;AE_kWh;AI_kWh", lambda wh: f"0,5;{comma(wh)}"),
    "last year's": numbered("Fecha;Hora;Consumo año anterior kWh;Consumo kWh", lambda wh: f"0,5;{comma(wh)}"),
    "unit column": numbered("Fecha;Hora;Consumo;Unidad", lambda wh: f"{wh};Wh"),
    "unit in the title": numbered("Consumo horario en Wh\nFecha;Hora;Consumo", str),
    "total without a word": cnmc(ROWS) + ";;;12,3;\n",
    "total for a date": cnmc(ROWS) + f"{CUPS};Total periodo;;12,3;\n",
    "total for an hour": cnmc(ROWS) + f"{CUPS};15/05/2025;Total;12,3;\n",
    "peaks in the title": "Periodo;Potencia máxima kW\nP1;4,2\n" + cnmc(ROWS),
    "no header": cnmc(ROWS).partition("\n")[2],
    "bzip2": bz2.compress(cnmc(ROWS).encode()),
    "weekday": table("Fecha;Hora;kWh", lambda s, _, n, wh: f"mié., {s:%d/%m/%Y};{n};{comma(wh)}"),
    "merged dates": table("Fecha;Hora;kWh", lambda s, _, n, wh: f"{f'{s:%d/%m/%Y}' * (n == 1)};{n};{comma(wh)}"),
    "Unix time": table("timestamp;kWh", lambda s, _, n, wh: f"{int(s.timestamp())};{comma(wh)}"),
    "same-date midnight": table("Fecha y hora;kWh", lambda s, e, _, wh: f"{s:%d/%m/%Y} {e:%H:%M};{comma(wh)}"),
}


@pytest.mark.parametrize("name", SAME_CURVE)
def test_it_is_the_same_curve(name):
    assert kwh(read(SAME_CURVE[name])) == in_kwh(ROWS)


def test_a_column_of_units_is_not_overruled_by_the_look_of_the_figures():
    assert read(numbered("Fecha;Hora;Consumo;Unidad", lambda wh: f"{comma(wh)};MWh")).unit == "MWh"
    assert "several units" in refused(numbered("Fecha;Hora;Consumo;Unidad", lambda wh: f"1;{'k' * (wh % 2)}Wh"))


@pytest.mark.parametrize("header", ["Consumo gas (m3)", "A- (kWh)"])
def test_other_things_are_not_consumption(header):
    assert "f.csv" in refused(numbered(f"Fecha;Hora;{header}"))


@pytest.mark.parametrize(
    ("header", "real", "estimated"),
    [("Tipo", "R", "E"), ("Real", "Sí", "No"), ("Consumo estimado", "No", "Sí"), ("Notas", "Festivo", "Estimada")],
)
def test_estimates_are_found_under_any_header(header, real, estimated):
    text = numbered(f"Fecha;Hora;kWh;{header}", lambda wh: f"{comma(wh)};{estimated if wh == ROWS[3][3] else real}")
    assert read(text).estimated == {int(ROWS[3][0].timestamp())}


@pytest.mark.parametrize(
    ("header", "measure", "unit", "scale"),
    [
        ("PVPC (c€/kWh)", "total-price", "EUR/kWh", Fraction(1, 100)),
        ("PVPC 2.0TD euros/MWh", "total-price", "EUR/MWh", 1),
        ("Precio con peajes (€/MWh)", "total-price", "EUR/MWh", 1),
        ("PVPC sin peajes (€/MWh)", "energy-cost", "EUR/MWh", 1),
    ],
)
def test_a_price_is_what_its_header_says(header, measure, unit, scale):
    text = numbered(f"Fecha;Hora;{header}")
    series = read(text, measure)
    assert (series.unit, series.values) == (unit, {start: value * scale for start, value in in_kwh(ROWS).items()})
    assert "but f.csv holds" in refused(text, "energy-cost" if measure == "total-price" else "total-price")


def summing(unit):
    return rules_of(
        norm(f"""
        article 1
          input flow: {unit}
            series of amounts "flow"
          rule x: {unit} = sum(flow for each hour of (from 2025-05-14 to 2025-05-14))
          calculation c
            show x
        """)
    )


def test_a_series_of_plain_numbers_needs_no_unit(tmp_path):
    (tmp_path / "f.csv").write_text(table("start,value", lambda start, *_: f"{start.isoformat()},2"))
    case = {"calculate": "c", "inputs": {"flow": {"file": str(tmp_path / "f.csv")}}}
    assert summing("number").run(case).values[0].value == 48
    assert "`unit: kWh`" in refusal_of(summing("kWh").run, case)


def test_times_that_could_be_ends_are_said_to_be_assumed(tmp_path):
    """Sorted, a day that ends with its own 00:00 cannot be told from one labelled by starts."""
    text = table("Fecha;Hora;kWh", lambda start, end, _, wh: f"{start:%d/%m/%Y};{end:%H:%M};{comma(wh)}")
    header, *lines = text.splitlines()
    in_order = "\n".join([header, *sorted(lines)])
    assert read(text).assumed == ""
    assert kwh(read(in_order, hours="end")) == in_kwh(ROWS)
    (tmp_path / "f.csv").write_text(in_order)
    rules = vigente.load()

    def warnings(**options):
        inputs = {
            "peaje": "2.0TD",
            "zona": "peninsula",
            "lectura_inicial": "2025-05-13",
            "lectura_final": "2025-05-15",
            "potencia_contratada": {"P1": "3 kW", "P2": "3 kW"},
            "curva_consumo": {"file": str(tmp_path / "f.csv"), **options},
        }
        return [warning.code for warning in rules.run({"calculate": "factura_acceso", "inputs": inputs}).warnings]

    assert "assumed-hours" in warnings()
    assert "assumed-hours" not in warnings(hours="start") + warnings(hours="end")
