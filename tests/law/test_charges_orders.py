"""The charges in rules/ against the tables of the BOE and of the secondary sources."""

import csv
from datetime import date
from decimal import Decimal

import pytest

import vigente

SEGMENTS = {
    "2.0TD": "1",
    "3.0TD": "2",
    "6.1TD": "3",
    "6.2TD": "4",
    "6.3TD": "5",
    "6.4TD": "6",
    "3.0TDVE": "2VE",
    "6.1TDVE": "3VE",
}
TERMS = {"cargo_power": "Tp", "cargo_energy": "Te"}
VIEWS = """---
format: 1
id: vistas
title: Vistas de prueba
numbers: es
uses: {cargos: rd-148-2021}
---

convention vistas
  calculation generales "Segmentos generales"
    show cargos.Tp[s, p] for s, p in cargos.Tp if s ≤ 6
    show cargos.Te[s, p] for s, p in cargos.Te if s ≤ 6
  calculation recarga "Segmentos de recarga"
    show cargos.Tp[s, p] for s in cargos.segmentos for p in periodos if s > 6
    show cargos.Te[s, p] for s in cargos.segmentos for p in periodos if s > 6
"""


@pytest.fixture(scope="module")
def prices(tmp_path_factory):
    draft = tmp_path_factory.mktemp("views") / "vistas.norm"
    draft.write_text(VIEWS, encoding="utf-8")
    rules = vigente.load(overlays=[draft])

    def on(day, view="generales", **options):
        result = rules.run({"calculate": view, "date": day, "inputs": {}}, **options)
        return {(value.name, *value.index): value.value for value in result.values}

    return on


def test_every_published_cell_on_its_first_and_last_day(prices, shared):
    tables = {}
    for name in ("boe/prices.csv", "secondary/cargos.csv"):
        with (shared / "law" / name).open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                if row["term"] in TERMS:
                    segment = SEGMENTS[row["tariff"]]
                    view = "recarga" if segment.endswith("VE") else "generales"
                    table = tables.setdefault((row["valid_from"], row["valid_to"], view), {})
                    table[TERMS[row["term"]], segment, row["period"]] = Decimal(row["value"])

    assert len(tables) == 8 + 5
    for (first, last, view), table in tables.items():
        assert prices(first, view) == table, first
        assert prices(last, view) == table, last


@pytest.mark.parametrize(
    ("day", "known_on", "price"),
    [
        ("2021-10-01", "2021-09-14", "0.105740"),
        ("2021-10-01", "2021-09-15", "0.004133"),
        ("2022-12-31", "2022-03-29", "0.072969"),
        ("2022-12-31", "2022-03-30", "0.046622"),
        ("2024-01-15", "2023-12-28", "0.043893"),
    ],
)
def test_a_cut_counts_from_the_day_it_was_published(prices, day, known_on, price):
    assert prices(day, known_on=date.fromisoformat(known_on))["Te", "1", "P1"] == Decimal(price)


def test_vehicle_charging_is_priced_until_the_sources_end(prices):
    assert prices("2024-02-15", "recarga")["Te", "2VE", "P1"] == Decimal("0.052004")
    assert prices("2025-01-01", "recarga")["Te", "3VE", "P6"] == Decimal("0.004451")
    with pytest.raises(vigente.VigenteError, match="2026 charges for vehicle charging"):
        prices("2026-01-01", "recarga")
