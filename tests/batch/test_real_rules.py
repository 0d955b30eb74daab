"""The built-in rules: a batch gives what each row gives alone, and stays in columns."""

from datetime import UTC, date, datetime, timedelta
from random import Random

import pytest

import vigente
from batch.comparing import assert_same, business, figure, household

FIRST, LAST = date(2021, 6, 1), date(2026, 9, 1)


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def test_households_over_five_years_stay_in_columns(rules):
    random = Random(1)
    rows = [
        household(random, FIRST, LAST) | {"precio_mercado_mes_anterior [EUR/MWh]": figure(random, 90, 2)}
        for _ in range(120)
    ]
    assert assert_same(rules, "factura_pvpc", rows) == (120, 0)


def test_bono_social_surplus_and_peaks(rules):
    random = Random(2)
    rows = []
    for _ in range(90):
        row = household(random, FIRST, LAST) | {"zona": "peninsula", "tipo_impuesto_indirecto [%]": None}
        row |= {"bono_social": random.choice(["ninguno", "vulnerable", "vulnerable_severo"])}
        row |= {
            "bono_social_hogar": random.choice(
                rules._program.vocabularies[_list_of(rules, "bono_social_hogar")].members
            )
        }
        if random.random() < 0.5:
            row |= {"energia_excedentaria [kWh]": figure(random, 900, 1), "precio_medio_excedentes [EUR/kWh]": "0.08"}
            row |= {f"maximetro.P{p} [kW]": figure(random, 9, 2) for p in (1, 2)}
        rows.append(row)
    computed, alone = assert_same(rules, "factura_pvpc", rows, accept_unverified=True)
    assert computed > 60 and alone <= 90 - computed


def _list_of(rules, name):
    return rules._program.definitions[rules._program.inputs[name]].type.of


@pytest.mark.parametrize("accept", [True, False])
def test_six_period_tariffs_with_excess_and_reactive_energy(rules, accept):
    random = Random(3)
    rows = [business(random, FIRST, LAST) for _ in range(60)]
    computed, alone = assert_same(rules, "factura_acceso", rows, accept_unverified=accept)
    assert (computed, alone) == (60, 0) if accept else 30 < computed < 60 and alone < 60 - computed


@pytest.mark.parametrize(
    "options", [{}, {"assume_unchanged": True}, {"known_on": date(2025, 2, 1), "assume_unchanged": True}]
)
def test_days_without_law(rules, options):
    random = Random(4)
    rows = [household(random, date(2024, 11, 1), date(2027, 6, 1)) for _ in range(40)]
    computed, _ = assert_same(rules, "factura_pvpc", rows, **options)
    assert computed > 20


def test_bad_rows_are_refused_in_the_words_of_a_single_run(rules):
    random = Random(5)
    faults = [
        {"peaje": "2.0XX"},
        {"peaje": "3.0TD"},
        {"zona": None},
        {"lectura_final": "2025-02-30"},
        {"lectura_final": "2020-01-01"},
        {"lectura_final": "2205-01-01"},
        {"lectura_inicial": "2013-01-01"},
        {"lectura_inicial": None},
        {"potencia_contratada.P1 [kW]": "10.01"},
        {"potencia_contratada.P1 [kW]": "-1"},
        {"potencia_contratada.P2 [kW]": None},
        {"consumo_periodo.P3 [kWh]": "abc"},
        {"coste_medio_energia [EUR/kWh]": None},
        {},
    ]
    rows = [household(random, date(2025, 1, 1), date(2026, 1, 1)) | fault for fault in faults * 4]
    assert assert_same(rules, "factura_pvpc", rows)[0] == 4


def test_rows_that_fail_alike_share_one_evaluation(rules):
    random = Random(6)
    rows = [
        household(random, FIRST, LAST) | {"zona": "peninsula", "tipo_impuesto_indirecto [%]": None} for _ in range(30)
    ]
    rows = [
        row | {"potencia_contratada.P1 [kW]": 11 + n, "precio_mercado_mes_anterior [EUR/MWh]": 50}
        for n, row in enumerate(rows)
    ]
    assert assert_same(rules, "factura_pvpc", rows) == (0, 1)


def series_text(random, first, days, minutes, most, places):
    start = datetime.combine(first, datetime.min.time(), UTC)
    slots = (start + timedelta(minutes=minutes * n) for n in range(days * 1440 // minutes))
    return [f"{slot.isoformat()},{figure(random, most, places)}" for slot in slots]


def write(path, header, lines):
    path.write_text("\n".join([header, *lines]) + "\n", encoding="utf-8")
    return path


def without_totals(row):
    return {
        header: cell
        for header, cell in row.items()
        if not header.startswith(("consumo_periodo", "coste_medio", "maximetro"))
    }


def short(random, row, first):
    start = first + timedelta(random.randrange(1, 5))
    return row | {"lectura_inicial": start, "lectura_final": start + timedelta(random.randrange(2, 6))}


def curves(random, folder, rows, first, minutes, most):
    own = {f"{n:04}": series_text(random, first, 12, random.choice(minutes), most, 3) for n in range(len(rows))}
    del own["0001"][90 * len(own["0001"]) // 288 : 150 * len(own["0001"]) // 288]
    own["0002"] += own["0002"][100:110]
    random.shuffle(own["0003"])
    whole = write(folder / "all.csv", "id,start,value [kWh]", [f"{name},{line}" for name in own for line in own[name]])
    return whole, {name: {"file": write(folder / f"{name}.csv", "start,value [kWh]", own[name])} for name in own}


@pytest.mark.parametrize(
    ("first", "prices"),
    [(date(2025, 3, 25), "coste_horario"), (date(2025, 10, 21), "pvpc_horario"), (date(2025, 12, 26), "pvpc_horario")],
)
def test_curves_and_hourly_prices_across_clock_and_price_changes(rules, tmp_path, first, prices):
    random = Random(7)
    rows = [short(random, without_totals(household(random, FIRST, LAST)), first) for _ in range(10)]
    whole, own = curves(random, tmp_path, rows, first, (60, 60, 15), 2)
    shared = write(tmp_path / "prices.csv", "start,value [EUR/MWh]", series_text(random, first, 12, 60, 300, 2))
    series = {"curva_consumo": whole, prices: shared}
    computed, alone = assert_same(
        rules, "factura_pvpc", rows, series, lambda n: {"curva_consumo": own[n], prices: {"file": shared}}
    )
    assert computed >= 9 and alone <= 2


def test_quarter_hour_excess_with_its_square_root(rules, tmp_path):
    random, first = Random(8), date(2025, 3, 26)
    rows = [short(random, without_totals(business(random, FIRST, LAST)), first) | {"tipo_medida": 3} for _ in range(10)]
    whole, own = curves(random, tmp_path, rows, first, (15, 15, 60), 12)
    series = {"curva_consumo": whole}
    computed, alone = assert_same(
        rules, "factura_acceso", rows, series, lambda n: {"curva_consumo": own[n]}, accept_unverified=True
    )
    assert computed >= 9 and alone <= 2


def test_totals_priced_by_a_shared_profile(rules, tmp_path):
    random, first = Random(9), date(2025, 12, 26)
    rows = [
        short(random, household(random, FIRST, LAST), first) | {"coste_medio_energia [EUR/kWh]": None}
        for _ in range(16)
    ]
    series = {
        "coste_horario": write(
            tmp_path / "prices.csv", "start,value [EUR/MWh]", series_text(random, first, 7, 60, 300, 2)
        ),
        "perfil_consumo": write(
            tmp_path / "profile.csv", "start,value [number]", series_text(random, first, 12, 60, 1, 12)
        ),
    }
    computed, alone = assert_same(
        rules, "factura_pvpc", rows, series, lambda _: {k: {"file": v} for k, v in series.items()}
    )
    assert 8 < computed < 16 and alone <= 16 - computed


@pytest.mark.parametrize(("first", "change"), [(date(2025, 3, 26), -1), (date(2025, 10, 22), 1)])
def test_a_distributors_file_with_numbered_hours(rules, tmp_path, first, change):
    random = Random(10)
    rows = [without_totals(household(random, FIRST, LAST)) for _ in range(7)]
    rows = [row | {"lectura_inicial": first + timedelta(2), "lectura_final": first + timedelta(5)} for row in rows]
    lines = []
    for n in range(len(rows)):
        for day in range(2, 7):
            hours = list(range(1, 25 + change * (day == 4)))
            # One skips the lost hour or lacks the added one, one has a gap, and one is out of order.
            hours = {
                0: [1, 2, *range(4 - (change > 0), 25)] if day == 4 else hours,
                1: hours[day == 3 :],
                2: hours[::-1],
            }.get(n, hours)
            written = f"{n:04};{first + timedelta(day):%d/%m/%Y}"
            lines += [f"{written};{hour};{figure(random, 2, 3)};{'RE'[n == 3]}".replace(".", ",") for hour in hours]
    whole = write(tmp_path / "all.csv", "CUPS;Fecha;Hora;Consumo_kWh;Metodo_obtencion", lines)
    own = lambda name: {"curva_consumo": {"file": whole, "cups": name}}  # noqa: E731
    computed, alone = assert_same(rules, "factura_acceso", rows, {"curva_consumo": whole}, own)
    assert computed >= 5 and alone == 3
