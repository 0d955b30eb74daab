from decimal import Decimal, localcontext

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from helpers import refusal_of, value_of

PERIODS = "list periods = P1, P2, P3"


@pytest.mark.parametrize(
    ("formula", "unit", "expected"),
    [
        ("100 kWh × 50 €/MWh", "€", "5"),
        ("0.1 + 0.2", "number", "0.3"),
        ("1 / 3 × 3", "number", "1"),
        ("10 - 2 - 3", "number", "5"),
        ("12 / 2 / 3 + 2 × 3²", "number", "20"),
        ("-2^2", "number", "-4"),
        ("120 €/year + 10 €/month × 12 month/year", "€/year", "240"),
        ("200 € × (1 + 21 %)", "€", "242"),
        ("2 kW × 3 h + 1 MWh", "kWh", "1006"),
        ("round(2.675 €, 0.01 €)", "€", "2.68"),
        ("round(-0.125, 0.01)", "number", "-0.13"),
        ("round(1,499.5 kWh, 1 MWh)", "kWh", "1000"),
        ("round_down(-1.5, 1) + round_up(1.01, 0.5)", "number", "-0.5"),
        ("max(0, 2 kW - 3 kW) + abs(-1 kW)", "kW", "1"),
        ("sqrt((3 kW)² + (4 kW)²)", "kW", "5"),
        ("2024-03-01 - 2024-02-01", "day", "29"),
        ("days_in_year on 2024-06-01", "day/year", "366"),
        ("hours during (from 2025-03-30 to 2025-03-30)", "h", "23"),
        ("sum(1 for each quarter_hour of from 2025-10-26 to 2025-10-26)", "number", "100"),
        ("sum(1 for each day of from 2025-01-01 to 2025-01-31 if weekday > 5)", "number", "8"),
        ("mean(days for each month of from 2025-01-31 to 2025-02-03)", "day", "2"),
    ],
)
def test_quantities(formula, unit, expected):
    assert value_of(formula, unit) == Decimal(expected)


def test_spanish_numbers_and_units():
    assert value_of("2.425 × 7,12 €/kW y año", "€/(kW·año)", numbers="es") == Decimal("17266")


@pytest.mark.parametrize(
    ("formula", "kind", "expected"),
    [
        ("2024-01-31 + 1 month", "date", "2024-02-29"),
        ("2024-02-29 - 1 year", "date", "2023-02-28"),
        ("P1 < P3 and P2 not in {P1, P3}", "yes/no", True),
        ("only(p for p in periods if p > P2)", "periods", "P3"),
        ("list(p for p in periods if p ≠ P2)", "list of periods", "{P1, P3}"),
        ("member(periods, 2)", "periods", "P2"),
    ],
)
def test_other_types(formula, kind, expected):
    assert value_of(formula, kind, PERIODS) == expected


def test_a_root_just_under_a_half_rounds_down():
    # The root is 0.5 less 1e-60: forty digits cannot tell.
    assert value_of("round(sqrt(0.25 - (0.1^30)²), 1)") == 0
    assert value_of("round(sqrt(0.25), 1)") == 1


def test_roots_that_cancel_onto_a_tie_are_refused():
    assert "too near a boundary" in refusal_of(value_of, "round(sqrt(2) × sqrt(2) / 4, 1)")


@settings(max_examples=30, derandomize=True, deadline=None)
@given(st.integers(0, 10**12), st.integers(1, 10**6))
def test_a_rounded_root_is_the_true_one(square, factor):
    with localcontext(prec=100):
        expected = (Decimal(square).sqrt() * factor).quantize(Decimal("0.01"), "ROUND_HALF_UP")
    assert value_of(f"round(sqrt({square}) × {factor}, 0.01)") == expected


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("1 / (2 - 2)", "division by zero"),
        ("sqrt(-1)", "no square root"),
        ("max(1 for p in periods if p > P3)", "nothing in this range"),
        ("only(1 for p in periods)", "but 3 do"),
        ('if 1 > 0 then unknown "the text is lost" else 1', "the text is lost"),
        ("((7777^40)^40)^40", "bits in a computed number"),
    ],
)
def test_what_has_no_value_is_refused(formula, words):
    assert words in refusal_of(value_of, formula, declarations=PERIODS)


def test_a_table_as_the_gazette_prints_it():
    table = """
        list tariffs = 2.0TD, 3.0TD
        list periods = P1 ("Periodo 1"), P2 ("Periodo 2")
        table t[tariffs, periods]: €/kW y año
          | Grupo  | Periodo 1 | Periodo 2 |
          | ---    | ---       | ---       |
          | 2.0 TD | 2.425     | –         |
          | 3.0 TD | 7,12      | 1         |
    """
    assert value_of("sum(t[a, p] for a, p in t)", "€/kW/año", table, numbers="es") == Decimal("2433.12")
    assert "no norm gives t[2.0TD, P2]" in refusal_of(value_of, "t[2.0TD, P2]", "€/kW/año", table, numbers="es")


@pytest.mark.parametrize(("months", "expected"), [("3", 135), ("3.01", 90), ("4", 90), ("9", 32)])
def test_bands(months, expected):
    table = """
        table surcharge[D: month]: %
          | Duration              | Surcharge |
          | D ≤ 3 meses           | 135       |
          | 3 meses < D ≤ 4 meses | 90%       |
          | D > 4                 | 32        |
    """
    assert value_of(f"surcharge[{months} month]", "%", table) == expected
