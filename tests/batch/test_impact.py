"""What a change does to a portfolio. The figures are worked out in the comments."""

import json
from datetime import date
from decimal import Decimal

import pytest

from helpers import MANIFEST, norm, rules_of
from vigente import Side, Supplies, compare
from vigente.batch import portfolio
from vigente.cli import main

BASE = norm("""
article 1
  list tarifas = hogar, taller
  input tarifa: tarifas
  input dia: date
  input energia: kWh
  parameter precio: €/kWh
    = 0.10 €/kWh
  parameter cuota: €
    = 5 €
  line consumo: €
    = energia × precio
  line fijo: €
    when tarifa = hogar
    = cuota
  calculation factura
    on dia
    round lines to 0.01 €
    add consumo
    add fijo
""")
DRAFT = norm(
    "article 1\n  replace base.precio\n    = 0.12 €/kWh\n  replace base.cuota\n    = 3 €\n",
    id="draft",
    applies_from="2026-01-01",
)
# Each pays 0.02 € more for a kWh, and a household 2 € less: -1, 0, +4, +20. The fifth is billed before the draft.
ROWS = [("<b>a", "hogar", 2026, 50), ("b", "Hogar", 2026, 100), ("c", "hogar", 2026, 300), ("d", "taller", 2026, 1000)]
ROWS += [("e", "taller", 2025, 10), ("f", "taller", 2026, "")]


@pytest.fixture
def diff(tmp_path, capsys):
    (tmp_path / "rules").mkdir()
    table = "id,tarifa,dia,energia [kWh]\n" + "".join("{},{},{}-06-01,{}\n".format(*row) for row in ROWS)
    for name, text in {
        "rules/ruleset.yaml": MANIFEST,
        "rules/base.norm": BASE,
        "draft.norm": DRAFT,
        "in.csv": table,
    }.items():
        (tmp_path / name).write_text(text, encoding="utf-8")

    def run(form):
        words = ["--rules", tmp_path / "rules", "--with", tmp_path / "draft.norm", "--supplies", tmp_path / "in.csv"]
        assert main(["diff", *map(str, words), "--calculate", "factura", "--format", form, "--lang", "en"]) == 0
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("rows_at_a_time", [2, 100])
def test_by_line_by_tariff_and_by_supply(diff, monkeypatch, rows_at_a_time):
    monkeypatch.setattr(portfolio, "PIECE_ROWS", rows_at_a_time)
    found = json.loads(diff("json"))["portfolio"]

    def differences(entries):
        return [(entry["name"], entry["difference"]) for entry in entries]

    assert found["total"] == {"name": "total", "rows": 5, "before": "161.00", "after": "184.00", "difference": "23.00"}
    assert (found["rising"], found["falling"], found["left_out"]) == (2, 1, 1)
    assert differences(found["lines"]) == [("consumo", "29.00"), ("fijo", "-6.00")]
    assert differences(found["breakdowns"][0]["members"]) == [("hogar", "3.00"), ("taller", "20.00")]
    assert differences(found["rise_most"]) == [("d", "20.00"), ("c", "4.00")]
    assert differences(found["fall_most"]) == [("<b>a", "-1.00")]
    assert [one["difference"] for one in found["percentiles"]] == [
        "-1.00",
        "-1.00",
        "0.00",
        "0.00",
        "4.00",
        "20.00",
        "20.00",
    ]
    bands = [tuple(band.values()) for band in found["distribution"]]
    assert bands == [("-2.00", "-0.01", 1), ("0.00", "0.00", 2), ("2.01", "4.00", 1), ("18.01", "20.00", 1)]
    assert [(one["side"], one["rows"]) for one in found["errors"]] == [("both", 1)]


def test_the_page_has_charts_and_ids_stay_text(diff):
    page = diff("html")
    assert page.count('<figure class="chart">') == 3 and "&lt;b&gt;a" in page and "<b>" not in page
    assert "The total changes by +23.00 EUR" in diff("text") and "18.01 … +20.00 | 1 |" in diff("markdown")


def test_the_law_of_one_day_against_that_of_another():
    rules = rules_of(BASE, DRAFT)
    table = {"id": ["e"], "tarifa": ["taller"], "dia": [date(2020, 6, 1)], "energia [kWh]": [10]}
    sides = Side(rules, date(2025, 1, 1)), Side(rules, date(2026, 1, 1))
    assert compare(*sides, supplies=Supplies("factura", table)).portfolio.total[2:4] == (1, Decimal("1.2"))
