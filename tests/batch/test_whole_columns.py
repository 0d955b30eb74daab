"""Every value of a range, against Python's own integers: the short cuts of the columns lose no cent."""

import gc
import pickle
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import floor

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import norm, rules_of
from vigente.batch.columns import lanes

RULES = """
article 1
  input a: number
  input fin: date
  input clase: clases
    default uno
  list clases = uno, dos
  line importe: €
    = ({formula}) × 1 €
  calculation factura
    round lines to 0.01 €
    add importe
"""
START = date(2024, 1, 1)
DAYS = f"((fin - {START}) / 1 día)"
SEEDED = settings(max_examples=25, derandomize=True, deadline=None, database=None)
# These put many amounts on half a cent, or a hair to either side of it.
NEAR_TIES = ["0.005", "0.0025", "0.004999999999", "0.005000000001", "0.000001", "0.001666666666", "0.001666666667"]
PRICES = st.sampled_from(NEAR_TIES) | st.integers(1, 10**10).map(lambda digits: f"{Decimal(digits).scaleb(-9):f}")


def billed(formula, **columns):
    frame = pl.DataFrame(columns).with_row_index("id")
    return rules_of(norm(RULES.format(formula=formula))).batch("factura", frame).table


def cents(table):
    return table["total"].to_physical().to_list()


def in_cents(euros):
    return floor(abs(euros) * 100 + Fraction(1, 2)) * (-1 if euros < 0 else 1)


def assert_priced(price, quantities):
    assert cents(billed(f"a × {price}", a=quantities)) == [in_cents(a * Fraction(price)) for a in quantities]


@SEEDED
@given(PRICES, st.integers(-2, 1), st.integers(2, 3000))
def test_a_price_times_every_quantity(price, least, most):
    assert_priced(price, range(least, most + 1))


@pytest.mark.parametrize("price", NEAR_TIES)
def test_amounts_at_and_beside_half_a_cent(price):
    assert_priced(price, range(5001))


@SEEDED
@given(PRICES, st.sampled_from([-1, 0, 1, 10**4, 10**7, 10**11]), st.sampled_from([0, 1, -1]))
def test_a_share_by_days_of_every_quantity(price, least, extra):
    rows = [(a, days) for a in range(least, least + 120) for days in range(1, 36)]
    table = billed(
        f"(a × {price} + {extra}) × 7 / {DAYS}", a=[a for a, _ in rows], fin=[START + timedelta(n) for _, n in rows]
    )
    assert cents(table) == [in_cents((a * Fraction(price) + extra) * 7 / days) for a, days in rows]


@pytest.mark.parametrize("odd", [7, -1, 2**31 - 1, 2**31, 2**32 + 5, 2**63, 2**64 + 5, -(2**64) + 5, None])
def test_a_decimal_column_in_slices_and_pieces(odd, monkeypatch):
    monkeypatch.setattr(lanes, "BLOCK_ROWS", 4)
    digits = [*range(30), odd, *range(30, 40)]
    whole = pl.Series([None if n is None else Decimal(f"{n}e-2") for n in [999, *digits, 999]], dtype=pl.Decimal(38, 2))
    column = pl.concat([whole[1:12], whole[12:12], whole[12:-1]], rechunk=False)
    table = billed("a", a=column)
    assert cents(table) == digits
    assert table["error"].count() == (odd is None)


@pytest.mark.parametrize("rare", ["dos", "DOS ", None])
def test_a_text_that_one_row_in_thousands_has(rare):
    kinds = ["uno"] * 5000
    kinds[1234] = rare
    found = cents(billed("if clase = uno then 1 else 2", clase=kinds))
    assert found == [200 if kind and kind != "uno" else 100 for kind in kinds]


def test_the_result_is_an_ordinary_table_that_outlives_the_batch():
    table = billed("a / 3", a=["1", "-2", "x", "30"])
    gc.collect()
    expected = [Decimal("0.33"), Decimal("-0.67"), None, Decimal(10)]
    assert pickle.loads(pickle.dumps(table))["total"].to_list() == expected
    assert table["total"].sum() == Decimal("9.66")
    assert (table["total"] * 2).to_list() == [Decimal("0.66"), Decimal("-1.34"), None, 20]
    assert table["importe"].to_list() == expected
