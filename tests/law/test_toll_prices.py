"""The yearly tolls against their transcriptions, and a year that no rule file prices yet."""

import csv
from decimal import Decimal

import pytest

import vigente

TABLES = """---
format: 1
id: tablas
title: Tablas
numbers: es
uses: {peajes: circular-3-2020}
---

convention tablas
  rule reactiva_alta: €/kvarh "Precio" = peajes.precio_reactiva[0,9]
  rule reactiva_baja: €/kvarh "Precio" = peajes.precio_reactiva[0,5]
  calculation tablas "Tablas"
    show peajes.Tp[t, p] for t, p in peajes.Tp
    show peajes.Te[t, p] for t, p in peajes.Te
    show reactiva_alta
    show reactiva_baja
    show peajes.precio_capacitiva
  calculation excesos_antes "Tablas"
    show peajes.tp[t] for t in tarifas if t ≤ 6.4TD
    show peajes.tep[t] for t in peajes.tep
    show peajes.Kp[t, p] for t, p in peajes.Kp
  calculation excesos_ahora "Tablas"
    show peajes.tep45[t, p] for t, p in peajes.tep45
    show peajes.tep13[t, p] for t, p in peajes.tep13
"""
NAMES = {
    "peaje_power": "Tp",
    "peaje_energy": "Te",
    "excess_kp": "Kp",
    "excess_all_meters": "tep",
    "reactive_inductive 0.80<=cos<0.95": "reactiva_alta",
    "reactive_inductive cos<0.80": "reactiva_baja",
    "reactive_capacitive cos<0.98": "precio_capacitiva",
}


def cell_of(row):
    if row["term"].startswith("reactive"):
        return NAMES[row["term"]], ()
    if row["period"] == "all":
        return "tp" if row["term"] == "excess_meter45" else "tep", (row["tariff"],)
    names = NAMES | {"excess_meter45": "tep45", "excess_meter123": "tep13"}
    return names[row["term"]], (row["tariff"], row["period"])


def test_every_transcribed_price_holds_on_its_first_and_last_day(shared, tmp_path):
    (tmp_path / "tablas.norm").write_text(TABLES, encoding="utf-8")
    rules = vigente.load(overlays=[tmp_path / "tablas.norm"])
    rows = []
    for name in ("boe/prices.csv", "secondary/peajes.csv", "secondary/excess-reactive.csv"):
        with (shared / "law" / name).open(encoding="utf-8") as file:
            rows += [row for row in csv.DictReader(file) if "CNMC" in row["norm"]]
    assert len(rows) == 834

    for day in sorted({row[end] for row in rows for end in ("valid_from", "valid_to")}):
        ours = {
            (value.name, tuple(value.index)): value.value
            for calculation in ("tablas", "excesos_antes" if day < "2025-04-01" else "excesos_ahora")
            for value in rules.run({"calculate": calculation, "date": day}, accept_unverified=True).values
        }
        theirs = {cell_of(row): Decimal(row["value"]) for row in rows if row["valid_from"] <= day <= row["valid_to"]}
        assert {cell: ours.get(cell) for cell in theirs} == theirs, day


ORDER_2027 = """---
format: 1
id: orden-2027
title: Orden inventada para 2027
published: 2026-12-28
applies_from: 2027-01-01
applies_until: 2027-12-31
reviewed_up_to: 2027-12-31
numbers: es
uses: {peajes: circular-3-2020, cargos: rd-148-2021, pvpc: rd-216-2014}
---

article 1
  set peajes.Tp: €/kW y año
    | Grupo  | Periodo 1 | Periodo 2 |
    | 2.0 TD | 36,5      | 0,73      |
  set peajes.Te: €/kWh
    | Grupo  | Periodo 1 | Periodo 2 | Periodo 3 |
    | 2.0 TD | 0,04      | 0,02      | 0,001     |

article 2
  set cargos.Tp: €/kW y año
    | Segmento | Periodo 1 | Periodo 2 |
    | 1        | 7,3       | 0,365     |
  set cargos.Te: €/kWh
    | Segmento | Periodo 1 | Periodo 2 | Periodo 3 |
    | 1        | 0,07      | 0,01      | 0,004     |

article 3
  set pvpc.FBS = 10,95 €/año
"""
NEW_YEAR = {
    "peaje": "2.0TD",
    "zona": "peninsula",
    "lectura_inicial": "2026-12-21",
    "lectura_final": "2027-01-20",
    "potencia_contratada": {"P1": "5 kW", "P2": "5 kW"},
    "consumo_periodo": {"P1": "150 kWh", "P2": "90 kWh", "P3": "300 kWh"},
}
ACCESS = {"calculate": "factura_acceso", "inputs": NEW_YEAR}
PVPC = {"calculate": "factura_pvpc", "inputs": NEW_YEAR | {"coste_medio_energia": "0.1 EUR/kWh"}}


def amounts(result, name, year):
    return [str(line.amount) for line in result.lines if line.name == name and line.first.year == year]


def test_one_new_file_prices_a_bill_across_new_year(tmp_path):
    (tmp_path / "orden-2027.norm").write_text(ORDER_2027, encoding="utf-8")
    rules = vigente.load(overlays=[tmp_path / "orden-2027.norm"])
    # Ten days and a third of the energy at the prices of 2026; twenty days and two thirds at the new ones.
    expected = {
        "peaje_potencia": (["3.20", "0.06"], ["10.00", "0.20"]),
        "cargo_potencia": (["0.60", "0.04"], ["2.00", "0.10"]),
        "peaje_energia": (["1.66", "0.49", "0.01"], ["4.00", "1.20", "0.20"]),
        "cargo_energia": (["3.21", "0.39", "0.32"], ["7.00", "0.60", "0.80"]),
    }
    access, household = rules.run(ACCESS), rules.run(PVPC)
    for result in (access, household):
        assert {name: (amounts(result, name, 2026), amounts(result, name, 2027)) for name in expected} == expected
    assert access.total == Decimal("36.08")
    # Margin 0.43 + 0.85, energy 54.00, bono social 0.25 + 0.60; tax 4.71 on 92.21; rent 0.27 + 0.53; VAT 20.52.
    assert household.total == Decimal("118.24")


@pytest.mark.parametrize("case", [ACCESS, PVPC], ids=["access", "pvpc"])
def test_without_it_the_bill_is_refused_naming_prices_and_days(case):
    with pytest.raises(vigente.VigenteError) as refusal:
        vigente.load().run(case)
    for words in ("Tp", "Te", "2027-01-01", "2027-01-20"):
        assert words in str(refusal.value)


def test_assume_unchanged_carries_the_last_prices_on_and_says_so():
    result = vigente.load().run(ACCESS, assume_unchanged=True)
    assert amounts(result, "peaje_potencia", 2027) == ["6.39", "0.12"]  # 5 kW x 23.324952 and 0.443770 x 20/365
    assert amounts(result, "cargo_energia", 2027) == ["6.43", "0.77", "0.64"]
    assert any("assum" in warning.code for warning in result.warnings)
