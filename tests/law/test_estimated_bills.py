"""The Resolución of 2009-05-14, against a day-by-day calculation."""

import shutil
from calendar import isleap
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import vigente

RULES = Path(__file__).resolve().parents[2] / "rules"
SUPPLY = {
    "lectura_inicial": "2012-03-12",
    "lectura_final": "2012-05-11",
    "potencia_contratada": {"P1": "5 kW"},
    "precio_potencia_tur": "1.83 EUR/kW/month",
    "precio_energia_tur": {"P1": "0.10 EUR/kWh"},
}
# 18 EUR of power and 10 EUR of energy, of which 39 EUR were paid on account.
OVERPAID = SUPPLY | {"consumo_periodo": {"P1": "100 kWh"}, "pagos_potencia": "9 EUR", "pagos_energia": {"P1": "30 EUR"}}


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def run(rules, calculation, inputs):
    return rules.run({"calculate": calculation, "inputs": inputs})


def codes(result):
    return {warning.code for warning in result.warnings}


def cents(amount):
    return round(amount, 15).quantize(Decimal("0.01"), ROUND_HALF_UP)


prices = st.decimals("0.01", "3", places=4)


@settings(max_examples=40, deadline=None)
@given(
    first=st.dates(date(2011, 10, 1), date(2013, 1, 31)),
    length=st.integers(1, 120),
    changes=st.dictionaries(st.integers(1, 121), st.tuples(prices, prices, prices), max_size=4),
    two_periods=st.booleans(),
    history=st.booleans(),
)
def test_both_bills_add_up_their_days(rules, first, length, changes, two_periods, history):
    changes = dict(sorted(({0: (Decimal("1.6"), Decimal("0.11"), Decimal("0.05"))} | changes).items()))
    periods = {"P1": 1, "P2": 2} if two_periods else {"P1": 1}
    daily = [changes[max(start for start in changes if start <= n)] for n in range(length)]
    power = sum(
        Decimal("4.4") * price[0] * 12 / (365 + isleap((first + timedelta(n)).year)) for n, price in enumerate(daily)
    )
    inputs = {
        "lectura_inicial": str(first),
        "lectura_final": str(first + timedelta(length)),
        "potencia_contratada": {"P1": "4.4 kW"},
        "discriminacion_horaria": two_periods,
        "precio_potencia_tur": [
            {"from": str(first + timedelta(n)), "value": f"{price[0]} EUR/kW/month"} for n, price in changes.items()
        ],
        "precio_energia_tur": [
            {"from": str(first + timedelta(n)), "value": {p: f"{price[i]} EUR/kWh" for p, i in periods.items()}}
            for n, price in changes.items()
        ],
    }
    usage = {1: Decimal(1), 2: Decimal("2.7")} if two_periods else {1: Decimal(2)}
    kwh_a_day = {i: Decimal(307 * i) / 61 if history else hours * Decimal("4.4") for i, hours in usage.items()}
    earlier = {"consumo_anterior": {p: f"{307 * i} kWh" for p, i in periods.items()}, "dias_anterior": "61 day"}
    estimated = run(rules, "factura_estimada", inputs | (earlier if history else {}))
    assert [line.amount for line in estimated.lines] == [
        cents(power),
        *(cents(kwh * sum(price[i] for price in daily)) for i, kwh in kwh_a_day.items()),
    ]

    paid = {"pagos_potencia": "8.56 EUR", "pagos_energia": dict.fromkeys(periods, "70.20 EUR")}
    real = run(rules, "factura_regularizada", inputs | paid | {"consumo_periodo": dict.fromkeys(periods, "401 kWh")})
    assert [line.amount for line in real.lines] == [
        cents(power - Decimal("8.56")),
        *(cents(401 * sum(price[i] for price in daily) / length - Decimal("70.20")) for i in usage),
    ]


def test_cuarto_2b_with_the_unit_that_the_text_prints_fails_the_unit_check(tmp_path):
    for part in ("suministro", "tur"):
        shutil.copytree(RULES / part, tmp_path / part, ignore=shutil.ignore_patterns("*2011*"))
    shutil.copy(RULES / "ruleset.yaml", tmp_path)
    for name in ("tur-estimada.norm", "tur-regularizada.norm"):
        shutil.copy(RULES / "bills" / name, tmp_path)
    assert not [problem for problem in vigente.check(tmp_path) if problem.code == "unit"]

    path = tmp_path / "tur" / "resolucion-2009-05-14.norm"
    text = path.read_text(encoding="utf-8")
    as_printed = text.replace("rule Te[i in periodos]: €/kWh", "rule Te[i in periodos]: €/kW y mes")
    path.write_text(as_printed, encoding="utf-8")
    problems = [problem for problem in vigente.check(tmp_path) if problem.code == "unit"]
    assert "Er[i] × sum(Te[i] × days for each stretch)" in vigente.render_problems(problems)


def test_only_the_estimated_bill_is_marked(rules):
    assert codes(run(rules, "factura_estimada", SUPPLY)) == {"consumos_estimados"}
    assert "consumos_estimados" not in codes(run(rules, "factura_regularizada", OVERPAID))


def test_the_doubt_about_the_year_shows_only_where_it_changes_the_amount(rules):
    def doubts(first, last):
        result = run(rules, "factura_estimada", SUPPLY | {"lectura_inicial": first, "lectura_final": last})
        return any("Naño" in str(warning.message) for warning in result.warnings)

    assert doubts("2011-12-20", "2012-01-20")
    assert not doubts("2010-12-20", "2011-01-20")


@pytest.mark.parametrize(
    ("extra", "way", "notices"),
    [
        ({"tur_domiciliada": True}, "ingreso_en_cuenta", {"ingreso_en_tres_dias"}),
        ({"tur_domiciliada": False}, "saldo_a_favor", {"saldo_en_la_siguiente"}),
        ({}, "segun_forma_de_pago", {"ingreso_en_tres_dias", "saldo_en_la_siguiente"}),
    ],
)
def test_an_overpayment_is_refunded_or_credited(rules, extra, way, notices):
    result = run(rules, "factura_regularizada", OVERPAID | extra)
    assert (result.total, result.values[0].value) == (-11, 11)
    assert [fact.value for fact in result.facts] == [way]
    assert codes(result) == notices


def test_a_credit_comes_off_the_next_bill(rules):
    # 18 EUR of power, and 2 hours a day of 5 kW for 60 days at 0.10.
    assert run(rules, "factura_estimada", SUPPLY | {"tur_saldo_a_favor": "11 EUR"}).total == 18 + 60 - 11


def test_a_contract_is_settled_on_its_last_day(rules):
    result = run(rules, "factura_regularizada", OVERPAID | {"tur_fin_de_contrato": "2012-05-11"})
    assert "liquidacion_final" in codes(result)


@pytest.mark.parametrize(
    ("calculation", "inputs", "words"),
    [
        ("factura_regularizada", OVERPAID | {"tur_fin_de_contrato": "2012-05-10"}, "cannot be later"),
        ("factura_regularizada", OVERPAID | {"consumo_periodo": {"P1": "1 kWh", "P2": "1 kWh"}}, "tariff lacks"),
        ("factura_regularizada", SUPPLY | {"consumo_periodo": {"P1": "1 kWh"}}, "pagos_potencia"),
        ("factura_estimada", SUPPLY | {"consumo_anterior": {"P1": "1 kWh"}}, "dias_anterior"),
        ("factura_estimada", SUPPLY | {"dias_anterior": "60 day"}, "consumo_anterior"),
        ("factura_estimada", SUPPLY | {"discriminacion_horaria": True}, "precio_energia_tur"),
        ("factura_estimada", SUPPLY | {"potencia_contratada": {"P1": "5 kW", "P2": "6 kW"}}, "one contracted power"),
        ("factura_estimada", SUPPLY | {"lectura_inicial": "2009-06-30", "lectura_final": "2009-07-30"}, "2009-06-30"),
    ],
)
def test_refusals(rules, calculation, inputs, words):
    with pytest.raises(vigente.VigenteError, match=words):
        run(rules, calculation, inputs)


def test_the_printed_bill_cites_the_resolution_and_not_the_file_that_names_its_lines(rules):
    assert "§ Resolución de 14 de mayo de 2009, Cuarto.2" in run(rules, "factura_regularizada", OVERPAID).to_text("es")
