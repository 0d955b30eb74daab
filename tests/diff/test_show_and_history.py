from datetime import date

import pytest

from helpers import norm, rules_of
from vigente import Side, VigenteError, compare

day = date.fromisoformat
LAW = """
article 1 "Prices"
  list periods = P1, P2
  parameter price[periods]: €/kWh
article 2
  rule doubled: €/kWh = 2 × price[P1]
article 3
  parameter fee: € = 1 €
article 10 from 2021-01-01
  prose "Reports."
"""
AMENDMENT = """
article 1 amends base article 2
  replace doubled = 3 × price[P1]
article 2 amends base article 3
  repeal fee
article 3 amends base article 4
  parameter bonus: € = 5 €
"""
TABLE = "article 1 until 2020-12-31\n  set base.price\n    | P1 | P2 |\n    | 0.2 | 0.1 |\n"
CUT = "article 1 until 2020-06-30\n  override base.price[P1] = 0.05 €/kWh\n"


@pytest.fixture(scope="module")
def rules():
    def dated(body, id, published, first):
        return norm(body, id, published=published, applies_from=first)

    return rules_of(
        dated(LAW, "base", "2019-12-01", "2020-01-01"),
        dated(TABLE, "order", "2019-12-20", "2020-01-01"),
        dated(AMENDMENT, "reform", "2020-02-01", "2020-03-01"),
        dated(CUT, "cut", "2020-05-30", "2020-06-01"),
        dated("article 1\n  prolong norm cut until 2020-07-31\n", "longer", "2020-06-29", "2020-06-30"),
        dated("article 1\n  repeal norm base\n", "ending", "2021-12-01", "2022-01-01"),
    )


def test_amendments_stand_in_their_place(rules):
    provisions = rules.show("base", on=day("2020-06-15")).provisions
    assert [(one.provision, one.status, one.by, str(one.since)) for one in provisions] == [
        ("1", "in-force", "base", "2020-01-01"),
        ("2", "in-force", "reform", "2020-03-01"),
        ("3", "repealed", "reform", "2020-03-01"),
        ("4", "in-force", "reform", "2020-03-01"),
        ("10", "not-yet-in-force", "base", "2021-01-01"),
    ]
    prices = {(one.by, figure.index, str(figure.value)) for one in provisions[0].statements for figure in one.figures}
    assert prices == {("cut", ("P1",), "0.05"), ("order", ("P2",), "0.1")}
    assert str(provisions[1].statements[0].text) == "doubled = 3 × price[P1]"


@pytest.mark.parametrize(
    ("name", "on", "known_on", "status", "words"),
    [
        ("base", "2019-11-30", None, "not-published", "not yet published on 2019-11-30"),
        ("base", "2020-06-01", day("2019-11-01"), "not-published", "not yet published on 2019-11-01"),
        ("base", "2019-12-31", None, "not-yet-in-force", "it applies from 2020-01-01"),
        ("base", "2022-01-01", None, "repealed", "repealed from 2022-01-01 by ending"),
        ("base", "2022-01-01", day("2021-11-30"), "in-force", "is in force on 2022-01-01"),
    ],
)
def test_a_norm_that_does_not_apply_says_why(rules, name, on, known_on, status, words):
    shown = rules.show(name, on=day(on), known_on=known_on)
    assert (shown.status, bool(shown.provisions)) == (status, status == "in-force")
    assert words in shown.to_text("en")


def test_a_price_over_time(rules):
    versions = rules.history("base", "price[p1]").versions
    assert [(str(one.first), one.by, [str(said.figures[0].value) for said in one.statements]) for one in versions] == [
        ("2020-01-01", "order", ["0.2"]),
        ("2020-06-01", "cut", ["0.05"]),
        ("2020-08-01", "order", ["0.2"]),
        ("2021-01-01", "order", []),
    ]
    assert len(rules.history("base", "price[P2]").versions) == 2


def test_the_versions_of_a_norm(rules):
    versions = rules.history("base", known_on=day("2020-03-01")).versions
    assert [(str(one.first), one.by, one.how) for one in versions] == [
        ("2020-01-01", "base", "declare"),
        ("2020-01-01", "order", "set"),
        ("2020-03-01", "reform", "replace"),
        ("2021-01-01", "base", "declare"),
        ("2021-01-01", "order", "expire"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (("2020-05-31", None), ("2020-06-01", None), ("cut", "override")),
        (("2020-05-31", None), ("2020-07-15", None), ("cut", "override")),
        (("2020-07-31", None), ("2020-08-01", None), ("longer", "expire")),
        (("2020-07-15", day("2020-06-01")), ("2020-07-15", None), ("longer", "prolong")),
        (("2020-12-31", None), ("2021-01-01", None), ("order", "expire")),
    ],
)
def test_the_cause_is_the_same_in_both_directions(rules, old, new, cause):
    sides = [Side(rules, day(on), known_on) for on, known_on in (old, new)]
    for pair in (sides, sides[::-1]):
        assert [(change.by, change.how) for change in compare(*pair).changes] == [cause]


def test_the_repeal_of_a_norm_removes_its_names(rules):
    diff = compare(Side(rules, day("2021-12-31")), Side(rules, day("2022-01-01")), norm="base")
    assert {(change.name, change.kind, change.by) for change in diff.changes} == {
        (name, "removed", "ending") for name in ("periods", "doubled", "bonus")
    }
    assert "repealed from 2022-01-01" in str(diff.notices[0])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(("bse",), "did you mean base?"), (("base", "prise"), "did you mean price?"), (("base", "price[P9]"), "P1, P2")],
)
def test_an_unknown_name_gets_a_suggestion(rules, arguments, words):
    with pytest.raises(VigenteError) as caught:
        rules.history(*arguments)
    assert words in str(caught.value)
