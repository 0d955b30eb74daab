"""Both time axes, stretches and precedence."""

from datetime import date
from decimal import Decimal

import pytest

from helpers import norm, refusal_of, rules_of

BASE = norm(
    """
    article 1
      input first: date
      input last: date
      input power: kW
      input special: yes/no
        default no
      parameter price: €/(kW·year) "Price"
      line term: €
        for each stretch
        = power × price × days / days_in_year
      calculation bill
        on last
        period from first to last
        round lines to 0.01 €
        add term
    """
)


def order(id, statement, first, last=None, published=None, **header):
    dates = {"published": published or first, "applies_from": first} | ({"applies_until": last} if last else {})
    return norm(f"article 1\n  {statement}\n", id, **dates, **header)


def price(figure):
    return f"{figure} €/(kW·year)"


Y2025 = order("y2025", f"set base.price = {price(365)}", "2025-01-01", "2025-12-31")


def bill(*orders, first="2025-06-01", last="2025-06-30", power="1 kW", special=False, **options):
    inputs = {"first": first, "last": last, "power": power, "special": special}
    return rules_of(BASE, *orders).run({"calculate": "bill", "inputs": inputs}, **options)


def stretches(result):
    return [(line.first.day, line.last.day, line.amount) for line in result.lines]


def test_a_leap_year_is_one_year():
    prices = order("a", f"set base.price = {price('38.043426')}", "2016-01-01")
    assert bill(prices, first="2016-01-01", last="2016-12-31", power="3.45 kW").total == Decimal("131.25")


def test_a_yearly_price_is_cut_at_new_year():
    prices = order("a", f"set base.price = {price(366 * 365)}", "2015-01-01")
    assert stretches(bill(prices, first="2015-12-30", last="2016-01-03")) == [(30, 31, 732), (1, 3, 1095)]


def test_a_replacement_inside_the_period_cuts_it_once_known():
    cut = order("cut", f"replace base.price of y2025 = {price(730)}", "2025-06-16", published="2025-09-01")
    assert stretches(bill(Y2025, cut)) == [(1, 15, 15), (16, 30, 30)]
    assert stretches(bill(Y2025, cut, known_on=date(2025, 8, 31))) == [(1, 30, 30)]
    assert bill(Y2025, cut, known_on=date(2025, 9, 1)).total == 45


def test_an_override_ends_but_a_replacement_does_not_bring_the_old_wording_back():
    days = ("2025-06-11", "2025-06-20")
    temporary = order("t", f"override base.price = {price(0)}", *days)
    assert stretches(bill(Y2025, temporary)) == [(1, 10, 10), (11, 20, 0), (21, 30, 10)]
    final = order("t", f"replace base.price of y2025 = {price(0)}", *days)
    assert "no norm gives price (Price) from 2025-06-21 to 2025-06-30" in refusal_of(bill, Y2025, final)


def test_an_exception_that_does_not_apply_cuts_nothing():
    exception = order("e", f"override base.price\n    when special\n    = {price(0)}", "2025-06-11")
    assert stretches(bill(Y2025, exception)) == [(1, 30, 30)]
    assert stretches(bill(Y2025, exception, special=True)) == [(1, 10, 10), (11, 30, 0)]


def test_two_exceptions_that_apply_need_an_order():
    one = order("one", f"override base.price\n    when special\n    = {price(0)}", "2025-01-01")
    two = f"override base.price{{}}\n    when special\n    = {price(730)}"
    message = refusal_of(bill, Y2025, one, order("two", two.format(""), "2025-01-01"), special=True)
    assert "error[conflict]" in message and "one.norm" in message and "two.norm" in message
    assert bill(Y2025, one, order("two", two.format(" of one"), "2025-01-01"), special=True).total == 60


def test_a_dated_input_cuts_where_it_changes():
    power = [{"from": f"2025-06-{day}", "value": f"{kw} kW"} for day, kw in (("01", 1), ("05", 1), ("21", 3))]
    assert stretches(bill(Y2025, power=power)) == [(1, 20, 20), (21, 30, 30)]
    assert "power from 2025-05-30 to 2025-05-31" in refusal_of(bill, Y2025, power=power, first="2025-05-30")


def test_a_later_value_changes_nothing_before_it():
    later = order("y2029", f"set base.price = {price(1)}", "2029-01-01")
    y2027 = order("y2027", f"set base.price = {price(365)}", "2027-01-01", "2027-12-31")
    dates = {"first": "2027-06-01", "last": "2027-06-30"}
    assert bill(y2027, later, **dates) == bill(y2027, **dates)
    assert bill(y2027, later, **dates).total == 30


def test_a_price_that_ran_out_is_refused_or_assumed_aloud():
    dates = {"first": "2025-12-30", "last": "2026-01-02"}
    assert "from 2026-01-01 to 2026-01-02" in refusal_of(bill, Y2025, **dates)
    assumed = bill(Y2025, assume_unchanged=True, **dates)
    assert assumed.total == 4
    assert [warning.code for warning in assumed.warnings] == ["assumed-unchanged"]


def test_what_was_repealed_is_never_assumed():
    repeal = order("r", "repeal norm y2025", "2025-06-21")
    assert "2025-06-21" in refusal_of(bill, Y2025, repeal, assume_unchanged=True)


def test_a_later_norm_may_say_again_what_was_repealed():
    repeal = order("r", "repeal base.price", "2025-06-21")
    again = order("a", f"set base.price = {price(730)}", "2025-06-21", published="2025-07-01")
    assert stretches(bill(Y2025, repeal, again)) == [(1, 20, 20), (21, 30, 20)]


def test_a_prolonged_order_goes_on_uncut():
    short = order("short", f"set base.price = {price(365)}", "2025-01-01", "2025-06-15")
    more = order("more", "prolong norm short until 2025-06-30", "2025-06-16")
    result = bill(short, more)
    assert stretches(result) == [(1, 30, 30)]
    assert {source.norm for source in result.lines[0].sources} == {"base", "short", "more"}
    assert "2025-06-16" in refusal_of(bill, short, more, known_on=date(2025, 6, 15))


def test_an_amendment_is_cited_in_the_norm_it_amends():
    body = "final provision 3 amends base article 1\n  replace term\n    for each stretch\n    = 7 €\n"
    result = bill(Y2025, norm(body, "later", published="2025-01-01", applies_from="2025-06-30"))
    assert stretches(result) == [(1, 29, 29), (30, 30, 7)]
    assert result.lines[1].sources[0] == ("base", "1", "later", "final provision 3")


def test_past_the_day_of_review_there_is_a_warning():
    prices = order("a", f"set base.price = {price(365)}", "2025-01-01", reviewed_up_to="2025-06-30")
    assert bill(prices).warnings == ()
    assert [warning.code for warning in bill(prices, last="2025-07-01").warnings] == ["not-reviewed"]


@pytest.mark.parametrize(("mark", "code"), [("secondary", "secondary-source"), ("open", "open-point")])
def test_a_doubt_is_told_once_and_only_where_used(mark, code):
    doubted = order("d", f'override base.price = {price(1)}\n    {mark} "why"', "2025-07-01")
    assert bill(Y2025, doubted).warnings == ()
    assert [warning.code for warning in bill(Y2025, doubted, last="2026-02-01").warnings] == [code]


def test_an_unverified_figure_is_refused_only_where_an_amount_depends_on_it():
    prices = order("a", f'set base.price = {price(365)}\n    unverified "one blog"', "2025-01-01")
    assert "--accept-unverified" in refusal_of(bill, prices)
    assert (bill(prices, power="0 kW").total, bill(prices, power="0 kW").warnings) == (0, ())
    accepted = bill(prices, accept_unverified=True)
    assert (accepted.total, [warning.code for warning in accepted.warnings]) == (30, ["unverified"])


def test_reading_dates_the_wrong_way_round_are_refused():
    assert "it has no days" in refusal_of(bill, Y2025, first="2025-07-01")
