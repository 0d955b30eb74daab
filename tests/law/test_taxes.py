"""Electricity tax, VAT, IGIC and meter rent. Rates are those of the laws and decree-laws named in rules/."""

import csv
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

import pytest

import vigente

# The tax lines on a round supply, so that dates with no electricity prices can be tried too.
BILL = """---
format: 1
id: prueba
title: Factura de prueba
numbers: es
uses: {iee: ley-38-1992, iva: ley-37-1992, contador: orden-iet-1491-2013, indirectos: impuestos-indirectos}
---

convention prueba
  input importe_de_prueba: € "Importe"
  line suministro: € "Suministro" = importe_de_prueba
  calculation impuestos "Impuestos"
    on lectura_final
    period periodo_facturacion
    time zone huso[zona]
    round lines to 0,01 €
    check indirectos.solo_fuera_del_iva
    add suministro
    add iee.impuesto_electrico
    add contador.alquiler_contador
    add iva.iva
    add indirectos.impuesto_indirecto
"""
ORDINARY = "5.11269632"
SUPPLY = Decimal(100_000_000)  # large enough for every digit of a rate to show in cents


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


def load(folder, *more):
    for number, text in enumerate((BILL, *more)):
        (folder / f"borrador-{number}.norm").write_text(text, encoding="utf-8")
    return vigente.load(overlays=[folder])


@pytest.fixture(scope="module")
def taxes(tmp_path_factory):
    return load(tmp_path_factory.mktemp("taxes"))


def bill(rules, due, *, last=None, kw="4.6", known_on=None, **more):
    last = date.fromisoformat(last or due)
    old = last < date(2021, 6, 1)
    inputs = {
        "peaje": "2.0A" if old else "2.0TD",
        "zona": "peninsula",
        "lectura_inicial": str(last - timedelta(20)),
        "lectura_final": str(last),
        "fecha_devengo": due,
        "potencia_contratada": {"P1": f"{kw} kW"} if old else {"P1": "3 kW", "P2": f"{kw} kW"},
        "consumo_periodo": {"P1": "430 kWh"} if old else {"P1": "100 kWh", "P2": "130 kWh", "P3": "200 kWh"},
        "importe_de_prueba": f"{SUPPLY} EUR",
        **more,
    }
    return rules.run({"calculate": "impuestos", "inputs": inputs}, known_on=known_on)


def assert_rates(result, excise, vat):
    tax = cents(SUPPLY * Decimal(excise) / 100)
    assert result.amount("impuesto_electrico") == tax
    assert result.amount("iva") == cents((SUPPLY + tax + result.amount("alquiler_contador")) * vat / 100)


TIMELINE = [
    ("2014-04-21", "2014-12-31", Decimal("1.05113") * Decimal("4.864"), 21),
    ("2015-01-01", "2021-06-25", ORDINARY, 21),
    ("2021-06-26", "2021-09-15", ORDINARY, 10),
    ("2021-09-16", "2021-12-31", "0.5", 10),
    ("2022-01-01", "2022-04-30", "0.5", 10),
    ("2022-05-01", "2022-06-30", "0.5", 10),
    ("2022-07-01", "2022-12-31", "0.5", 5),
    ("2023-01-01", "2023-12-31", "0.5", 5),
    ("2024-01-01", "2024-03-31", "2.5", 10),
    ("2024-04-01", "2024-06-30", "3.8", 10),
    ("2024-07-01", "2024-12-31", ORDINARY, 10),
    ("2025-01-01", "2026-03-21", ORDINARY, 21),
    ("2026-03-22", "2026-04-29", "0.5", 10),
    ("2026-04-30", "2026-05-31", "0.5", 10),
    ("2026-06-01", "2026-06-30", ORDINARY, 21),
    ("2026-07-01", "2026-07-31", ORDINARY, 21),
    ("2026-08-01", "2026-09-30", ORDINARY, 21),
    ("2026-10-01", "2026-10-31", ORDINARY, 21),
    ("2026-11-01", "2026-12-31", ORDINARY, 21),
]


@pytest.mark.parametrize(("first", "last", "excise", "vat"), TIMELINE)
def test_rates_on_each_side_of_every_change(taxes, first, last, excise, vat):
    after_old_tariffs = "2021-06-21"  # a period that does not reach back before 2.0TD
    for due in (first, last):
        end = after_old_tariffs if due.startswith("2021-06") else due
        assert_rates(bill(taxes, due, last=end, precio_mercado_mes_anterior="45.01 EUR/MWh"), excise, vat)


@pytest.mark.parametrize(
    ("due", "last", "excise", "vat"),
    [
        ("2026-03-22", "2026-02-28", "0.5", 10),
        ("2026-06-01", "2026-05-31", ORDINARY, 21),
        ("2024-01-05", "2023-12-31", "2.5", 10),
        ("2025-01-05", "2024-12-31", ORDINARY, 21),
        ("2024-03-05", "2024-02-29", "2.5", 10),  # January's mean counts, not February's
        ("2024-07-09", "2024-06-30", ORDINARY, 21),  # May's, not June's
    ],
)
def test_rates_follow_the_due_date_and_the_market_test_the_last_day(taxes, due, last, excise, vat):
    assert_rates(bill(taxes, due, last=last), excise, vat)


def test_a_due_date_past_the_review_gives_ordinary_rates_and_a_warning(taxes):
    result = bill(taxes, "2027-01-08", last="2026-12-31")
    assert_rates(result, ORDINARY, 21)
    assert any("review" in warning.code for warning in result.warnings)


@pytest.mark.parametrize(
    ("due", "kw", "status", "excise", "vat"),
    [
        ("2023-06-30", "10", "ninguno", "0.5", 5),
        ("2023-06-30", "10.001", "ninguno", "0.5", 21),
        ("2024-04-30", "4.6", "vulnerable", "3.8", 21),
        ("2024-04-30", "4.6", "vulnerable_severo", "3.8", 10),
        ("2021-10-31", "4.6", "riesgo_exclusion", "0.5", 10),  # needs no market price
        ("2026-04-29", "9.999", "ninguno", "0.5", 10),
        ("2026-04-29", "10", "ninguno", "0.5", 21),
        ("2026-04-29", "10", "vulnerable_severo", "0.5", 10),
        ("2026-04-30", "10", "ninguno", "0.5", 10),
        ("2026-04-30", "10.001", "ninguno", "0.5", 21),
        ("2026-06-01", "4.6", "vulnerable_severo", ORDINARY, 21),
    ],
)
def test_who_gets_reduced_vat(taxes, due, kw, status, excise, vat):
    assert_rates(bill(taxes, due, kw=kw, bono_social=status), excise, vat)


def test_the_default_market_price_is_the_mean_of_the_month_before(taxes, shared):
    with (shared / "law/secondary/taxes.csv").open(encoding="utf-8", newline="") as file:
        means = [row for row in csv.DictReader(file) if row["term"] == "day-ahead monthly mean"]
    assert len(means) == 35
    for row in means:
        due = str(date.fromisoformat(row["valid_to"]) + timedelta(1))
        excise, vat = next((excise, vat) for first, last, excise, vat in TIMELINE if first <= due <= last)
        assert_rates(bill(taxes, due), excise, vat if Decimal(row["value"]) > 45 else 21)


def test_a_market_price_that_the_rules_lack_is_asked_for(taxes):
    with pytest.raises(vigente.VigenteError, match="precio_mercado_mes_anterior"):
        bill(taxes, "2021-06-26", last="2021-05-31")


@pytest.mark.parametrize("due", ["2021-06-26", *(f"2021-{month:02}-30" for month in range(7, 13)), "2022-01-31"])
def test_every_month_of_2021_passed_the_market_test(taxes, due):
    excise = ORDINARY if due < "2021-09-16" else "0.5"
    result = bill(taxes, due)
    assert_rates(result, excise, 10)
    assert any("2021 monthly day-ahead mean" in str(warning.message) for warning in result.warnings)
    assert_rates(bill(taxes, due, precio_mercado_mes_anterior="45 EUR/MWh"), excise, 21)


@pytest.mark.parametrize(
    ("due", "known_on", "excise", "vat"),
    [
        ("2022-07-31", "2022-06-25", ORDINARY, 21),
        ("2022-07-31", "2022-06-26", "0.5", 5),
        ("2024-01-31", "2023-12-27", ORDINARY, 21),
        ("2024-01-31", "2023-12-28", "2.5", 10),
        ("2026-03-31", "2026-03-20", ORDINARY, 21),
        ("2026-03-31", "2026-03-21", "0.5", 10),
        ("2026-06-30", "2026-05-13", "0.5", 10),
        ("2026-06-30", "2026-05-14", ORDINARY, 21),
        ("2026-08-31", "2026-07-01", ORDINARY, 21),
    ],
)
def test_rates_as_known_on_a_day(taxes, due, known_on, excise, vat):
    assert_rates(bill(taxes, due, known_on=date.fromisoformat(known_on)), excise, vat)


def with_inflation(folder, rise):
    """The published figures never met the condition, so no example in the rules can reach these cuts."""
    names = ("marzo.ipc_abril", "junio.ipc_junio", "junio.ipc_julio")
    names += ("septiembre.ipc_septiembre", "septiembre.ipc_octubre")
    header = """---
format: 1
id: otro-ipc
title: IPC inventado
numbers: es
uses: {marzo: rdl-7-2026, junio: rdl-18-2026, septiembre: rdl-25-2026}
---

convention ipc from 2026-06-01 until 2026-12-31
"""
    return load(folder, header + "".join(f"  override {name} = {rise} %\n" for name in names))


CONDITIONAL_DAYS = ("06-01", "06-30", "08-01", "08-31", "09-01", "09-30", "11-01", "11-30", "12-01", "12-31")


def test_the_conditional_cuts_apply_with_a_rise_of_more_than_15_percent(tmp_path):
    rules = with_inflation(tmp_path, "15,1")
    for day in CONDITIONAL_DAYS:
        assert_rates(bill(rules, f"2026-{day}", kw="10"), "0.5", 10)
        assert_rates(bill(rules, f"2026-{day}", kw="10.001"), "0.5", 21)
        assert_rates(bill(rules, f"2026-{day}", kw="10.001", bono_social="vulnerable_severo"), "0.5", 10)
    for due in ("2026-07-01", "2026-07-31", "2026-10-01", "2026-10-31", "2027-01-01"):
        assert_rates(bill(rules, due), ORDINARY, 21)


def test_a_rise_of_just_15_percent_is_not_enough(tmp_path):
    rules = with_inflation(tmp_path, "15")
    for day in CONDITIONAL_DAYS:
        assert_rates(bill(rules, f"2026-{day}"), ORDINARY, 21)


@pytest.mark.parametrize(
    ("amount", "industrial", "tax"),
    [("50", False, "0.43"), ("90", False, "0.45"), ("50", True, "0.25"), ("40", True, "0.22")],
)
def test_the_floor_on_430_kwh_at_half_a_percent(taxes, amount, industrial, tax):
    result = bill(taxes, "2023-06-30", importe_de_prueba=f"{amount} EUR", uso_industrial=industrial)
    assert result.amount("impuesto_electrico") == Decimal(tax)


def test_meter_rent_goes_by_days_and_is_cut_at_new_year(taxes):
    result = bill(taxes, "2024-01-10", alquiler_contador="100 EUR/month")
    rent = [line.amount for line in result.lines if line.name == "alquiler_contador"]
    assert rent == [cents(Decimal(12_000) / 365), cents(Decimal(12_000) / 366)]


@pytest.mark.parametrize("zone", ["canarias", "ceuta", "melilla"])
def test_outside_the_vat_area_the_case_gives_the_rate(taxes, zone):
    with pytest.raises(vigente.VigenteError, match=r"tipo_impuesto_indirecto .*IGIC"):
        bill(taxes, "2025-03-31", zona=zone)
    result = bill(taxes, "2025-03-31", zona=zone, importe_de_prueba="100 EUR", tipo_impuesto_indirecto="3 %")
    assert "iva" not in {line.name for line in result.lines}
    assert result.amount("impuesto_indirecto") == Decimal("3.17")  # 3 % of 100 + 5.11 + 0.53


def test_the_meter_may_have_a_rate_of_its_own(taxes):
    result = bill(
        taxes,
        "2025-03-31",
        zona="canarias",
        importe_de_prueba="100 EUR",
        tipo_impuesto_indirecto="3 %",
        tipo_impuesto_indirecto_contador="7 %",
    )
    assert result.amount("impuesto_indirecto") == Decimal("3.19")  # 3 % of 105.11 and 7 % of 0.53


def test_an_igic_rate_inside_the_vat_area_is_refused(taxes):
    with pytest.raises(vigente.VigenteError, match="VAT applies"):
        bill(taxes, "2025-03-31", tipo_impuesto_indirecto="3 %")
