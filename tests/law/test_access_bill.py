"""What the access bill warns of and refuses, and the changes of Circular 1/2025. Amounts are in the rules' examples."""

import json
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from math import sqrt

import pytest

import vigente
from vigente.cli import main


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def by_period(unit, *values):
    return {f"P{number}": f"{value} {unit}" for number, value in enumerate(values, 1) if value is not None}


def bill(first="2026-01-31", last="2026-02-28", calculate="factura_acceso", **inputs):
    supply = {
        "peaje": "3.0TD",
        "zona": "peninsula",
        "lectura_inicial": first,
        "lectura_final": last,
        "potencia_contratada": by_period("kW", *[20] * 6),
        "consumo_periodo": by_period("kWh", *[1000] * 6),
    }
    return {"calculate": calculate, "inputs": {name: v for name, v in (supply | inputs).items() if v is not None}}


HOME = {"peaje": "2.0TD", "potencia_contratada": by_period("kW", 4, 4), "consumo_periodo": by_period("kWh", 1, 1, 1)}
PEAKS = by_period("kW", 26, 0, 0, 0, 0, 0)
REACTIVE = by_period("kvarh", 900, 0, 0, 0, 0, 0)


@pytest.mark.parametrize(
    ("inputs", "expected"),
    [
        (HOME, []),
        (HOME | {"maximetro": by_period("kW", 3, 3)}, []),
        (HOME | {"maximetro": by_period("kW", 5, 3)}, ["control_por_maximetro: no"]),
        ({}, ["maximetro is missing", "reactiva is missing"]),
        ({"tipo_medida": 4, "reactiva": REACTIVE}, ["maximetro is missing"]),
        ({"tipo_medida": 4, "maximetro": PEAKS, "reactiva": REACTIVE}, []),
        ({"tipo_medida": 3, "maximetro": PEAKS, "reactiva": REACTIVE}, ["needs curva_consumo", "does not use it"]),
        ({"potencia_contratada": by_period("kW", *[51] * 6), "maximetro": PEAKS, "reactiva": REACTIVE}, ["Above 50"]),
        ({"maximetro": by_period("kW", 0, 0, 0, 26, 0, 0), "reactiva": REACTIVE}, ["billed days do not have"]),
    ],
)
def test_warnings_about_readings(rules, inputs, expected):
    said = [str(each.message) for each in rules.run(bill(**inputs)).warnings if each.code != "secondary-source"]
    assert len(said) == len(expected), said
    assert all(words in message for words, message in zip(expected, said, strict=True)), said


@pytest.mark.parametrize(
    ("case", "words"),
    [
        (bill(tipo_medida=4, maximetro=by_period("kW", 26, None, 0, 0, 0, 0)), ["maximetro", "P2"]),
        (bill(reactiva=by_period("kvarh", None, 0, 0, 0, 0, 0)), ["reactiva", "P1"]),
        (bill(**HOME, maximetro=by_period("kW", 1, 1, 5)), ["maximetro"]),
        (bill(**HOME | {"peaje": "2.0A"}), ["2021-05-31"]),
        (bill(cambio_comercializador="saliente"), ["lectura_final_ciclo"]),
        (bill(lectura_final_ciclo="2026-02-20"), ["lectura_final_ciclo"]),
        (bill(horas_contrato="6 h"), ["horas_contrato"]),
        (bill(duracion_prevista="5 mes", duracion_efectiva="5 mes"), ["peaje_potencia_anterior"]),
        (bill("2025-01-31", "2025-02-28", reactiva=REACTIVE), ["2025", "accept-unverified"]),
        (bill("2021-06-30", "2021-07-31", peaje="3.0TDVE"), ["Tp", "3.0TDVE"]),
        (bill("2025-03-31", "2025-04-30", peaje="6.2TDVE"), ["6.2TDVE"]),
        (bill("2025-02-28", "2025-03-31", "factura_peajes", peaje="6.2TDVE"), ["Tp", "6.2TDVE"]),
        (bill("2025-02-28", "2025-03-31", "factura_peajes", peaje="3.0TDVE", uso_del_punto="embarcaciones"), ["TDVE"]),
    ],
)
def test_refusals_name_their_cause(rules, case, words):
    with pytest.raises(vigente.VigenteError) as refusal:
        rules.run(case)
    assert all(word in str(refusal.value) for word in words), str(refusal.value)


def test_reactive_energy_needs_no_reading_for_the_period_priced_at_zero(rules):
    case = bill(peaje="6.1TD", reactiva=by_period("kvarh", 900, 0, 0, 0, 0))
    assert rules.run(case).amount("energia_reactiva") == Decimal("35.53")  # cos 0.74: (900 - 330) x 0.062332


@pytest.mark.parametrize(
    ("first", "last", "tolls", "charges"),
    [("2024-02-29", "2024-03-31", "90.97", "52.00"), ("2025-03-31", "2025-04-30", "112.70", "69.08")],
)
def test_vehicle_charging_is_billed_in_the_years_of_secondary_prices(rules, first, last, tolls, charges):
    result = rules.run(bill(first, last, peaje="3.0TDVE", consumo_periodo=by_period("kWh", 1000, 0, 0, 0, 0, 0)))
    assert (result.amount("peaje_energia"), result.amount("cargo_energia")) == (Decimal(tolls), Decimal(charges))
    assert result.amount("cargo_potencia") == 0
    assert any("vehicle-charging charges" in str(each.message) for each in result.warnings)


def test_boats_may_take_the_new_charging_toll_from_april_2025(rules):
    case = bill("2025-03-31", "2025-04-30", "factura_peajes", peaje="6.2TDVE", uso_del_punto="embarcaciones")
    energy = [str(line.amount) for line in rules.run(case).lines if line.name == "peaje_energia"]
    assert energy == ["108.71", "50.30", "16.78", "8.97", "0.47", "0.15"]


@pytest.mark.parametrize(("first", "last"), [("2025-01-20", "2025-02-20"), ("2025-03-15", "2025-04-15")])
def test_the_amendment_does_not_cut_power_or_energy_lines(rules, first, last):
    assert len(rules.run(bill(first, last, **HOME)).lines) == 2 + 2 + 3 + 3


def test_before_the_amendment_was_known_april_kept_the_double_excess(rules):
    case = bill("2025-03-31", "2025-04-30", tipo_medida=4, maximetro=by_period("kW", 0, 0, 0, 26, 0, 0))
    assert rules.run(case, known_on=date(2025, 2, 4)).amount("exceso_potencia") == Decimal("39.78")  # 2 x 6 x 0.110506
    assert rules.run(case).amount("exceso_potencia") == Decimal("3.90")  # 6 kW x 0.021656, both for 30 days


def test_the_search_of_article_8_9_finds_the_cheapest_power(rules, tmp_path):
    """Against trying every whole kW. Four months: February at 100 kW, but for two hours of P1, then nothing."""
    start = datetime(2026, 1, 31, 23, tzinfo=UTC)
    peaks = {34: 170, 35: 130}
    demand = [peaks.get(n, 100 if n < 28 * 24 else 0) for n in range(120 * 24 - 1)]
    rows = [f"{(start + timedelta(hours=n)).isoformat()},{kw}" for n, kw in enumerate(demand)]
    (tmp_path / "curve.csv").write_text("\n".join(["start,value [kWh]", *rows]), encoding="utf-8")

    def power(kw):
        return kw * 23.946498 * 120 / 365

    def excess(kw):  # February has 180 hours of P1
        return 3.431797 * sqrt(4 * sum(max(peak - kw, 0) ** 2 for peak in [170, 130] + [100] * 178))

    best = min(range(171), key=lambda kw: power(kw) + excess(kw))
    assert 0 < best < 170
    curve = {"file": str(tmp_path / "curve.csv")}
    inputs = {"peaje": "6.1TD", "tipo_medida": 3, "curva_consumo": curve, "consumo_periodo": None}
    case = bill(last="2026-05-31", calculate="precio_exceso_potencia", potencia_contratada=None, **inputs)
    found = {(value.name, *value.index): value.value for value in rules.run(case).values}
    assert found["potencia_optimizada", "P1"] == best
    price = 3.431797 * (power(170) - power(best)) / excess(best) * 1.2
    assert float(found["nuevo_tep13", "P1"]) == pytest.approx(price, abs=1e-6)


@pytest.mark.parametrize(
    ("before", "after", "provisions"),
    [
        (
            "2025-02-05",
            "2025-02-06",
            {"7.4", "8.9", "11", "15", "additional provision 2.3", "annex I.1.a", "annex I.1.b"},
        ),
        ("2025-02-06", "2025-03-31", set()),
        ("2025-03-31", "2025-04-01", {"9.1-3", "9.4.b", "transitional provision 4", "transitional provision 5"}),
    ],
)
def test_the_amendment_takes_effect_on_two_dates(capsys, before, after, provisions):
    main(["diff", "circular-3-2020", "--from", before, "--to", after, "--format", "json"])
    changes = json.loads(capsys.readouterr().out)["changes"]
    assert {change["provision"] for change in changes if change["by"] == "circular-1-2025"} == provisions
