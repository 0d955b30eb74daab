import pytest

from helpers import norm, refusal_of, rules_of

RULES = """
article 1
  list zones = north, south
  parameter price: €/day
  set price = 1 €/day
    until 2025-01-10
  set price = 2 €/day
    from 2025-01-11
  input curve: kWh
    series of amounts "consumption"
  rule is_due: yes/no = yes
  rule due: date = 2025-02-01
  rule zone: zones = north
  table fine[R: number]: €
    | R       | Fine |
    | R < 0.5 | 1.5  |
    | R ≥ 0.5 | 2.5  |
  line rent: € = sum(price × days for each stretch)
  line balance: € = rent - 5 €
  line energy: €
    when given(curve)
    = sum(curve × (if day_number = 1 then 0.1 €/kWh else 0.4 €/kWh) for each hour)
transitional provision única
  line meter: € = 1 €
  calculation bill
    period from 2025-01-01 to 2025-01-15
    add rent
    add balance
    add energy
    add meter
    show is_due
    show due
    show zone
"""


@pytest.fixture(scope="module")
def rules():
    return rules_of(norm(RULES))


def test_facts_that_agree_are_no_difference(rules):
    expect = {"is_due": True, "due": "2025-02-01", "zone": "North"}
    assert rules.run({"calculate": "bill", "expect": expect}).differences == ()


def test_facts_that_differ_are_listed(rules):
    result = rules.run({"calculate": "bill", "expect": {"is_due": "no", "due": "2025-02-02", "zone": "south"}})
    found = [(one["expected"], one["computed"]) for one in result.to_json()["differences"]]
    assert found == [(False, True), ("2025-02-02", "2025-02-01"), ("south", "north")]
    assert "is_due: expected no, the law gives yes" in result.to_text("en")
    assert "<td>no</td><td>sí</td>" in result.to_html("es")


def test_an_expected_fact_must_be_of_its_type(rules):
    assert "east" in refusal_of(rules.run, {"calculate": "bill", "expect": {"zone": "east"}})


def test_sums_show_their_working(rules):
    curve = {"start": "2025-01-01T00:00+01:00", "minutes": 60, "unit": "kWh", "values": ["1"], "repeat": 360}
    rent, balance, energy, _ = rules.run({"calculate": "bill", "inputs": {"curve": curve}}).lines
    assert str(rent.working) == "1 €/day × 10 day + 2 €/day × 5 day"
    assert str(balance.working) == "20 € - 5 €"
    # (24 × 0.1 + 336 × 0.4) / 360
    assert str(energy.working) == "360 kWh × 0.38 €/kWh on average"


def test_a_sole_provision_is_cited_in_each_language(rules):
    result = rules.run({"calculate": "bill"})
    assert "sole transitional provision" in result.to_text("en")
    assert "disposición transitoria única" in result.to_text("es")


def test_bands_are_written_in_the_language_of_the_page(rules):
    history = rules.history("base", "fine")
    assert "x < 0,5" in history.to_text("es")
    assert "x < 0.5" in history.to_text("en")


def test_a_day_may_be_given_as_text(rules):
    assert str(rules.run({"calculate": "bill"}, known_on="2025-03-01").known_on) == "2025-03-01"
    assert "2025-01-11" in rules.show("base", on="2025-01-11").to_text("en")
    assert "yesterday is not a date" in refusal_of(rules.show, "base", on="yesterday")
