import re
from datetime import date
from fractions import Fraction
from pathlib import Path

from helpers import norm, rules_of
from vigente.base.days import Period
from vigente.cli import main
from vigente.report.charts import over_days, time_chart

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def test_a_bill_is_one_file_with_its_explanations_and_charts(capsys):
    assert main(["run", str(EXAMPLES / "factura_pvpc.yaml"), "--format", "html", "--lang", "en"]) == 0
    html = capsys.readouterr().out
    assert '<p class="total">102.40\xa0€</p>' in html
    assert "= 4.6 kW × 23.324952" in html
    # In P1 the toll is 0.033261 €/kWh and the charge 0.064292.
    assert re.search(r"107\.11 kWh</td>.*?0\.097553 €/kWh</td>", html, re.DOTALL)
    assert not re.search(r"<script|<link|src=|url\(|@import", html)


def test_series_are_drawn_by_day_and_by_hour(capsys):
    assert main(["run", str(EXAMPLES / "demo" / "factura.yaml"), "--format", "html"]) == 0
    assert sorted(re.findall(r'<svg class="(\w+)"', capsys.readouterr().out)) == ["bars", "steps"]


def test_a_label_stays_text():
    rules = rules_of(norm('article 1\n  line fee: € "<b>fee</b>" = 1 €\n  calculation bill\n    add fee\n'))
    html = rules.run({"calculate": "bill"}).to_html()
    assert "&lt;b&gt;fee" in html
    assert "<b>fee" not in html


def test_bars_stack_on_a_round_scale():
    day = Period(date(2030, 1, 1), date(2030, 1, 1))
    chart = time_chart("", "", "bars", {name: [over_days(day, Fraction(2))] for name in "ab"}, "en")
    assert chart.up == [(10000, "0"), (7500, "1"), (5000, "2"), (2500, "3"), (0, "4")]
    assert [shape.path for shape in chart.shapes] == ["M1000 10000V5000H9000V10000Z", "M1000 5000V0H9000V5000Z"]
