"""Circular 3/2014, against the plain calculation in method_2014.py."""

from collections import Counter
from datetime import date, timedelta
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vigente
from law.method_2014 import (
    GROUPS,
    LINKS,
    PERIODS,
    ZONES,
    hours_of,
    made_up_system,
    peak_counts,
    period_of,
    prices,
    shares,
)

# A value that does not end is reported cut to some decimals.
DIGITS_SHOWN = Fraction(1, 10**9)
# Three days from each: every month, the holidays on weekdays, Good Friday and both changes of the clock.
SAMPLE_DAYS = [
    date.fromisoformat(f"2016-{day}")
    for day in (
        "01-05",
        "02-29",
        "03-25",
        "04-30",
        "04-04",
        "06-30",
        "08-14",
        "09-09",
        "10-11",
        "10-29",
        "11-01",
        "12-06",
    )
]


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def nested(cells, prefixes, unit):
    """{(1, 0): 5} -> {"NT1": {"NT0": "5 kW"}}"""
    table = {}
    for key, figure in cells.items():
        *outer, last = (f"{prefix}{part}" for prefix, part in zip(prefixes, key, strict=True))
        row = table
        for name in outer:
            row = row.setdefault(name, {})
        row[last] = f"{figure} {unit}"
    return table


def curve(hours, values):
    return {"start": hours[0].isoformat(timespec="minutes"), "minutes": 60, "unit": "kWh", "values": values}


def values_of(result):
    return {(value.name, *value.index): Fraction(value.value) for value in result.values}


def bill(tariff, power, **extra):
    _, power_terms, energy_terms = GROUPS.get(tariff, (4, 6, 6))
    inputs = {
        "c14_peaje": tariff,
        "zona": "peninsula",
        "lectura_inicial": "2015-05-31",
        "lectura_final": "2015-06-30",
        "potencia_contratada": {f"P{n + 1}": f"{kw} kW" for n, kw in enumerate(power)},
        "c14_precio_potencia": {f"P{n + 1}": "36.5 EUR/kW/year" for n in range(power_terms)},
        "c14_precio_energia": {f"P{n + 1}": "1 EUR/kWh" for n in range(energy_terms)},
    }
    if "curva_consumo" not in extra:
        inputs["consumo_periodo"] = {f"P{n + 1}": "10 kWh" for n in range(energy_terms)}
    return {"calculate": "factura_peajes_2014", "inputs": inputs | extra}


@pytest.mark.parametrize(
    ("tariff", "zone"),
    [*(("6.1TD", zone) for zone in ZONES), ("3.0TD", "canarias"), ("2.03TD", "melilla"), ("2.02TD", "canarias")],
)
def test_the_hours_fall_in_the_periods_of_the_calendar(rules, tariff, zone):
    _, power_terms, terms = GROUPS[tariff]
    power = [10] if power_terms == 1 else [20] * power_terms
    for first in SAMPLE_DAYS:
        last = first + timedelta(2)
        hours = [hour for hour in hours_of(2016, zone) if first <= hour.date() <= last]
        values = [1 + n * n for n in range(len(hours))]
        expected = Counter()
        for hour, kwh in zip(hours, values, strict=True):
            expected[f"P{period_of(hour, terms, zone)}"] += kwh
        dates = {"lectura_inicial": str(first - timedelta(1)), "lectura_final": str(last)}
        result = rules.run(bill(tariff, power, zona=zone, curva_consumo=curve(hours, values), **dates))
        assert (
            Counter({line.index[0]: line.amount for line in result.lines if line.name == "peaje_energia"}) == expected
        )


def test_power_is_cut_at_new_year_and_at_a_change_of_price(rules):
    price = [
        {"from": "2015-01-01", "value": {"P1": "36.5 EUR/kW/year"}},
        {"from": "2016-01-11", "value": {"P1": "73.2 EUR/kW/year"}},
    ]
    dates = {"lectura_inicial": "2015-12-20", "lectura_final": "2016-01-20"}
    result = rules.run(bill("2.0TD", [10], c14_precio_potencia=price, **dates))
    # 365 × 11 / 365, 365 × 10 / 366 and 732 × 10 / 366.
    assert [str(line.amount) for line in result.lines if line.name == "peaje_potencia"] == ["11.00", "9.97", "20.00"]


def test_a_short_contract_with_no_forecast_pays_the_highest_surcharge(rules):
    assert rules.run(bill("2.0TD", [10], c14_contrato_temporal=True)).amount("peaje_potencia") == Fraction("73.5")


def test_exports_need_no_rising_powers(rules):
    assert rules.run(bill("6.5TD", [6, 5, 4, 3, 2, 1])).amount("peaje_potencia") == 21 * 3


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (bill("2.0TD", ["15.001"]), "up to 15 kW"),
        (bill("3.0TD", [15, 15, 15]), "up to 15 kW"),
        (bill("6.1TD", [1, 2, 3, 5, 4, 6]), "cannot be lower"),
        (bill("6.2TD", [1] * 6, c14_tension="36 kV"), "connection voltage"),
        (bill("2.02TD", [5, 5]), "does not have|lacks"),
        (bill("6.5TD", [1] * 6, c14_intercambio_con_la_ue=True), "European Union"),
        (bill("2.0TD", [5], lectura_inicial="2020-01-01", lectura_final="2020-01-25"), "2020-01-25"),
    ],
)
def test_refusals(rules, case, words):
    with pytest.raises(vigente.VigenteError, match=words):
        rules.run(case)


CELLS = [(i, j, p) for i, j in [*LINKS, *((i, i) for i in range(1, 5))] for p in PERIODS]
balances = st.fixed_dictionaries({(i, j, p): st.integers(int(i == j), 10**6) for i, j, p in CELLS})


@settings(max_examples=15, deadline=None)
@given(power=balances, energy=balances)
def test_the_alphas_of_each_level_follow_the_flows_and_sum_to_one(rules, power, energy):
    inputs = {
        "c14_balance_potencia": nested(power, ("NT", "NT", "P"), "kW"),
        "c14_balance_energia": nested(energy, ("NT", "NT", "P"), "MWh"),
    }
    found = values_of(rules.run({"calculate": "coeficientes_red_2014", "date": "2015-01-01", "inputs": inputs}))
    for name, balance in (("potencia", power), ("energia", energy)):
        for p in PERIODS:
            expected = shares({(i, j): flow for (i, j, period), flow in balance.items() if period == p})
            for i in range(5):
                alphas = [found["α", name, f"NT{i}", f"NT{j}", f"P{p}"] for j in range(i + 1)]
                assert abs(sum(alphas) - 1) < DIGITS_SHOWN
                assert all(abs(alpha - expected[i][j]) < DIGITS_SHOWN for j, alpha in enumerate(alphas))


def test_the_prices_of_a_made_up_year_recover_the_cost_exactly(rules):
    system = made_up_system(seed=2014, year=2016, peak_hours=876)
    inputs = {
        "c14_horas_punta": system.peak_hours,
        "c14_retribucion": {"transporte": "1700000000 EUR", "distribucion": "5000000000 EUR"},
        "c14_gestion_comercial": "56700000 EUR",
        "c14_TSO": "0 EUR",
        "c14_generacion_prevista": {"transporte": "200000 GWh", "distribucion": "60000 GWh"},
        "c14_bombeo_previsto": {"transporte": "0 GWh", "distribucion": "0 GWh"},
        "c14_consumidores": system.consumers,
        "c14_potencia_prevista": nested(system.power, ("", "P"), "kW"),
        "c14_energia_prevista": nested(system.energy, ("", "P"), "MWh"),
        "c14_balance_potencia": nested(system.power_flows, ("NT", "NT", "P"), "kW"),
        "c14_balance_energia": nested(system.energy_flows, ("NT", "NT", "P"), "MWh"),
        "c14_perdidas": nested(system.losses, ("NT", "NT"), "%"),
        "c14_curvas_desde": "2016-01-01",
        "c14_curva": {tariff: curve(system.hours, values) for tariff, values in system.curves.items()},
    }
    found = values_of(rules.run({"calculate": "precios_peajes_2014", "date": "2018-01-01", "inputs": inputs}))

    costs = (1_600_000_000, 4_970_000_000, 56_700_000)
    assert found["ingresos_previstos",] == found["coste_a_recuperar",] == sum(costs)
    for level, counts in peak_counts(system).items():
        assert [found["h", f"NT{level}", f"P{p}"] for p in PERIODS] == [counts[p] for p in PERIODS]
    for name, expected in zip(("Tp", "Te"), prices(system, *costs), strict=True):
        for (tariff, term), price in expected.items():
            assert abs(found[name, tariff, f"P{term}"] - price) < DIGITS_SHOWN, (name, tariff, term)
