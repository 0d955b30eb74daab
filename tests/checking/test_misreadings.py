"""Rule text that would be accepted with another meaning than it reads, or with a clause ignored."""

from decimal import Decimal

import pytest

from helpers import norm, problems_in, rules_of, value_of

BASE = """
article 1
  list zones = centre, suburb
  list grades = a, b
  input rent: €
  parameter fee: € = 100 €
  parameter rate: % = 21 %
  parameter price[zones]: € = 1 €
  parameter bonus[grades]: € = 1 €
"""
NO_EFFECT = "would have no effect"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("  parameter x: % = 21", "21 here would mean"),
        ("  rule x: yes/no = rate > 10", "write it with its unit: 10 %"),
        ("  rule x: % = round(rate, 2)", "not a number of decimals"),
        ("  table x[zones]: €/kWh\n    | Zone | Price (€/MWh) |\n    | centre | 50 |", "title says €/MWh"),
        ("  table x[zones, grades]: €/kWh\n    | €/MWh | a | b |\n    | centre | 1 | 2 |", "title says €/MWh"),
        ("  table x[E: kWh]: €\n    | Use (MWh) | Fee |\n    | E < 5 | 1 |", "title says MWh"),
        ("  override price\n    | center | 5 |\n    | suburb | 6 |", "center is not one of zones"),
        ("  table x[R: €]: €\n    | R | Fee |\n    | R / 2 < 600 | 1 |", "as a band"),
        ("  override bonus[c] = 5 €", "c is not one of grades"),
        ("  override price[z: grades] = 5 €", "this index ranges over"),
        ("  override rent = 5 €", "cannot be overridden"),
        ("  input x: €\n    default 5 €\n    at least 10 €", "outside the input's own bounds"),
        ("  input x: €\n    until 2020-01-01", NO_EFFECT),
        ("  parameter x: €\n    until 2020-01-01", NO_EFFECT),
        ("  repeal fee until 2030-01-01", NO_EFFECT),
        ('  repeal norm base\n    of base "article 1"', NO_EFFECT),
        ("  prolong fee until 2030-01-01", "to end it sooner"),
        ("  prolong fee until 2030-01-01\n    from 2029-01-01", "runs on from the old last day"),
        ("  calculation c\n    show fee\n    until 2020-01-01", NO_EFFECT),
        ('  calculation c\n    show fee\n    unverified "why"', NO_EFFECT),
        ("  calculation c\n    show fee\n    round lines to 1 €", NO_EFFECT),
        ("  rule x: € = fee\n    from 2020-01-01 until 2021-01-01\n    until 2030-01-01", "until is given twice"),
        ("  rule x: € = fee\n  rule y: € = fee\n  until 2020-01-01", "what this date belongs to"),
        ("article 3 amends base article 1 amends base article 2", "amends is given twice"),
        ('  requirement x "Too dear" = rent < fee\n  calculation c\n    show fee', "write 'check x'"),
        ("  line x: € = fee\n  calculation c\n    show fee", "write 'add x'"),
        ("  rule x: € = 21 % of fee", "multiply with"),
        ("  rule x: yes/no = 0 < rent < fee", "one pair at a time"),
        ("  rule x: € = 1 000 €", "no spaces inside"),
        ("  article 3", "starts at the margin"),
    ],
)
def test_it_is_reported(text, words):
    assert words in problems_in(norm(f"{BASE}article 2\n{text}\n"))


def test_a_title_may_repeat_the_unit_or_be_a_year():
    for title in ("Price (EUR/MWh)", "2027"):
        table = f"list zones = centre\ntable t[zones]: €/MWh\n  | Zone | {title} |\n  | centre | 50 |"
        assert value_of("t[centre]", "€/kWh", table) == Decimal("0.05")


def test_a_bare_one_is_the_whole():
    assert value_of("1 - rate", "%", "parameter rate: % = 21 %") == 79


def test_an_unused_line_does_not_stop_the_rules():
    assert rules_of(norm(f"{BASE}  line x: € = fee\n  calculation c\n    show fee\n")).calculations == ("c",)
