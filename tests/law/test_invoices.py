"""Every published invoice, line by line and to the cent. What differs is listed with its cause."""

import re
from datetime import date, timedelta
from decimal import Decimal

import pytest
import yaml

import vigente

# The taxes of a free-market bill, on the bases that it prints.
TAXES = """---
format: 1
id: solo-impuestos
title: Impuestos sobre una base dada
numbers: es
uses: {especiales: ley-38-1992, iva: ley-37-1992}
---

convention impuestos
  input base_impresa: € "Base"
  line base: € "Base" = base_impresa
  calculation solo_iee "Impuesto eléctrico"
    on lectura_final
    period periodo_facturacion
    round lines to 0,01 €
    add base
    add especiales.impuesto_electrico
  calculation solo_iva "IVA"
    on lectura_final
    period periodo_facturacion
    round lines to 0,01 €
    add base
    add iva.iva
"""

NOT_COVERED = {
    "f1-20a-2010-04": "no access prices from 2010 to 2013",
    "tur-2011-12": "no last-resort prices",
    "f1-30a-2016-02-365-in-leap-year": "3.0A is not encoded",
    "f1-30a-2016-02-reactive": "3.0A is not encoded",
    "f1-30a-2017-04-maximeter-reactive": "3.0A is not encoded",
}

# Printed names, and the lines of ours that each stands for.
LINES = {
    "peaje_power": ["peaje_potencia"],
    "cargo_power": ["cargo_potencia"],
    "peaje_energy": ["peaje_energia"],
    "cargo_energy": ["cargo_energia"],
    "access_power": ["peaje_potencia", "cargo_potencia"],
    "access_energy": ["peaje_energia", "cargo_energia"],
    "excess": ["exceso_potencia"],
    "excess_line": ["exceso_potencia"],
    "reactive": ["energia_reactiva"],
}
DISTRIBUTOR_LINES = {"power": ["peaje_potencia"], "energy": ["peaje_energia"]}
PVPC_LINES = {
    "power": ["peaje_potencia", "cargo_potencia", "margen_comercializacion"],
    "margin": ["margen_comercializacion"],
    "energy": ["peaje_energia", "cargo_energia", "coste_energia", "margen_comercializacion_variable"],
    "energy_cost": ["coste_energia", "margen_comercializacion_variable"],
    "bono_financing": ["financiacion_bono_social"],
    "iee": ["impuesto_electrico"],
    "meter": ["alquiler_contador"],
    "vat": ["iva"],
    "igic": ["impuesto_indirecto"],
}


def quantities(figures, unit):
    return {period: f"{value} {unit}" for period, value in figures.items()}


def six(value):
    return {f"P{number}": value for number in range(1, 7)}


# What a case needs and the invoice does not print.
HIGH_SEASON_2021 = {"lectura_inicial": "2021-06-30", "lectura_final": "2021-07-30"}
DEAR_MARKET = {"precio_mercado_mes_anterior": "46 EUR/MWh"}  # any mean above the 45 of the VAT test
SUPPLIED = {
    "61td-2021-09-price-change": DEAR_MARKET,
    "f1-20td-2022-01": DEAR_MARKET,
    "30td-2025-11-excess": {"tipo_medida": 4},
    "30td-2026-08-reactive-fragment": {"tipo_medida": 4, "potencia_contratada": six("50 kW")},
    "61td-2026-06-excess": {"tipo_medida": 3, "excesos_cuartohorarios": six("0 kW") | {"P3": "3 kW"}},
    "cnmc-61td-energy-reactive": HIGH_SEASON_2021 | {"potencia_contratada": six("50 kW")},
    "cnmc-61td-excess-maximeter": HIGH_SEASON_2021
    | {
        "tipo_medida": 4,
        "consumo_periodo": six("0 kWh"),
        "maximetro": {"P1": "32.1 kW", "P2": "33.5 kW", "P6": "50.5 kW"},
    },
    "pvpc-20td-2026-09": {"coste_medio_energia": "0.139504 EUR/kWh"},
    "pvpc-20a-2020-03": {"coste_medio_energia": "0.049711 EUR/kWh"},  # 23.51 EUR over its kWh
    "pvpc-20a-2017-01-bono-canarias": {
        "coste_medio_energia": "0.083588 EUR/kWh",  # 63.68 EUR over its kWh, less the toll
        "bono_social": "vulnerable",
        "alquiler_contador": "0.76 EUR/month",  # 1.62 EUR over its days
        "tipo_impuesto_indirecto": "3 %",
        "tipo_impuesto_indirecto_contador": "7 %",
    },
}

MERGED = "the seller rounds toll and charge together; we round each"
UNEXPLAINED = "the seller's informative row is a cent off its own quantity times price"
# (invoice, cause): [(printed line, printed amount, our amount)]
DIFFERENCES = {
    ("30td-2026-08-reactive-fragment", "the readings span 92 days, but it bills power for 31"): [
        ("peaje_power.P1", "63.42", "188.22"),
        ("cargo_power.P1", "23.11", "68.58"),
    ],
    ("61td-2021-09-price-change", "it bills one day-weighted price; we round each side of 2021-09-16"): [
        ("access_power.P1", "19.73", "19.74"),
        ("info_cargo_power.P1", "3.65", "3.66"),
        ("info_cargo_energy.P4", "1.68", "1.67"),
    ],
    ("61td-2022-08", MERGED): [
        ("access_power.P3", "8.98", "8.97"),
        ("access_power.P5", "1.56", "1.55"),
        ("access_power.P6", "0.93", "0.92"),
    ],
    ("61td-2022-08", UNEXPLAINED): [
        ("info_cargo_power.P3", "1.17", "1.16"),
        ("info_cargo_power.P4", "1.17", "1.16"),
        ("info_cargo_power.P5", "1.17", "1.16"),
        ("info_cargo_power.P6", "0.54", "0.53"),
    ],
    ("61td-2024-01-leap", MERGED): [("access_power.P3", "8.84", "8.83"), ("access_power.P5", "1.35", "1.34")],
    ("61td-2024-01-leap", UNEXPLAINED): [
        ("info_cargo_power.P3", "1.10", "1.09"),
        ("info_cargo_power.P4", "1.10", "1.09"),
        ("info_cargo_power.P5", "1.10", "1.09"),
    ],
    ("61td-2026-06-excess", "145 kW x 3.339695 x 30/365 is 39.802; the printed cent has no known reason"): [
        ("info_peaje_power.P4", "39.81", "39.80"),
    ],
    ("61td-2026-06-excess", "its charges are toll and charge rounded together, less the printed toll"): [
        ("info_cargo_power.P4", "24.47", "24.48"),
        ("info_cargo_energy.P3", "104.49", "104.48"),
    ],
    ("cnmc-61td-energy-reactive", "the example hides decimals, and two of its prices are a millionth lower"): [
        ("peaje_energy.P1", "397.92", "397.93"),
        ("peaje_energy.P2", "235.81", "235.82"),
        ("peaje_energy.P6", "4.19", "4.20"),
    ],
    ("cnmc-61td-excess-maximeter", "it rounds once over all periods"): [("excess", "42.43", "42.44")],
    ("f1-20a-2015-12-no-icp", "billed at 10 kW for lack of a limiter, a penalty that is not encoded"): [
        ("power", "63.58", "24.22"),
    ],
    ("f1-20td-2022-01", "the distributor bills the retailer at 21 %; the household's own rate was 10 %"): [
        ("vat", "3.35", "1.59"),
    ],
    ("free-20td-2024-06-leap", "it prints the meter's kWh by period, but bills fewer after self-consumption"): [
        ("info_access_energy", "12.57", "13.61"),
    ],
    ("pvpc-20a-2017-01-bono-canarias", "it keeps for 2016 the margin that Orden ETU/1948/2016 replaced"): [
        ("power", "37.28", "36.55"),
        ("energy", "63.68", "64.51"),
    ],
}


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    path = tmp_path_factory.mktemp("taxes") / "solo-impuestos.norm"
    path.write_text(TAXES, encoding="utf-8")
    return vigente.load(overlays=[path])


def inputs_of(invoice):
    inputs = {"peaje": invoice["tariff"], "zona": invoice["zone"].split()[0]}
    if (period := invoice["period"])["start"]:
        inputs["lectura_inicial"] = date.fromisoformat(period["start"]) - timedelta(days=period["start_included"])
        inputs["lectura_final"] = period["end"]
    if "issued" in invoice:
        inputs["fecha_devengo"] = invoice["issued"]
    for key, name, unit in [
        ("contracted_kw", "potencia_contratada", "kW"),
        ("meter_kwh", "consumo_periodo", "kWh"),
        ("kwh", "consumo_periodo", "kWh"),
        ("maximeter_kw", "maximetro", "kW"),
        ("kvarh", "reactiva", "kvarh"),
    ]:
        if key in invoice:
            inputs[name] = quantities(invoice[key], unit)
    return inputs | SUPPLIED.get(invoice["id"], {})


def printed_lines(invoice):
    printed = {line["id"]: line["printed"] for line in invoice["lines"] if "printed" in line}
    for name, amounts in invoice.get("informative", {}).items():
        printed |= {f"info_{name}.{period}": amount for period, amount in amounts.items()}
    return printed


def computed_lines(rules, invoice):
    """Our amount for each printed line that the law fixes."""
    inputs, printed, names = inputs_of(invoice), printed_lines(invoice), LINES
    old_tariff = "TD" not in invoice["tariff"]
    if invoice["kind"] == "pvpc":
        names = LINES | PVPC_LINES
    elif old_tariff:
        names, inputs = DISTRIBUTOR_LINES, inputs | {"coste_medio_energia": "0 EUR/kWh"}
    calculation = "factura_pvpc" if invoice["kind"] == "pvpc" or old_tariff else "factura_acceso"
    result = rules.run(
        {"calculate": calculation, "inputs": inputs}, accept_unverified=invoice["kind"] == "cnmc_example"
    )

    computed = {}
    for printed_id in printed:
        name, period = re.fullmatch(r"(?:info_)?(.*?)(?:_total)?(?:\.(P\d))?", printed_id).groups()
        if name in names:
            lines = [line for line in result.lines if line.name in names[name]]
            computed[printed_id] = sum(
                (line.amount for line in lines if not period or tuple(line.index) in ((), (period,))), Decimal("0.00")
            )
    if invoice["kind"] != "pvpc":
        for tax, calculation, name in [("iee", "solo_iee", "impuesto_electrico"), ("vat", "solo_iva", "iva")]:
            if tax in printed and f"{tax}_base" in printed:
                case = {"calculate": calculation, "inputs": inputs | {"base_impresa": f"{printed[f'{tax}_base']} EUR"}}
                computed[tax] = rules.run(case).amount(name)
    return computed


def test_every_invoice(rules, shared):
    invoices = [yaml.safe_load(path.read_text(encoding="utf-8")) for path in sorted(shared.glob("invoices/*.yaml"))]
    assert set(NOT_COVERED) < {invoice["id"] for invoice in invoices}
    found = {}
    for invoice in (invoice for invoice in invoices if invoice["id"] not in NOT_COVERED):
        printed, computed = printed_lines(invoice), computed_lines(rules, invoice)
        assert computed, invoice["id"]
        for name, amount in computed.items():
            if amount != Decimal(printed[name]):
                found[invoice["id"], name] = (printed[name], str(amount))
    listed = {
        (invoice, name): (theirs, ours)
        for (invoice, _cause), lines in DIFFERENCES.items()
        for name, theirs, ours in lines
    }
    assert found == listed
