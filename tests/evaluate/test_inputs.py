"""Missing inputs, series, requirements and examples."""

from decimal import Decimal

from helpers import norm, refusal_of, rules_of, value_of

DECLARED = """
    list periods = P1, P2, P3
    input a: kWh
    input b[periods]: kWh
    input flag: yes/no
    input curve: kWh
      series of amounts "consumption"
    input price: €/kWh
      series of rates "price"
"""


def hourly(values, unit="kWh", start="2025-01-01T00:00+01:00", minutes=60, repeat=1):
    return {"start": start, "minutes": minutes, "unit": unit, "values": values, "repeat": repeat}


def test_all_that_is_missing_is_listed():
    message = refusal_of(value_of, "a + sum(b[p] for p in periods)", "kWh", DECLARED, {"b": {"P2": "1 kWh"}})
    assert "does not give a" in message and "does not give b[P1], b[P3]" in message


def test_the_cells_of_an_absent_input_are_not_an_empty_sum():
    assert "does not give b" in refusal_of(value_of, "sum(b[p] for p in b)", "kWh", DECLARED)


def test_the_other_branch_needs_nothing():
    assert value_of("if flag then a else 2 kWh", "kWh", DECLARED, {"flag": False}) == 2


def test_a_zero_does_not_hide_a_missing_input():
    assert "does not give a" in refusal_of(value_of, "0 × a", "kWh", DECLARED)


def test_the_long_day_has_25_hours():
    inputs = {"curve": hourly([1], start="2025-10-25T00:00+02:00", repeat=72)}
    assert value_of("curve", "kWh", DECLARED, inputs, day="2025-10-26") == 25


def test_every_gap_is_named():
    inputs = {"curve": hourly([1], start="2025-01-01T02:00+01:00", repeat=20)}
    message = refusal_of(value_of, "curve", "kWh", DECLARED, inputs)
    assert "from 2025-01-01 00:00 to 2025-01-01 02:00, from 2025-01-01 22:00 to 2025-01-02 00:00" in message


def test_quarters_add_up_to_hours_and_hours_spread_over_quarters():
    prices = hourly([1, -2], "EUR/MWh", repeat=12)
    inputs = {"curve": hourly([1, 2, 3, 4], minutes=15, repeat=24), "price": prices}
    assert value_of("sum(curve × price for each hour)", "€", DECLARED, inputs) == Decimal("-0.12")
    assert value_of("max(curve / hours for each quarter_hour)", "kW", DECLARED, {"curve": hourly([8], repeat=24)}) == 8


def test_quarter_prices_are_not_taken_for_an_hour():
    inputs = {"price": hourly([1, 2], "EUR/kWh", minutes=15, repeat=48)}
    assert "changes inside" in refusal_of(value_of, "sum(price for each hour)", "€/kWh", DECLARED, inputs)


def test_the_highest_hours():
    inputs = {"curve": hourly(list(range(24)))}
    assert value_of("sum(curve for each hour among top 3 by curve if curve ≠ 22 kWh)", "kWh", DECLARED, inputs) == 44


def test_another_time_zone():
    inputs = {"curve": hourly(list(range(48)))}
    assert value_of('min(same_hour(curve, "Atlantic/Canary") for each hour)', "kWh", DECLARED, inputs) == 1
    assert value_of('sum(1 for each hour if in_zone(day_number, "Atlantic/Canary") = 31)', "number") == 1


RULES = norm(
    """
    article 5.3
      input power: kW
      input unread: kW
      requirement small "At most 10 kW" = power ≤ 10 kW
      notice tiny "Very small" = power < 1 kW
      line fee: € = power × 1.005 €/kW
      line tax: € = subtotal × 50 %
      calculation bill
        round lines to 0.01 €
        check small
        check tiny
        add fee
        add tax
      example "right"
        calculate bill
        given power = 1 kW
        expect subtotal = 1.52 €
      example "wrong"
        calculate bill
        given power = 1 kW
        expect fee = 1.00 €
      example "refused"
        calculate bill
        given power = 11 kW
        refused "At most 10 kW"
      example "not refused"
        calculate bill
        given power = 1 kW
        refused "At most 10 kW"
    """
)


def bill(**inputs):
    return rules_of(RULES).run({"calculate": "bill", "inputs": inputs})


def test_a_failed_requirement_cites_its_provision():
    assert "base, art. 5.3 is not met: At most 10 kW" in refusal_of(bill, power="10.001 kW")


def test_notices_and_unused_inputs_are_warnings():
    assert [warning.code for warning in bill(power="0.5 kW", unread="1 kW").warnings] == ["tiny", "unused-input"]


def test_examples_pass_and_fail():
    results = {result.title: result.problems for result in rules_of(RULES).test()}
    assert [title for title, problems in results.items() if problems] == ["wrong", "not refused"]
    assert str(results["wrong"][0].labels[0].message) == "this is 1.01 €"


def test_a_cell_stated_as_unknown_is_not_left_out_of_a_sum():
    table = 'list periods = P1, P2\nparameter t[periods]: kW\nset t[P1] = 1 kW\nset t[P2] = unknown "lost"'
    assert "t[P2] is not known" in refusal_of(value_of, "sum(t[p] for p in t)", "kW", table)
    assert value_of("sum(t[p] for p in t if given(t[p]))", "kW", table) == 1
