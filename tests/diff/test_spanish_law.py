"""The built-in rules. Each expected amount is worked out beside it from the published prices."""

from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest

import vigente
from vigente import Side, VigenteError, compare

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "comparing"
day = date.fromisoformat


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def overnight(rules, on, norm, known_on=None, **options):
    return compare(Side(rules, day(on) - timedelta(1), known_on), Side(rules, day(on), known_on), norm=norm, **options)


def shares(impact):
    return {(share.causes[0].name, share.causes[0].by): str(share.amount) for share in impact.shares}


def test_rd_148_2021_changes_rd_216_2014_when_it_applies_not_when_it_is_published(rules):
    found = {
        (change.provision, change.name, change.kind)
        for change in overnight(rules, "2021-06-01", "rd-216-2014").changes
        if (change.norm, change.by) == ("rd-216-2014", "rd-148-2021")
    }
    assert found >= {
        ("3.1", "cor_obligado", "changed"),
        ("4", "", "changed"),
        ("7.2", "TPU", "removed"),
        ("7.2", "TPUC", "added"),
        ("12", "OC", "changed"),
    }
    march = compare(Side(rules, day("2021-03-17")), Side(rules, day("2021-03-20")), norm="rd-216-2014")
    assert march.changes == ()


def test_an_amending_norm_lists_what_it_does(rules):
    changes = overnight(rules, "2025-04-01", "circular-1-2025").changes
    assert ("circular-3-2020", "FEP") in {(change.norm, change.name) for change in changes}


@pytest.mark.parametrize(("on", "name"), [("2025-02-06", "DT"), ("2025-04-01", "FEP")])
def test_circular_3_2020_changes_twice_but_not_as_known_before(rules, on, name):
    changes = overnight(rules, on, "circular-3-2020").changes
    assert (name, "circular-1-2025") in {(change.name, change.by) for change in changes}
    assert overnight(rules, on, "circular-3-2020", day("2025-02-04")).changes == ()


def test_excess_power_under_both_wordings(rules):
    (impact,) = overnight(rules, "2025-04-01", "circular-3-2020", cases=[EXAMPLES / "taller-2025.yaml"]).impacts
    # 5 kW and 2 kW over, for 31 days: 2 × 0.110506 €/kW·day for both, then 0.089294 and 0.028322.
    assert [(line.index, str(line.before), str(line.after)) for line in impact.lines if line.difference] == [
        (("P2",), "34.26", "13.84"),
        (("P3",), "13.70", "1.76"),
    ]
    assert shares(impact) == {("FEP", "circular-1-2025"): "-32.36"}


def test_the_charges_cut_cell_by_cell_and_for_a_household(rules):
    diff = overnight(rules, "2021-09-16", "rd-148-2021", cases=[EXAMPLES / "hogar-2021.yaml"])
    assert {change.by for change in diff.changes} == {"rdl-17-2021"}
    cells = {(change.name, *cell.index): cell for change in diff.changes for cell in change.cells}
    peak = cells["Te", "1", "P1"]
    figures = peak.before.value, peak.after.value, peak.difference, peak.percent
    assert figures == tuple(map(Decimal, ("0.105740", "0.004133", "-0.101607", "-96.09")))
    # Five segments of six periods, the household's three, and two of vehicle charging.
    assert sum(key[0] == "Te" for key in cells) == 45
    # Energy: 10.57 + 1.69 + 0.63 becomes 0.41 + 0.07 + 0.02. Power, 4.6 kW for 30/365: 2.72 + 0.18, then 0.11 + 0.01.
    assert shares(diff.impacts[0]) == {("Te", "rdl-17-2021"): "-12.39", ("Tp", "rdl-17-2021"): "-2.78"}


def test_a_bill_as_it_was_against_the_law_of_another_date(rules):
    case = EXAMPLES / "hogar-2021.yaml"
    (impact,) = compare(Side(rules), Side(rules, day("2026-06-01")), cases=[case]).impacts
    assert impact.before.total == rules.run(case).total
    # 100 × 0.064292, 80 × 0.012858 and 120 × 0.003215.
    assert impact.after.amount("cargo_energia") == Decimal("7.85")
    assert all(share.causes for share in impact.shares)


def test_the_regularisation_of_a_bill_of_2015(rules):
    sides = Side(rules, known_on=day("2015-04-15")), Side(rules, known_on=day("2017-01-15"))
    (impact,) = compare(*sides, cases=[EXAMPLES / "hogar-2015.yaml"]).impacts
    lines = {line.name: (line.before, line.after) for line in impact.lines}
    # 4.6 kW for 31/365 at 4 and at 3.113; 300 kWh at 0.002246. Taxes add 0.02 and 0.07.
    assert lines["margen_comercializacion"] == (Decimal("1.56"), Decimal("1.22"))
    assert lines["margen_comercializacion_variable"] == (None, Decimal("0.67"))
    assert impact.difference == sum(share.amount for share in impact.shares) == Decimal("0.42")
    assert {cause.by for share in impact.shares for cause in share.causes} == {"orden-etu-1948-2016"}


def test_a_draft_for_2027_against_the_prices_of_2026(rules):
    sides = (
        Side(rules, day("2026-12-20")),
        Side(vigente.load(overlays=[EXAMPLES / "orden-2027.norm"]), day("2027-01-01")),
    )
    diff = compare(*sides, norm="borrador-2027", cases=[EXAMPLES / "hogar-2021.yaml"], assume_unchanged=True)
    # It repeats the power prices and that of P3.
    (change,) = diff.changes
    assert [(cell.index, str(cell.difference)) for cell in change.cells] == [
        (("1", "P1"), "0.005708"),
        (("1", "P2"), "0.001142"),
    ]
    # 7.00 - 6.43 and 1.12 - 1.03.
    assert shares(diff.impacts[0]) == {("Te", "borrador-2027"): "0.66"}


def test_a_case_that_one_side_refuses_names_the_side(rules):
    with pytest.raises(VigenteError, match="cannot be computed under this side: the law on 2021-05-31"):
        overnight(rules, "2021-06-01", None, cases=[EXAMPLES / "hogar-2021.yaml"])


@pytest.mark.parametrize(
    ("on", "known_on", "by", "since"),
    [
        ("2014-06-01", None, "rd-216-2014", "2014-04-01"),
        ("2017-06-01", None, "rd-469-2016", "2017-01-01"),
        ("2021-06-01", None, "rd-148-2021", "2021-06-01"),
        ("2021-06-01", day("2017-06-01"), "rd-469-2016", "2017-01-01"),
    ],
)
def test_each_provision_is_marked_with_the_norm_that_worded_it(rules, on, known_on, by, since):
    norm = rules.show("rd-216-2014", on=day(on), known_on=known_on)
    (other_costs,) = (provision for provision in norm.provisions if provision.provision == "12")
    assert (other_costs.by, other_costs.since) == (by, day(since))


def test_the_margin_of_4_euros_was_replaced_from_its_first_day(rules):
    def values(revisions):
        return [str(one.figures[0].value) for revision in revisions for one in revision.statements]

    now, then = (rules.history("rd-216-2014", "MCF", known_on=known_on) for known_on in (None, day("2015-06-01")))
    assert (values(now.versions), values(now.superseded)) == (["3.113"], ["4"])
    assert (values(then.versions), values(then.superseded)) == (["4"], [])


def test_the_history_of_a_norm_has_both_days_of_one_amendment(rules):
    versions = [version for version in rules.history("circular-3-2020").versions if version.by == "circular-1-2025"]
    assert {version.published for version in versions} == {day("2025-02-05")}
    assert {version.first for version in versions} >= {day("2025-02-06"), day("2025-04-01")}
