"""PVPC bills with the bono social and with surplus compensation, against a calculation written from the law."""

import csv
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction

import pytest

import vigente

ENERGY_LINES = ("peaje_energia", "cargo_energia", "coste_energia", "compensacion_excedentes")
AFTER_DISCOUNT = ("descuento_bono_social", "impuesto_electrico", "alquiler_contador", "iva")


@pytest.fixture(scope="module")
def law():
    return vigente.load()


def cents(amount):
    whole = int(abs(amount) * 100 + Fraction(1, 2))
    return Fraction(whole if amount >= 0 else -whole, 100)


def bill(rules, last, *, kwh=30, known_on=None, **more):
    """Thirty days, with `kwh` in each of three periods, or three times that in the single one of 2.0A."""
    old = last < "2021-06-01"
    inputs = {
        "peaje": "2.0A" if old else "2.0TD",
        "zona": "peninsula",
        "lectura_inicial": str(date.fromisoformat(last) - timedelta(30)),
        "lectura_final": last,
        "potencia_contratada": {"P1": "4.6 kW"} if old else {"P1": "4.6 kW", "P2": "4.6 kW"},
        "consumo_periodo": {"P1": f"{3 * kwh} kWh"} if old else dict.fromkeys(("P1", "P2", "P3"), f"{kwh} kWh"),
        "coste_medio_energia": "0.12 EUR/kWh",
        "precio_mercado_mes_anterior": "100 EUR/MWh",
        "bono_social_hogar": "individual",
        **more,
    }
    inputs = {name: value for name, value in inputs.items() if value is not None}
    case = {"calculate": "factura_pvpc", "inputs": inputs}
    if known_on:  # the prices of the billed days may not have been out yet
        return rules.run(case, known_on=date.fromisoformat(known_on), assume_unchanged=True)
    return rules.run(case)


def assert_discount(result, percent, energy_share=1):
    lines = [line for line in result.lines if line.name not in AFTER_DISCOUNT]
    energy = sum(Fraction(line.amount) for line in lines if line.name in ENERGY_LINES)
    rest = sum(Fraction(line.amount) for line in lines if line.name not in ENERGY_LINES)
    discounts = [Fraction(line.amount) for line in result.lines if line.name == "descuento_bono_social"]
    assert discounts == [-cents((rest + energy * energy_share) * Fraction(percent) / 100)]


@pytest.mark.parametrize(
    ("last", "vulnerable", "severe"),
    [
        ("2014-05-31", "25", "25"),
        ("2017-10-07", "25", "25"),
        ("2017-10-20", "25", "25"),  # begins before RD 897/2017
        ("2017-11-06", "25", "40"),
        ("2021-10-27", "25", "40"),
        ("2021-10-28", "60", "70"),  # one day inside is enough
        ("2022-05-15", "60", "70"),
        ("2022-10-19", "60", "70"),
        ("2022-10-20", "65", "80"),
        ("2024-01-15", "65", "80"),
        ("2024-07-15", "65", "80"),
        ("2024-09-30", "65", "80"),
        ("2024-10-20", "60", "75"),  # ten days at the old rates, twenty at the new
        ("2024-12-31", "57.5", "72.5"),
        ("2025-01-30", "50", "65"),
        ("2025-06-30", "50", "65"),
        ("2025-07-30", "42.5", "57.5"),
        ("2026-01-30", "42.5", "57.5"),
        ("2026-03-15", "42.5", "57.5"),
        ("2026-12-31", "42.5", "57.5"),
    ],
)
def test_percentages_by_date(law, last, vulnerable, severe):
    assert_discount(bill(law, last, bono_social="vulnerable"), vulnerable)
    assert_discount(bill(law, last, bono_social="vulnerable_severo"), severe)


def test_a_consumer_at_risk_of_exclusion_is_severely_vulnerable(law):
    result = bill(law, "2023-04-30", bono_social="riesgo_exclusion")
    assert_discount(result, 80)
    assert any("social services" in str(warning.message) for warning in result.warnings)


@pytest.mark.parametrize(
    ("last", "known_on", "percent"),
    [
        ("2025-05-31", "2024-12-23", "42.5"),
        ("2025-05-31", "2024-12-24", "50"),
        ("2025-05-31", "2025-01-23", "42.5"),
        ("2025-05-31", "2025-01-29", "50"),
        ("2026-04-30", "2026-01-27", "42.5"),
        ("2026-04-30", "2026-01-28", "35"),
        ("2026-04-30", "2026-02-04", "42.5"),
        ("2026-04-30", "2026-02-28", "35"),
        ("2026-04-30", "2026-03-21", "42.5"),
    ],
)
def test_decree_laws_that_lapsed_and_came_back(law, last, known_on, percent):
    assert_discount(bill(law, last, bono_social="vulnerable", known_on=known_on), percent)


def test_the_low_income_category_lasts_while_the_law_gives_it(law):
    for last in ("2022-11-18", "2024-06-30"):
        assert_discount(bill(law, last, bono_social="bajos_ingresos"), 40)
    with pytest.raises(vigente.VigenteError, match="2024-07-01"):
        bill(law, "2024-07-01", bono_social="bajos_ingresos")


@pytest.mark.parametrize(
    ("last", "lost", "percent"), [("2023-04-30", "2023-04-11", 65), ("2025-04-30", "2025-04-11", 50)]
)
def test_a_status_lost_inside_the_period_counts_for_its_days(law, last, lost, percent):
    status = [{"from": "2023-01-01", "value": "vulnerable"}, {"from": lost, "value": "ninguno"}]
    assert_discount(bill(law, last, bono_social=status), Fraction(percent, 3))


@pytest.mark.parametrize(
    ("last", "household", "percent", "limit"),
    [
        ("2018-04-30", "dos_menores", 25, Fraction(2040 * 30, 365)),
        ("2020-04-30", "individual", 25, Fraction(1380 * 30, 366)),
        ("2022-10-29", "un_menor", 65, Fraction(1932 * 20 + 2222 * 10, 365)),
        ("2024-01-10", "cuatro_personas", 65, Fraction(2698 * 20, 365) + Fraction(2698 * 10, 366)),
        ("2025-04-30", "familia_numerosa", 50, Fraction(4761 * 30, 365)),
    ],
)
def test_energy_above_the_limit_has_no_discount(law, last, household, percent, limit):
    assert_discount(
        bill(law, last, kwh=200, bono_social="vulnerable", bono_social_hogar=household), percent, limit / 600
    )


@pytest.mark.parametrize(("left", "share"), [(100, (Fraction(1587 * 30, 365) + 100) / 600), (500, 1)])
def test_unused_energy_is_carried_over(law, left, share):
    result = bill(law, "2025-04-30", kwh=200, bono_social="vulnerable", bono_social_energia_pendiente=f"{left} kWh")
    assert_discount(result, 50, share)


@pytest.mark.parametrize(("kwh", "left", "warned"), [(200, None, True), (200, "0 kWh", False), (30, None, False)])
def test_a_missing_carry_over_is_pointed_out_where_it_would_count(law, kwh, left, warned):
    result = bill(law, "2025-04-30", kwh=kwh, bono_social="vulnerable", bono_social_energia_pendiente=left)
    assert warned == any("bono_social_energia_pendiente" in str(warning.message) for warning in result.warnings)


def test_the_household_is_asked_for_only_with_the_bono_social(law):
    assert bill(law, "2025-04-30", bono_social_hogar=None).amount("descuento_bono_social") == 0
    with pytest.raises(vigente.VigenteError, match="bono_social_hogar"):
        bill(law, "2025-04-30", bono_social="vulnerable", bono_social_hogar=None)


@pytest.mark.parametrize(("surplus", "percent"), [(0, 65), (150, 0), (150, 65), (2000, 0), (2000, 65)])
def test_a_whole_bill_of_2025(law, surplus, percent):
    year = Fraction(30, 365)
    power_prices = ("22.958932", "0.442165", "3.971618", "0.255423", "3.113")
    energy_prices = ("0.034234", "0.016540", "0.000079", "0.058305", "0.011661", "0.002915")
    fixed = sum(cents(Fraction("4.6") * Fraction(price) * year) for price in power_prices)
    fixed += cents(Fraction("4.650987") * year)
    cost = 600 * Fraction("0.12")
    compensation = min(surplus * Fraction("0.055"), cost)
    energy = sum(cents(200 * Fraction(price)) for price in energy_prices) + cost - compensation
    base = fixed + energy - cents((fixed + energy * 1587 * year / 600) * Fraction(percent, 100))
    base += cents(base * Fraction("0.0511269632")) + cents(Fraction("0.81") * 12 * year)

    result = bill(
        law,
        "2025-04-30",
        kwh=200,
        bono_social="vulnerable_severo" if percent else "ninguno",
        energia_excedentaria=f"{surplus} kWh",
        precio_medio_excedentes="55 EUR/MWh",
    )
    assert Fraction(result.amount("compensacion_excedentes")) == -compensation
    assert Fraction(result.total) == base + cents(base * Fraction("0.21"))


def test_hourly_surplus_at_the_prices_that_ree_published(law, shared, tmp_path):
    prices = shared / "data/esios-indicator-csv/1739_2023.csv"
    with prices.open(encoding="utf-8-sig", newline="") as file:
        april = [row for row in csv.DictReader(file, delimiter=";") if row["datetime"].startswith("2023-04")]
    exported = {row["datetime"]: Decimal("0.75") * (10 <= int(row["datetime"][11:13]) < 17) for row in april}
    curve = tmp_path / "excedentes.csv"
    curve.write_text("start,value [kWh]\n" + "".join(f"{t},{kwh}\n" for t, kwh in exported.items()), encoding="utf-8")
    value = sum(Fraction(exported[row["datetime"]]) * Fraction(row["value"]) / 1000 for row in april)

    result = bill(
        law,
        "2023-04-30",
        kwh=200,
        curva_excedentes={"file": str(curve)},
        precio_horario_excedentes={"file": str(prices)},
    )
    assert len(april) == 720
    assert Fraction(result.amount("compensacion_excedentes")) == -cents(value)


def test_surplus_before_the_mechanism_existed_is_refused(law):
    with pytest.raises(vigente.VigenteError, match="2019-04-07"):
        bill(law, "2019-03-31", energia_excedentaria="10 kWh", precio_medio_excedentes="50 EUR/MWh")


@pytest.mark.parametrize(
    ("last", "amount", "open_point"),
    [
        ("2023-06-14", "0", False),
        ("2023-06-24", "0.38", True),  # 14.035934 for ten days
        ("2024-04-30", "0.19", True),  # 2.299047
        ("2025-04-30", "0.38", False),  # 4.650987
        ("2026-07-05", "0.63", False),  # 6.979247 for twenty days, 9.011295 for ten
    ],
)
def test_financing(law, last, amount, open_point):
    result = bill(law, last)
    assert result.amount("financiacion_bono_social") == Decimal(amount)
    assert open_point == any("open" in w.code and "bono social" in str(w.message) for w in result.warnings)
