"""Each snapshot shows a source and its messages together. Re-record with `pytest --snapshot-update`."""

import re

import pytest

from helpers import norm, problems_in

PRICES = """
    article 1
      list bands = P1, P2
      input energy: kWh
      input power: kW
      parameter price[bands]: €/kWh
"""
DATED = {"published": "2020-01-01", "applies_from": "2020-01-01"}


def order(id, first, last, statement="set base.price"):
    body = f"article 1\n  {statement}\n    | P1  | P2  |\n    | 0.1 | 0.2 |\n"
    return norm(body, id, published=first, applies_from=first, applies_until=last)


def rules(*lines, **header):
    return [norm(PRICES + "".join(f"      {line}\n" for line in lines), **header)]


BAD = {
    "wrong unit": rules("parameter Te1: €/(kW·mes) = 2 €/(kW·mes)", "rule cost: € = energy × (price[P1] + Te1)"),
    "result in another unit": rules("rule cost: € = power × price[P1]"),
    "year plus month": rules("rule a: €/year = 120 €/year + 10 €/month", "rule b: €/year = 10 €/month + 120 €/year"),
    "reactive is not active": rules("rule a: kWh = energy + 3 kvarh"),
    "unknown unit": rules("rule cost: €/kwhh = 1 €/kWh", "rule other: kW = 3 kWs"),
    "unknown names": rules("rule cost: € = enrgy × prise[P1]", "rule other: €/kWh = price[P7]"),
    "cycle": rules("rule a: kW = b + power", "rule b: kW = c", "rule c: kW = a"),
    "overlapping versions": [*rules(), order("a", "2020-01-01", "2020-12-31"), order("b", "2020-12-01", "2021-12-31")],
    "days without a value": [
        *rules("rule cost: € = energy × price[P1]", **DATED),
        order("a", "2020-01-01", "2020-12-31"),
        order("b", "2021-01-03", "2021-12-31"),
    ],
    "replacing what was never said": [
        *rules(),
        order("a", "2020-01-01", "2020-12-31"),
        order("b", "2021-06-01", "2021-12-31", "replace base.price"),
    ],
    "short row": rules(
        "table t[a in bands, b in bands]: kW", "  |    | P1 | P2 |", "  | P1 | 1  | 2  |", "  | P2 | 3  |"
    ),
    "cell twice": rules("table t[bands]: kW", "  | band | kW |", "  | P1   | 1  |", "  | p 1  | 2  |"),
    "overlapping bands": rules("table t[D: mes]: %", "  | D | % |", "  | D ≤ 3 | 1 |", "  | 3 ≤ D < 4 | 2 |"),
    "point in Spanish numbers": rules("rule a: kW = 1.05 × power", "rule b: kW = 0.125 kW", numbers="es"),
    "comma that could be decimal": rules("rule a: number = max(0,5)", "rule b: kW = max(power,5 kW)", numbers="es"),
    "unit or name": rules("rule a: kWh/day = 100 kWh/days"),
    "several syntax errors": rules(
        "rule a: kW = (power + ",
        "rule b: kW = if power > 0 then power",
        "rul c: kW = power",
        'rule d: kW "Label = power',
        "rule e: kWh = 2 × power x 3 h",
        "rule f: kW = a + b + c",
    ),
    "clause that would be ignored": rules("rule a: kW", "  for each stretch", "  = power"),
    "misspelt member in set": rules("set price[P9] = 1 €/kWh"),
    "declared twice": rules("rule a: kW = power", "rule a: kW = 2 × power"),
    "wrong number of indexes": rules("rule a: €/kWh = price", "rule b: kW = power[P1]"),
    "impossible date": rules("rule a: date = 2025-02-30"),
    "header": [norm("", publised="2020-01-01"), norm("", "b", numbers="fr"), "article 1\n"],
    "newer format": [norm("a syntax of the future", format=2)],
    "unknown norm": [*rules(), norm("article 1\n  repeal norm bsae\n", "b", uses="{x: nothing}")],
}


@pytest.mark.parametrize("mistake", BAD)
def test_messages(mistake, snapshot):
    messages = problems_in(*BAD[mistake])
    assert messages.startswith("error[")
    assert not re.search(r"\b_?[A-Z]{4,}(_[A-Z]+)*\b", messages.replace("YYYY", "")), "a token's name shows"
    assert "\n".join([*BAD[mistake], messages]) == snapshot


def test_a_unit_error_in_an_old_version_is_found():
    old = norm("article 1\n  set base.price[bands] = 3 €/kW\n", "old", applies_until="1999-12-31")
    assert "error[unit]" in problems_in(*rules(), old, order("new", "2020-01-01", "2020-12-31"))


def test_a_conflict_that_a_later_norm_mends_still_shows():
    mended = norm("article 1\n  repeal norm a\n", "c", published="2022-01-01", applies_from="2020-12-01")
    both = (order("a", "2020-01-01", "2020-12-31"), order("b", "2020-12-01", "2021-12-31"))
    assert "error[conflict]" in problems_in(*rules(), *both, mended)


def test_a_stated_gap_is_no_error():
    stated = norm('article 1\n  set base.price = unknown "not published"\n', "a", **DATED)
    assert problems_in(*rules("rule cost: € = energy × price[P1]", **DATED), stated) == ""
