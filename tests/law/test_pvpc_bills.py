"""PVPC bills against a separate calculation from the raw files and the printed prices."""

import csv
import json
from collections import Counter
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from zoneinfo import ZoneInfo

import pytest

import vigente

D = Decimal
HOME_A = "data/meter-cnmc-csv/home-a_2020-02-18_2020-03-18.csv"
PRICES_2020 = "data/esios-archive70-tables/pvpc_2020-02-18_2020-03-18.csv"
# REE's column, the energy tolls, and the period of each winter hour.
OLD_TARIFFS = {
    "2.0A": ("GEN", ["0.044027"], "1" * 24),
    "2.0DHA": ("NOC", ["0.062012", "0.002215"], "222222222222111111111122"),
    "2.0DHS": ("VHC", ["0.062012", "0.002879", "0.000886"], "233333322222211111111112"),
}


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def cents(amount):
    return amount.quantize(D("0.01"), ROUND_HALF_UP)


def with_taxes(terms, rent):
    """The electricity tax at 5.11269632 % and VAT at 21 %."""
    taxed = sum(terms) + cents(sum(terms) * D("0.0511269632")) + rent
    return taxed + cents(taxed * D("0.21"))


def bill(rules, first_reading, last_reading, known_on=None, calculate="factura_pvpc", **inputs):
    inputs = {"zona": "peninsula", "lectura_inicial": first_reading, "lectura_final": last_reading} | inputs
    return rules.run({"calculate": calculate, "inputs": inputs}, known_on=known_on)


def amounts(result, name):
    return [line.amount for line in result.lines if line.name == name]


def rows_of(path, delimiter):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter=delimiter))


def old_bill(rules, shared, tariff, **inputs):
    supply = {"peaje": tariff, "potencia_contratada": {"P1": "4.6 kW"}}
    return bill(rules, "2020-02-17", "2020-03-18", pvpc_horario={"file": str(shared / PRICES_2020)}, **supply, **inputs)


@pytest.mark.parametrize("tariff", OLD_TARIFFS)
def test_a_real_curve_on_each_old_tariff(rules, shared, tariff):
    column, tolls, periods = OLD_TARIFFS[tariff]
    energy, cost = Counter(), 0
    for reading, prices in zip(rows_of(shared / HOME_A, ";"), rows_of(shared / PRICES_2020, ","), strict=True):
        kwh, period = D(reading["Consumo_kWh"].replace(",", ".")), int(periods[int(reading["Hora"]) - 1]) - 1
        assert abs(D(prices["TEU" + column]) - D(tolls[period]) * 1000) <= D("0.005")
        energy[period] += kwh
        cost += kwh * (D(prices[column]) / 1000 - D(tolls[period]))
    energy_tolls = [cents(energy[period] * D(toll)) for period, toll in enumerate(tolls)]
    power = [cents(D("4.6") * D(price) * 30 / 366) for price in ("38.043426", "3.113")]

    result = old_bill(rules, shared, tariff, curva_consumo={"file": str(shared / HOME_A)})

    assert amounts(result, "peaje_energia") == energy_tolls
    assert amounts(result, "coste_energia") == [cents(cost)]
    assert result.total == with_taxes([*power, *energy_tolls, cents(cost)], rent=D("0.80"))


@pytest.mark.parametrize("tariff", OLD_TARIFFS)
def test_period_totals_go_by_the_profile_in_the_price_file(rules, shared, tariff):
    column, tolls, periods = OLD_TARIFFS[tariff]
    weights, costs = Counter(), Counter()
    for position, prices in enumerate(rows_of(shared / PRICES_2020, ",")):
        period = int(periods[position % 24])
        weights[period] += D(prices["COF" + column])
        costs[period] += D(prices["COF" + column]) * (D(prices[column]) / 1000 - D(tolls[period - 1]))

    result = old_bill(rules, shared, tariff, consumo_periodo={f"P{period}": f"{period}00 kWh" for period in weights})

    assert amounts(result, "coste_energia") == [cents(sum(100 * p * costs[p] / weights[p] for p in weights))]


def test_period_totals_without_a_profile_are_refused(rules, shared):
    prices = {"file": str(shared / "data/esios-indicator-csv/1013-1015_2020-01-01_2021-01-26.csv")}
    supply = {"peaje": "2.0A", "potencia_contratada": {"P1": "4.6 kW"}, "consumo_periodo": {"P1": "100 kWh"}}
    with pytest.raises(vigente.VigenteError, match="perfil_consumo"):
        bill(rules, "2020-02-17", "2020-02-19", pvpc_horario=prices, **supply)


@pytest.mark.parametrize(("first", "last"), [("2020-03-21", "2020-04-02"), ("2020-10-17", "2020-11-02")])
def test_the_hours_of_dha_around_a_clock_change_are_those_of_ree(rules, shared, first, last):
    """In REE's prices, DHA costs more than 2.0A at the peak and less in the valley."""
    rows = rows_of(shared / "data/esios-indicator-csv/1013-1015_2020-01-01_2021-01-26.csv", ";")
    price = {(row["id"], row["datetime"]): D(row["value"]) for row in rows if first < row["datetime"][:10] <= last}
    hours = sorted((time for series, time in price if series == "1013"), key=datetime.fromisoformat)
    # A different consumption at each clock hour shows a window that slips by one.
    kwh = [int(time[11:13]) ** 2 for time in hours]
    peak = sum(used for time, used in zip(hours, kwh, strict=True) if price["1014", time] > price["1013", time])
    curve = {"start": hours[0], "minutes": 60, "unit": "kWh", "values": kwh}
    supply = {"peaje": "2.0DHA", "potencia_contratada": {"P1": "5 kW"}, "coste_medio_energia": "0 EUR/kWh"}

    result = bill(rules, first, last, curva_consumo=curve, **supply)

    assert amounts(result, "peaje_energia")[0] == cents(peak * D("0.062012"))


def across_june_2021(before, after):
    return [{"from": "2021-05-16", "value": before}, {"from": "2021-06-01", "value": after}]


@pytest.mark.parametrize("by_curve", [True, False])
def test_a_bill_across_the_change_of_tariffs(rules, by_curve):
    """1 kWh an hour: 16 days of 2.0DHA, then 11 working days and 4 of weekend on 2.0TD."""
    old, new = [160, 224], [88, 88, 184]
    totals = across_june_2021(*({f"P{n}": f"{kwh} kWh" for n, kwh in enumerate(part, 1)} for part in (old, new)))
    curve = {"start": "2021-05-16T00:00+02:00", "minutes": 60, "unit": "kWh", "values": [1], "repeat": 744}
    power = [("4.6", "38.043426", 16), ("4.6", "3.113", 16), ("4", "3.113", 15)]
    power += [("4", "23.469833", 15), ("6", "0.961130", 15), ("4", "7.202827", 15), ("6", "0.463229", 15)]
    prices = ["0.062012", "0.002215", "0.027378", "0.020624", "0.000714", "0.105740", "0.021148", "0.005287"]
    terms = [cents(D(kw) * D(price) * days / 365) for kw, price, days in power]
    terms += [cents(kwh * D(price)) for kwh, price in zip(old + new + new, prices, strict=True)]
    terms += [cents(384 * D("0.08") + 360 * D("0.1"))]

    result = bill(
        rules,
        "2021-05-15",
        "2021-06-15",
        peaje=across_june_2021("2.0DHA", "2.0TD"),
        potencia_contratada=across_june_2021({"P1": "4.6 kW"}, {"P1": "4 kW", "P2": "6 kW"}),
        coste_medio_energia=across_june_2021("0.08 EUR/kWh", "0.1 EUR/kWh"),
        **({"curva_consumo": curve} if by_curve else {"consumo_periodo": totals}),
    )

    assert sorted(line.amount for line in result.lines[:-3]) == sorted(terms)
    assert result.total == with_taxes(terms, rent=D("0.83"))


@pytest.mark.parametrize("tariff", ["2.0A", "2.0TD"])
def test_one_tariff_across_the_change_is_refused(rules, tariff):
    supply = {"peaje": tariff, "potencia_contratada": {"P1": "4 kW"}, "consumo_periodo": {"P1": "100 kWh"}}
    with pytest.raises(vigente.VigenteError, match="2021-05-31"):
        bill(rules, "2021-05-15", "2021-06-15", coste_medio_energia="0.1 EUR/kWh", **supply)


def test_a_2015_bill_as_known_on_two_dates(rules):
    supply = {"peaje": "2.0DHA", "potencia_contratada": {"P1": "5.75 kW"}, "coste_medio_energia": "0.07 EUR/kWh"}
    supply |= {"consumo_periodo": {"P1": "310 kWh", "P2": "420 kWh"}}
    power = D("5.75") * 61 / 365
    common = [cents(power * D("38.043426")), cents(310 * D("0.062012")), cents(420 * D("0.002215")), D("51.10")]
    variable = [cents(310 * D("0.002262")), cents(420 * D("0.002181"))]

    then, eve, later = (
        bill(rules, "2015-02-28", "2015-04-30", day, **supply)
        for day in (date(2015, 5, 10), date(2016, 12, 23), date(2017, 1, 10))
    )

    assert then.total == eve.total == with_taxes([*common, cents(power * 4)], rent=D("1.62"))
    assert later.total == with_taxes([*common, cents(power * D("3.113")), *variable], rent=D("1.62"))
    assert amounts(later, "margen_comercializacion_variable") == variable
    del supply["coste_medio_energia"]
    regularised = bill(rules, "2015-02-28", "2015-04-30", calculate="regularizacion_comercializacion", **supply)
    assert regularised.total == cents(power * (D("3.113") - 4)) + sum(variable)


def test_a_yearly_price_over_a_leap_year(rules):
    supply = {"peaje": "2.0A", "potencia_contratada": {"P1": "3.45 kW"}, "consumo_periodo": {"P1": "0 kWh"}}
    result = bill(rules, "2015-12-31", "2016-12-31", coste_medio_energia="0 EUR/kWh", **supply)
    assert amounts(result, "peaje_potencia") == [D("131.25")]


def test_every_day_from_2014_to_2026_has_a_bill(rules):
    def dated(before, after):
        return [{"from": "2014-04-01", "value": before}, {"from": "2021-06-01", "value": after}]

    result = bill(
        rules,
        "2014-03-31",
        "2026-12-31",
        peaje=dated("2.0A", "2.0TD"),
        potencia_contratada=dated({"P1": "1 kW"}, {"P1": "1 kW", "P2": "1 kW"}),
        consumo_periodo=dated({"P1": "1 kWh"}, {"P1": "1 kWh", "P2": "1 kWh", "P3": "1 kWh"}),
        coste_medio_energia="0.1 EUR/kWh",
    )

    parts_of_2021 = [cents(D("3.113") * days / 365) for days in (151, 214)]
    margins = [cents(D("3.113") * 275 / 365), *[D("3.11")] * 6, *parts_of_2021, *[D("3.11")] * 5]
    assert amounts(result, "margen_comercializacion") == margins


def one_day(rules, day, zone, time_zone, kwh, **prices):
    start = datetime.combine(day, datetime.min.time(), ZoneInfo(time_zone)).isoformat()
    return bill(
        rules,
        str(day - timedelta(1)),
        str(day),
        zona=zone,
        peaje="2.0TD",
        potencia_contratada={"P1": "4 kW", "P2": "4 kW"},
        curva_consumo={"start": start, "minutes": 60, "unit": "kWh", "values": kwh},
        **(
            {"precio_mercado_mes_anterior": "99 EUR/MWh"} if zone == "peninsula" else {"tipo_impuesto_indirecto": "1 %"}
        ),
        **prices,
    )


@pytest.mark.parametrize("day", [date(2021, 6, 1), date(2021, 10, 31)])
@pytest.mark.parametrize(
    ("zone", "time_zone", "column"),
    [
        ("peninsula", "Europe/Madrid", "PCB"),
        ("canarias", "Atlantic/Canary", "PCB"),
        ("ceuta", "Africa/Ceuta", "CYM"),
        ("melilla", "Africa/Ceuta", "CYM"),
    ],
)
def test_tolls_count_once_in_every_zone(rules, shared, day, zone, time_zone, column):
    """The three energy lines add up to REE's total of each hour of the day, whichever of its series is given."""
    path = shared / f"data/esios-archive70/PVPC_CURV_DD_{day:%Y_%m_%d}.json"
    hours = json.loads(path.read_text(encoding="utf-8"))["PVPC"]
    kwh = [1 + (7 * position) % 11 for position in range(len(hours))]
    total, tolls = (
        sum(used * D(hour[key].replace(",", ".")) / 1000 for used, hour in zip(kwh, hours, strict=True))
        for key in (column, "TEU" + column)
    )
    for name in ("pvpc_horario", "coste_horario"):
        result = one_day(rules, day, zone, time_zone, kwh, **{name: {"file": str(path)}})
        # REE rounds each hour to 0.01 EUR/MWh, and the bill each of seven lines to the cent.
        assert abs(result.amount("coste_energia") - (total - tolls)) <= D("0.01")
        assert abs(sum(map(result.amount, ("peaje_energia", "cargo_energia", "coste_energia"))) - total) <= D("0.035")
        assert any("Canarias" in warning.message.render("es") for warning in result.warnings) == (zone == "canarias")


def test_the_mainland_total_is_refused_for_ceuta(rules, shared):
    prices = {"file": str(shared / "data/esios-indicator-csv/1001_peninsula_2023-01-01_2024-04-04.csv")}
    with pytest.raises(vigente.VigenteError, match="not for ceuta"):
        one_day(rules, date(2023, 3, 1), "ceuta", "Africa/Ceuta", [1] * 24, pvpc_horario=prices)


def test_a_larger_supply_without_contract_pays_the_energy_cost_of_the_pvpc(rules, shared):
    path = shared / "data/esios-archive70/PVPC_CURV_DD_2021_06_01.json"
    hours = json.loads(path.read_text(encoding="utf-8"))["PVPC"]
    cost = sum(D(hour["PCB"].replace(",", ".")) - D(hour["TEUPCB"].replace(",", ".")) for hour in hours) / 1000
    supply = {"peaje": "3.0TD", "potencia_contratada": {f"P{n}": "20 kW" for n in range(1, 7)}}
    supply["curva_consumo"] = {"start": "2021-06-01T00:00+02:00", "minutes": 60, "unit": "kWh", "values": [1] * 24}
    case = (rules, "2021-05-31", "2021-06-01", None, "factura_tur_sin_contrato")

    result = bill(*case, coste_horario={"file": str(path)}, **supply)

    assert result.amount("coste_energia") == cents(cost)
    assert result.amount("recargo_ultimo_recurso") == cents(sum(line.amount for line in result.lines[:-4]) / 5)
    with pytest.raises(vigente.VigenteError, match="without tolls"):
        bill(*case, pvpc_horario={"file": str(path)}, **supply)


APRIL_2019 = ("2019-03-31", "2019-04-30")
TWO_PERIODS = {
    "peaje": "2.0DHA",
    "potencia_contratada": {"P1": "4.6 kW"},
    "consumo_periodo": {"P1": "100 kWh", "P2": "200 kWh"},
    "coste_medio_energia": "0.06 EUR/kWh",
}


def only_problem(*arguments, **inputs):
    with pytest.raises(vigente.VigenteError) as refused:
        bill(*arguments, **inputs)
    (problem,) = refused.value.problems
    return str(problem.message)


@pytest.mark.parametrize("readings", [("2014-03-30", "2014-04-30"), ("2013-03-15", "2013-04-15")])
@pytest.mark.parametrize("calculate", ["factura_pvpc", "factura_precio_fijo", "factura_tur_vulnerable"])
def test_days_before_the_pvpc_get_one_refusal(rules, readings, calculate):
    holder = {"bono_social": "vulnerable"} if calculate == "factura_tur_vulnerable" else {}
    assert "from 2014-04-01" in only_problem(rules, *readings, calculate=calculate, **TWO_PERIODS, **holder)


def test_the_first_day_of_the_pvpc_is_billed(rules):
    result = bill(rules, "2014-03-31", "2014-04-01", **TWO_PERIODS)
    assert amounts(result, "peaje_potencia") == [cents(D("4.6") * D("38.043426") / 365)]


def test_the_single_power_of_an_old_tariff_may_be_repeated(rules):
    result = bill(rules, *APRIL_2019, **TWO_PERIODS | {"potencia_contratada": {"P1": "4.6 kW", "P2": "4.6 kW"}})
    assert amounts(result, "peaje_potencia") == [cents(D("4.6") * D("38.043426") * 30 / 365)]


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"potencia_contratada": {"P1": "4.6 kW", "P2": "5.75 kW"}}, "a single power"),
        ({"consumo_periodo": {"P1": "100 kWh", "P3": "200 kWh"}}, "the off-peak of 2.0DHA is P2"),
        ({"maximetro": {"P1": "4 kW", "P3": "9 kW"}}, "maximetro has a reading"),
    ],
)
def test_a_period_that_an_old_tariff_lacks_is_refused(rules, inputs, words):
    assert words in only_problem(rules, *APRIL_2019, **TWO_PERIODS | inputs)


@pytest.mark.parametrize(
    ("inputs", "warned"),
    [
        ({}, False),
        ({"control_por_maximetro": True}, True),
        ({"control_por_maximetro": True, "maximetro": {"P1": "4 kW"}}, False),
    ],
)
def test_a_maximeter_without_readings_is_pointed_out(rules, inputs, warned):
    result = bill(rules, *APRIL_2019, **TWO_PERIODS | inputs)
    assert ("falta_el_maximetro" in [warning.code for warning in result.warnings]) is warned


@pytest.mark.parametrize("dated", [False, True])
def test_totals_shared_between_two_tariffs_are_pointed_out(rules, dated):
    totals = {"P1": "100 kWh", "P2": "100 kWh", "P3": "100 kWh"}
    first = {"P1": "90 kWh", "P2": "80 kWh", "P3": "70 kWh"}
    result = bill(
        rules,
        "2021-05-15",
        "2021-06-15",
        peaje=[{"from": "2021-05-16", "value": "2.0DHS"}, {"from": "2021-06-01", "value": "2.0TD"}],
        potencia_contratada={"P1": "4.6 kW", "P2": "4.6 kW"},
        consumo_periodo=[{"from": "2021-05-16", "value": first}, {"from": "2021-06-01", "value": totals}]
        if dated
        else totals,
        coste_medio_energia="0.06 EUR/kWh",
    )
    assert ("totales_de_dos_peajes" in [warning.code for warning in result.warnings]) is not dated


def test_prices_already_in_canary_time_are_not_shifted(rules):
    day = {"start": "2025-03-04T00:00+00:00", "minutes": 60, "repeat": 12}
    result = bill(
        rules,
        "2025-03-03",
        "2025-03-04",
        peaje="2.0TD",
        zona="canarias",
        tipo_impuesto_indirecto="0 %",
        potencia_contratada={"P1": "4 kW", "P2": "4 kW"},
        curva_consumo=day | {"unit": "kWh", "values": [1, 2]},
        coste_horario=day | {"unit": "EUR/MWh", "values": [100, 200]},
        pvpc_precios_en_hora_local=True,
    )
    assert result.amount("coste_energia") == 12 * (D("0.1") + 2 * D("0.2"))


def test_an_access_bill_with_days_of_the_old_tariffs_gets_one_refusal(rules):
    supply = {
        "calculate": "factura_acceso",
        "peaje": "2.0TD",
        "potencia_contratada": {"P1": "4.6 kW", "P2": "4.6 kW"},
        "consumo_periodo": {"P1": "1 kWh", "P2": "1 kWh", "P3": "1 kWh"},
    }
    assert "from 2021-06-01" in only_problem(rules, "2021-05-30", "2021-06-01", **supply)
    first_day = bill(rules, "2021-05-31", "2021-06-01", **supply)
    assert amounts(first_day, "peaje_potencia")[0] == cents(D("4.6") * D("23.469833") / 365)
