"""Random small rule sets and random cases: the columns and the single evaluator mean the same."""

from datetime import date, timedelta
from decimal import Decimal
from unittest.mock import patch

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from batch.comparing import assert_same
from helpers import norm, rules_of
from vigente.batch.columns import lanes

BASE = """
article 1
  list zonas = norte, sur, este
  list tramos = A, B
  input zona: zonas
  input inicio: date
  input fin: date
  input x: number
  input y: number
    default 3
  input z[tramos]: number
  input activo: yes/no
    default no
  parameter precio[zonas]: number
  parameter tipo: number
    = 0.21
  table escala[n: number]: number
    | n < 0       | 1    |
    | 0 ≤ n ≤ 2.5 | 0.5  |
    | 2.5 < n < 900 | 0.25 |
  parameter dudoso: number
    = 7
    unverified "Not seen."
  rule doble[n: number]: number
    = n + n
  rule ayuda: number
    = {helper}
  line uno[t in tramos]: €
    for each stretch
    when {when}
    = ({first}) × 1 €
  line dos: €
    = ({second}) × 1 € + uno[A] / 3
  line tres: €
    on inicio
    = subtotal × tipo
  notice aviso "Look"
    for each stretch
    = {notice}
  requirement tope "Too much"
    = x ≠ 13
  calculation factura
    on fin
    period from inicio to fin
    {rounding}
    check tope
    check aviso
    add uno
    add dos
    add tres
"""
LATER = """
article 1 until 2024-01-15
  set base.precio
    | norte | 0.125 |
    | sur   | 3     |
    | este  | -0.07 |
article 2 from 2024-01-16 until 2024-03-10
  set base.precio
    | norte | 0.333 |
    | sur   | 3     |
    | este  | 0.5   |
  secondary "Hearsay."
article 3 from 2023-12-20 until 2024-02-03
  override base.tipo
    when {exception}
    = 0.055
    open "Unclear."
article 4 from 2024-02-10
  extend base.tramos with C
"""
ATOMS = ["x", "y", "precio[zona]", "z[A]", "0.005", "0.5", "(-7)", "0", "(days / 1 día)"]
ATOMS += ["(days / (days_in_year × 1 año))", "month_number", "(hours / 1 hour)", "((fin - inicio) / 1 día)", "dudoso"]
FORMS = [
    *(f"({{n}} {sign} {{n}})" for sign in "+-×/+×"),
    *(f"{function}({{n}}, {{n}})" for function in ("min", "max")),
    *(f"{function}({{n}}, 0.05)" for function in ("round", "round_up", "round_down")),
    "abs({n})",
    "({n})²",
    "sqrt(abs({n}))",
    "escala[{n}]",
    "doble[{n}]",
    "(if {b} then {n} else {n})",
    "(({n}) on (inicio + 1 mes))",
    "(({n}) during (from inicio to inicio + 3 día))",
    *(f"{total}({{n}} for each {step} if {{b}})" for total in ("sum", "max") for step in ("stretch", "month")),
    "mean({n} × z[k] for k in z)",
    "sum(precio[k] × {n} for k in precio if k ≠ zona)",
    "(sum({n} for each hour if weekday < 6 and {b}) during (from fin to fin))",
    "(max({n} × weekday for each hour) during (from fin - 1 día to fin))",
]
TRUTHS = [
    "activo",
    "zona = sur",
    "zona in {{norte, este}}",
    "given(y)",
    "given(precio[zona])",
    "fin > 2024-01-20",
    "yes",
]
TRUTH_FORMS = ["{n} < {n}", "{n} ≥ {n}", "{n} = {n}", "({b} and {b})", "({b} or not {b})", "any({b} for each month)"]


@st.composite
def formulas(draw, kind, depth, atoms=ATOMS):
    simple, compound = (atoms, FORMS) if kind == "n" else (TRUTHS, TRUTH_FORMS)
    text = draw(st.sampled_from(simple + compound * 2 if depth else simple))
    for hole in "nb":
        while f"{{{hole}}}" in text:
            text = text.replace(f"{{{hole}}}", draw(formulas(hole, depth - 1, atoms)), 1)
    return text.replace("{{", "{").replace("}}", "}")


@st.composite
def rule_sets(draw):
    atoms = [*ATOMS, "ayuda", "tipo"]
    base = BASE.format(
        helper=draw(formulas("n", 1)),
        when=draw(formulas("b", 1, atoms)),
        first=draw(formulas("n", 3, atoms)),
        second=draw(formulas("n", 2, atoms)),
        notice=draw(formulas("b", 1, atoms)),
        rounding=draw(st.sampled_from(["round lines to 0.01 €"] * 3 + ["round lines to 0.05 €", ""])),
    )
    later = LATER.format(exception=draw(st.sampled_from(["x > 1", "zona = sur", "days > 20 día", "month_number = 1"])))
    return rules_of(norm(base, reviewed_up_to="2024-02-20"), norm(later, id="later"))


# Ties at half a cent, negative amounts, and integers on both sides of 64 bits.
NUMBERS = st.one_of(
    st.sampled_from(["0", "1", "-1", "2.5", "0.005", "-0.005", "0.015", "13", "4"]),
    st.integers(-(10**5), 10**5).map(lambda n: Decimal(n * 5).scaleb(-3)),
    st.sampled_from([2**31, -(2**32) - 1, 999_999_999_999, 2**63 // 10**9, "0.0000000000000000000001"]),
)


@st.composite
def cases(draw, numbers=NUMBERS):
    first = date(2023, 12, 1) + timedelta(draw(st.integers(0, 70)))
    row = {"zona": draw(st.sampled_from(["norte", "sur", "este"])), "activo": draw(st.sampled_from(["yes", "no"]))}
    row |= {"inicio": first, "fin": first + timedelta(draw(st.integers(-1, 45)))}
    return row | {"x": draw(numbers), "y": draw(st.none() | numbers), "z.A": draw(numbers), "z.B": draw(numbers)}


SEEDED = settings(
    max_examples=40, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)


@SEEDED
@given(rule_sets(), st.lists(cases(), min_size=12, max_size=12), st.booleans(), st.booleans())
def test_a_batch_equals_its_cases(rules, rows, assume, accept):
    assert_same(rules, "factura", rows, assume_unchanged=assume, accept_unverified=accept)


# Short figures with no sign take the ways of 32 bits and of shifting.
READINGS = st.integers(0, 4000).map(lambda n: Decimal(n * 5).scaleb(-3))


@SEEDED
@given(rule_sets(), st.lists(cases(READINGS), min_size=16, max_size=16))
def test_a_batch_of_ordinary_figures_in_many_blocks_equals_its_cases(rules, rows):
    with patch.object(lanes, "BLOCK_ROWS", 3):
        assert_same(rules, "factura", rows, assume_unchanged=True, accept_unverified=True)


PRODUCT = """
article 1
  input a: number
  input b: number
  line importe: €
    = a × b × 1 €
  calculation factura
    round lines to 0.01 €
    add importe
"""


@pytest.mark.parametrize(
    ("a", "b", "total"),
    [
        ("0.05", "0.1", "0.01"),
        ("-0.05", "0.1", "-0.01"),
        ("0.049999", "0.1", "0.00"),
        ("1.005", "1", "1.01"),
        ("4294967296", "4294967296", "18446744073709551616.00"),
        ("-999999999999.995", "1000000000001", "-1000000000000995000000000.00"),
        ("1e35", "-9", "-9e35"),
        ("1e35", "1000", None),
    ],
)
def test_ties_and_long_amounts_beside_ordinary_rows(a, b, total, monkeypatch):
    monkeypatch.setattr(lanes, "BLOCK_ROWS", 2)
    supplies = {"id": list("vwxyz"), "a": ["2", "3", a, "-2.5", a], "b": ["3", "0.5", b, "0.01", b]}
    table = rules_of(norm(PRODUCT)).batch("factura", supplies).table
    expected = total and Decimal(total)
    assert table["total"].to_list() == [6, Decimal("1.5"), expected, Decimal("-0.03"), expected]
    assert table["error"][2] == (None if total else "an amount has more than 38 digits")


def test_the_mean_of_roots_stays_exact():
    rules = rules_of(norm(PRODUCT.replace("a × b", "mean(sqrt(a) × b for each day) × 3")))
    # 3 × √2 × 100 is 424.264…
    assert rules.run({"calculate": "factura", "inputs": {"a": 2, "b": 100}}).total == Decimal("424.26")
    assert rules.batch("factura", {"id": ["x"], "a": [2], "b": [100]}).table["total"][0] == Decimal("424.26")
