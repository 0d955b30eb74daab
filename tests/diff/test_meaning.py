"""What counts as a change, between two sets of files."""

from dataclasses import fields
from datetime import date
from decimal import Decimal

import pytest

from helpers import MANIFEST, norm, rules_of
from vigente import Side, compare
from vigente.core import expressions, program

BASE = """
article 1
  list periods = P1, P2, P3
  list zones = north, south ("Sur")
  input energy[periods]: kWh
    at least 0
  input zone: zones
    default north
  input curve: kWh
    series of amounts "consumption"
  input spare: kWh
    series of amounts "surplus"
  input start: date
  input end: date

article 2
  table price[periods]: €/kWh "Price"
    | P1  | P2  | P3  |
    | 0.3 | 0.2 | 0.1 |
  table rebate[D: kWh]: %
    | D       | rebate |
    | D ≤ 100 | 5      |
    | D > 100 | 0      |
  parameter fee: €/day = 0.125 €/day
  parameter rate: % = 21 %
  rule used: kWh = sum(energy[p] for p in periods)

article 3
  line cost[p in periods]: € = energy[p] × price[p] × (1 - rebate[used])
  line standing: €
    for each stretch
    = fee × days
  line tax: € = subtotal × rate
  calculation bill
    on end
    period from start to end
    round lines to 0.01 €
    add cost
    add standing
    add tax
"""
PRICES = "    | P1  | P2  | P3  |\n    | 0.3 | 0.2 | 0.1 |"
USED = "  rule used: kWh = sum(energy[p] for p in periods)\n"
DATED = {"published": "2024-12-01", "applies_from": "2025-01-01"}


def edited(old, new):
    assert old in BASE
    return BASE.replace(old, new)


def changes(before, after, **options):
    return compare(Side(rules_of(*before)), Side(rules_of(*after, **options))).changes


def later(body, id="order", **header):
    return norm(body, id, **DATED | header)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("article 2\n", 'article 2 "Prices"  # a comment\n  note "Why."\n\n\n'),
        ('"Price"', '"Price of energy"'),
        ("energy[p] for p in periods", "energy[q]\n      for q in periods"),
        ("cost[p in periods]: € = energy[p] × price[p]", "cost[k in periods]: € = price[k] * energy[k]"),
        ("(1 - rebate[used])", "((100 % - rebate[used]))"),
        (f'€/kWh "Price"\n{PRICES}', "€/MWh\n    | P1 | P2 | P3 |\n    | 300 | 200 | 100 |"),
        (PRICES, "    | P3 | 0.1 |\n    | P1 | 0.30 |\n    | P2 | 0.2 |"),
        (PRICES, "    | P1 | P2 |\n    | 0.3 | 0.2 |\n  set price[P3] = 100 €/MWh"),
        ("    | D > 100 | 0      |", "    | 100 < D ≤ 200 | 0 |\n    | D > 200 | 0 |"),
        (USED, "article 9\n" + USED),
        ("parameter rate: % = 21 %", "rule rate: number = 0.21"),
    ],
)
def test_another_way_to_write_it_is_no_change(old, new):
    assert changes([norm(BASE)], [norm(edited(old, new))]) == ()


def test_a_definition_that_goes_to_another_norm_is_no_change():
    moved = edited(USED, "").replace("rebate[used]", "rebate[totals.used]")
    totals = norm("article 1\n" + USED.replace("periods", "base.periods"), "totals")
    assert changes([norm(BASE)], [norm(moved, uses="{totals: totals}"), totals]) == ()


@pytest.mark.parametrize(
    ("old", "new", "name", "aspect"),
    [
        ("fee × days", "fee × days × 2", "standing", "formula"),
        ("    for each stretch\n", "", "standing", "formula"),
        ("    for each stretch\n", "    for each stretch\n    when zone = north\n", "standing", "formula"),
        ("1 - rebate[used]", "rebate[used] - 1", "cost", "formula"),
        ("cost[p in periods]", "cost[p in {P1, P2}]", "cost", "formula"),
        ("to 0.01 €", "to 0.1 €", "bill", "calculation"),
        ("add standing\n    add tax", "add tax\n    add standing", "bill", "calculation"),
        ("on end", "on start", "bill", "calculation"),
        ("P1, P2, P3\n", "P2, P1, P3\n", "periods", "members"),
        ('south ("Sur")', "south", "zones", "spellings"),
        ('amounts "surplus"', 'rates "surplus"', "spare", "declaration"),
        ('"surplus"', '"surplus"\n    also in curve', "spare", "declaration"),
        ("at least 0", "at least 1 kWh", "energy", "declaration"),
        ("= 21 %", '= 21 %\n    unverified "Not seen."', "rate", "doubts"),
        ("= 21 %", '= 21 %\n    secondary "A newspaper."', "rate", "doubts"),
        ('€/kWh "Price"', "€/MWh", "price", "unit"),
        ("= 21 %", "= 21 %\n  override rate = 10 %\n    when zone = south", "rate", "exceptions"),
    ],
)
def test_what_can_alter_a_result_is_a_change(old, new, name, aspect):
    (change,) = changes([norm(BASE)], [norm(edited(old, new))])
    assert (change.name, change.kind, change.by) == (name, "changed", "base")
    assert [rewording.aspect for rewording in change.rewordings] == [aspect]


def test_a_default_is_a_value():
    (change,) = changes([norm(BASE)], [norm(edited("default north", "default south"))])
    assert [(change.name, cell.before.value, cell.after.value) for cell in change.cells] == [("zone", "north", "south")]


def test_a_cell_has_its_difference_its_cause_and_its_readers():
    order = later("article 4\n  override base.price[P2]: €/MWh = 150 €/MWh\n", applies_until="2025-03-31")
    (change,) = changes([norm(BASE)], [norm(BASE), order])
    assert change[:8] == ("base", "2", "price", "changed", "parameter", "order", "4", "override")
    assert (change.first, change.last) == (date(2025, 1, 1), date(2025, 3, 31))
    (cell,) = change.cells
    assert (cell.index, cell.after.unit, cell.difference, cell.percent) == (("P2",), "EUR/kWh", Decimal("-0.05"), -25)
    assert (change.rules, change.calculations) == (("base:cost", "base:tax"), ("bill",))


def test_a_moved_threshold_changes_only_the_band_between():
    (change,) = changes([norm(BASE)], [norm(BASE.replace(" 100 |", " 120 |"))])
    assert [(cell.index, cell.before.value, cell.after.value) for cell in change.cells] == [
        (("100 kWh < x ≤ 120 kWh",), 0, 5)
    ]


def test_a_wording_that_starts_later_differs_on_the_days_between():
    body = "article 1\n  replace base.rate = 10 %\n"
    (change,) = changes([norm(BASE), later(body)], [norm(BASE), later(body, applies_from="2025-02-01")])
    assert (change.by, change.first, change.last) == ("order", date(2025, 1, 1), date(2025, 1, 31))


def test_an_edit_to_a_wording_that_was_replaced_outright_still_counts():
    first = "article 1\n  replace base.rate = 10 %\n"
    second = later("article 1\n  replace base.rate of order = 5 %\n", "second", published="2025-06-01")
    (change,) = changes(*([norm(BASE), later(body), second] for body in (first, first.replace("10", "11"))))
    assert (change.by, change.known_on, change.cells[0].difference) == ("order", date(2025, 5, 31), 1)


def test_the_order_of_exceptions_counts():
    def exceptions(first_over, second_over):
        return [
            norm(BASE),
            later(f"article 1\n  override base.rate{first_over} = 5 %\n    when zone = south\n", "a"),
            later(f"article 1\n  override base.rate{second_over} = 7 %\n    when base.used > 1 kWh\n", "b"),
        ]

    (change,) = changes(exceptions(" of b", ""), exceptions("", " of a"))
    assert str(change.rewordings[0].before).startswith("when zone = south: rate = 5 % (prevails over b, art. 1)")
    assert str(change.rewordings[0].after).startswith("when base.used > 1 kWh: rate = 7 % (prevails over a, art. 1)")


def test_a_repeated_price_is_no_change_of_value_but_cuts_the_bill():
    plain, repeated = rules_of(norm(BASE)), rules_of(norm(BASE), later("article 1\n  replace base.fee = 0.125 €/day\n"))
    assert compare(Side(repeated, date(2024, 12, 31)), Side(repeated, date(2025, 1, 1))).changes == ()
    inputs = {"start": "2024-12-31", "end": "2025-01-01", "energy": dict.fromkeys(("P1", "P2", "P3"), "0 kWh")}
    diff = compare(Side(plain), Side(repeated), cases=[{"calculate": "bill", "inputs": inputs}])
    ((change,), (impact,)) = diff.changes, diff.impacts
    assert (change.by, change.cells, change.rewordings[0].aspect) == ("order", (), "stretch")
    # 0.25 in one stretch; 0.13 + 0.13 in two.
    assert [(share.causes[0].by, share.amount) for share in impact.shares] == [("order", Decimal("0.01"))]


def test_to_run_out_differs_from_being_repealed():
    base = norm(edited("= 21 %", "= 21 %\n    until 2024-12-31"))
    (change,) = changes([base], [base, later("article 1\n  repeal base.rate\n")])
    assert (change.by, change.rewordings[0].aspect) == ("order", "ending")


def test_the_manifest_and_a_day_of_publication_count():
    (units,) = changes([norm(BASE)], [norm(BASE)], manifest=MANIFEST.replace("1000 * kWh", "100 * kWh"))
    (zone,) = changes([norm(BASE)], [norm(BASE)], manifest=MANIFEST.replace("Europe/Madrid", "UTC"))
    body = "article 1\n  replace base.rate = 10 %\n"
    _, published = changes([norm(BASE), later(body)], [norm(BASE), later(body, published="2024-12-02")])
    assert [(one.norm, one.name) for one in (units, zone, published)] == [
        ("ruleset.yaml", "units"),
        ("ruleset.yaml", "time_zone"),
        ("order", "published"),
    ]


def test_a_name_whose_unit_and_indexes_change_is_priced_with_its_readers():
    yearly = edited("fee: €/day = 0.125 €/day", "fee[zones]: €/year\n    | north | south |\n    | 73 | 0 |")
    yearly = yearly.replace("fee × days", "fee[zone] × days / days_in_year")
    inputs = {"start": "2025-01-01", "end": "2025-01-08", "energy": dict.fromkeys(("P1", "P2", "P3"), "0 kWh")}
    sides = Side(rules_of(norm(BASE))), Side(rules_of(norm(yearly)))
    (share,) = compare(*sides, cases=[{"calculate": "bill", "inputs": inputs}]).impacts[0].shares
    # 1.00 and 0.21 of tax, against 1.60 and 0.34.
    assert ({cause.name for cause in share.causes}, share.amount) == ({"fee", "standing"}, Decimal("0.73"))


def test_a_case_may_give_an_input_that_only_the_draft_has():
    draft = later("article 1\n  input poor: yes/no\n  override base.rate = 0 %\n    when poor\n")
    inputs = {"start": "2025-01-01", "end": "2025-01-08", "poor": True}
    inputs["energy"] = dict.fromkeys(("P1", "P2", "P3"), "0 kWh")
    sides = Side(rules_of(norm(BASE))), Side(rules_of(norm(BASE), draft))
    diff = compare(*sides, cases=[{"calculate": "bill", "inputs": inputs}])
    assert {(change.name, change.kind) for change in diff.changes} == {("poor", "added"), ("rate", "changed")}
    assert [(share.causes[0].name, share.amount) for share in diff.impacts[0].shares] == [("rate", Decimal("-0.21"))]


WEIGHED = {
    program.Wording: """action by place days published reviewed_up_to targets notes span label unit variables fixed
        formula cells banded condition when stretch stretch_of on domains""",
    program.Definition: """key name kind indexes type label citation span wordings notes series at_least at_most
        reads_range has_extent""",
    program.Calculation: "name label setting rounding unit entries version",
    program.Entry: "action read while_in_force group loops",
    program.Manifest: "title language time_zone reviewed_up_to shared citation_links units",
    expressions.Loop: "step variables source top by condition",
}


@pytest.mark.parametrize("part", WEIGHED)
def test_the_comparison_knows_every_field_of_a_program(part):
    """A new field is invisible to `diff` until engine/vigente/diff compares it. Do that, and then list it here."""
    assert set(getattr(part, "_fields", None) or (field.name for field in fields(part))) == set(WEIGHED[part].split())
