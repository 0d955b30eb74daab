"""A maximeter file or a reactive column gives the bill that its figures give when typed."""

import json
from datetime import date

import pytest

import vigente
from helpers import refusal_of
from readers.made_up import CUPS, slots

# February 2025 is high season on the Peninsula: P1, P2 and P6. The 3rd is a Monday.
SHOP = {
    "peaje": "3.0TD",
    "zona": "peninsula",
    "tipo_medida": "4",
    "lectura_inicial": "2025-01-31",
    "lectura_final": "2025-02-28",
    "potencia_contratada": {f"P{n}": "20 kW" for n in range(1, 7)},
    "consumo_periodo": {f"P{n}": f"{100 * (n in (1, 2, 6))} kWh" for n in range(1, 7)},
}
TYPED = {"P1": "25.5 kW", "P2": "22 kW", "P6": "31 kW"}
# 08:00 ends the last quarter-hour of the night.
PEAKS = [
    ("03/02/2025 11:15", 25500),
    ("12/02/2025 15:30", 22000),
    ("04/02/2025 08:00", 31000),
    ("09/01/2025 11:15", 90000),
]


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


@pytest.fixture
def file(tmp_path):
    def saved(text):
        (tmp_path / "f").write_text(text, encoding="utf-8")
        return {"file": str(tmp_path / "f")}

    return saved


def amounts(rules, base=SHOP, calculate="factura_acceso", **inputs):
    result = rules.run({"calculate": calculate, "inputs": base | inputs}, accept_unverified=True)
    return [(line.name, line.index, line.amount) for line in result.lines]


def ide(peaks):
    return json.dumps({"potMaxMens": [[{"name": when, "y": watts} for when, watts in peaks]]})


@pytest.mark.parametrize(
    "text",
    [
        ide(PEAKS),
        "Periodo;Potencia máxima (kW)\nP1;25,5\nP2;22\nP6;31\n",
        "Periodo;Maxímetro W\n1;25500\n2;22000\n6;31000\n",
        json.dumps([{"cups": CUPS, "date": when[:10], "time": when[11:], "maxPower": w / 1000} for when, w in PEAKS]),
    ],
)
def test_peaks_are_billed_as_if_typed(rules, file, text):
    expected = amounts(rules, maximetro=TYPED)
    assert [name for name, *_ in expected].count("exceso_potencia") == 3
    assert amounts(rules, maximetro=file(text)) == expected


def test_a_household_with_a_maximeter(rules, file):
    home = SHOP | {
        "peaje": "2.0TD",
        "potencia_contratada": {"P1": "9 kW", "P2": "9 kW"},
        "consumo_periodo": {"P1": "1 kWh", "P2": "1 kWh", "P3": "1 kWh"},
        "coste_medio_energia": "0.1 EUR/kWh",
    }
    expected = amounts(rules, home, "factura_pvpc", maximetro={"P1": "25.5 kW", "P2": "31 kW"})
    assert "exceso_potencia" in [name for name, *_ in expected]
    assert amounts(rules, home, "factura_pvpc", maximetro=file(ide(PEAKS))) == expected


def test_part_of_a_month_that_holds_its_peaks(rules, file):
    days = {"lectura_final": "2025-02-20"}
    assert amounts(rules, maximetro=file(ide(PEAKS)), **days) == amounts(rules, maximetro=TYPED, **days)


@pytest.mark.parametrize(
    ("text", "days", "words"),
    [
        (ide(PEAKS), {"lectura_final": "2025-02-10"}, "within the billed days"),
        (ide([*PEAKS, ("25/02/2025 11:15", 40000)]), {"lectura_final": "2025-02-20"}, "within the billed days"),
        (ide(PEAKS[1:]), {}, "within the billed days"),
        (ide(PEAKS[3:]), {}, "2025-02-01"),
        ("Mes;Periodo;Potencia máxima kW\nenero;P1;25\n", {}, "no date and time"),
        ("Fecha;Periodo;Potencia máxima kW\n13/02/2025;1;25\n", {}, "no date and time"),
        ("Cierre;Periodo;Potencia máxima kW\n31/01/2025;1;25\n", {}, "no date and time"),
        ("Periodo;Potencia máxima kW\nP1;25\nP1;26\n", {}, "given twice"),
        ("Periodo;Potencia máxima\nP1;25\n", {}, "`unit: kW`"),
        ("Periodo;Potencia máxima kW\nPunta;25\n", {}, "Punta"),
    ],
)
def test_peaks_that_cannot_be_placed_are_refused(rules, file, text, days, words):
    assert words in refusal_of(amounts, rules, maximetro=file(text), **days)


@pytest.mark.parametrize(("header", "cells", "net"), [("", "", 8), (";Capacitiva kVArh", ";1", 7)])
def test_reactive_columns_are_added_up_by_period(rules, file, header, cells, net):
    lines = [f"{start:%d/%m/%Y};{number};10;8{cells}" for start, _, number, _ in slots(date(2025, 2, 1), 28)]
    curve = file("\n".join([f"Fecha;Hora;Consumo kWh;Reactiva kVArh{header}", *lines]))
    shop = {name: value for name, value in SHOP.items() if name != "consumo_periodo"} | {"curva_consumo": curve}
    hours = {"P1": 20 * 9, "P2": 20 * 7, "P6": 28 * 24 - 20 * 16}
    expected = amounts(rules, shop, reactiva={period: f"{count * net} kvarh" for period, count in hours.items()})
    assert [name for name, *_ in expected].count("energia_reactiva") == 2
    assert amounts(rules, shop, reactiva=curve) == expected
    assert "energia_reactiva" not in [name for name, *_ in amounts(rules, shop)]
