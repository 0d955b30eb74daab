"""The method of RD 148/2021 against the prices that the orders published."""

import csv
from decimal import Decimal

import pytest

import vigente

PERIODS = [f"P{number}" for number in range(1, 7)]
PUBLISHED = """\
---
id: published
title: The published prices
numbers: en
uses: {cargos: rd-148-2021}
---
convention published
  calculation published "Published prices"
    show cargos.Te[s, p] for s, p in cargos.Ce
    show cargos.Tp[s, p] for s, p in cargos.Cp
"""


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    draft = tmp_path_factory.mktemp("draft") / "published.norm"
    draft.write_text(PUBLISHED, encoding="utf-8")
    return vigente.load(overlays=[draft])


def prices(result):
    return {(value.name, *value.index): value.value for value in result.values if value.name in ("Te", "Tp")}


def forecasts(periods_of_segment_1, unit):
    return {str(s): dict.fromkeys(PERIODS[: periods_of_segment_1 if s == 1 else 6], f"0 {unit}") for s in range(1, 7)}


def inputs_for(tau):
    """485 kWh in the first cell make TAC one euro, so that the total is TAU."""
    energy = forecasts(3, "kWh")
    energy["1"]["P1"] = "485 kWh"
    return {"cargos_totales": f"{tau} EUR", "energia_prevista": energy, "potencia_prevista": forecasts(2, "kW*year")}


@pytest.mark.parametrize("table", range(8))
def test_the_implied_tau_gives_the_published_table(rules, shared, table):
    lines = (shared / "law/secondary/tau-implied.csv").read_text(encoding="utf-8").splitlines()
    row = list(csv.DictReader(lines))[table]
    tau = (Decimal(row["tau_min"]) + Decimal(row["tau_max"])) / 2

    by_method = prices(rules.run({"calculate": "precios_cargos", "inputs": inputs_for(tau)}))

    assert len(by_method) == 65
    for day in (row["valid_from"], row["valid_to"]):
        assert prices(rules.run({"calculate": "published", "date": day}, accept_unverified=True)) == by_method


def test_a_forecast_where_the_annex_has_no_coefficient_is_refused(rules):
    inputs = inputs_for(50)
    inputs["energia_prevista"]["1"]["P4"] = "1 kWh"
    with pytest.raises(vigente.VigenteError, match=r"6\.2"):
        rules.run({"calculate": "precios_cargos", "inputs": inputs})


@pytest.mark.parametrize(
    ("use", "power", "energy"),
    [
        ({}, "2.64", "7.30"),
        ({"cargos_uso": "bombeo"}, "0", "0"),
        ({"cargos_uso": "transporte"}, "0", "0"),
        ({"cargos_parte_reinyectada": "80 %"}, "2.64", "1.46"),
    ],
)
def test_exemptions(rules, use, power, energy):
    """6.25 kW x 4.970533 x 31 / 365, and 100 kWh x 0.072969."""
    inputs = {"peaje": "2.0TD", "zona": "peninsula", "lectura_inicial": "2021-12-31", "lectura_final": "2022-01-31"}
    inputs["potencia_contratada"] = {"P1": "6.25 kW", "P2": "0 kW"}
    inputs["consumo_periodo"] = {"P1": "100 kWh", "P2": "0 kWh", "P3": "0 kWh"}
    result = rules.run({"calculate": "factura_acceso", "inputs": inputs | use})
    assert (result.amount("cargo_potencia"), result.amount("cargo_energia")) == (Decimal(power), Decimal(energy))
