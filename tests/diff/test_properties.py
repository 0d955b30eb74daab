"""Laws that hold for any two sides, over generated rule sets."""

from datetime import date
from functools import cache

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from helpers import norm, rules_of
from vigente import RuleError, Side, VigenteError, compare

BASE = """
article 1
  list periods = {members}
  input energy[periods]: kWh
  input small: yes/no
    default {default}
  input start: date
  input end: date
  table price[periods]: €/kWh
    | P1    | P2      |
    | 0.105 | {price} |
  parameter rate: % = 21 %
  line cost[p in periods]: €
    {stretch}
    = {formula}
  line first: € = price[member(periods, 1)] × 1 kWh
  line tax: € = subtotal × rate
  calculation bill
    on end
    period from start to end
    round lines to {step} €
    add cost
    add {last_two}
"""
KNOBS = {
    "members": ["P1, P2", "P2, P1"],
    "default": ["no", "yes"],
    "price": ["0.205", "205 €/MWh", "0.215"],
    "stretch": ["for each stretch", ""],
    "formula": ["energy[p] × price[p] × days / 1 day", "days / 1 day × price[p] × energy[p]", "energy[p] × price[P1]"],
    "step": ["0.01", "0.1"],
    "last_two": ["first\n    add tax", "tax\n    add first"],
}
STATEMENTS = [
    "override base.price[P1] = 0.105 €/kWh",
    "override base.price[P2] = 0.3 €/kWh",
    "override base.price[p] = 0.05 €/kWh\n    when small and p = P1",
    "replace base.price\n    | P1 | P2 |\n    | 0.105 | 0.205 |",
    "replace base.rate = 10 %",
    "override base.rate = 4 %\n    when small",
    'override base.rate = 21 %\n    unverified "Not seen."',
    "repeal base.rate",
]
DAYS = [date(2025, 1, day) for day in (1, 2, 3, 4, 5)]
days = st.sampled_from(DAYS)
orders = st.tuples(st.sampled_from(STATEMENTS), days, days, st.none() | days)
knobs = st.tuples(*(st.sampled_from(options) for options in KNOBS.values()))
plans = st.tuples(knobs, st.lists(orders, max_size=2).map(tuple))
CASES = [
    {"calculate": "bill", "inputs": {"start": DAYS[0], "end": end, "energy": {"P1": "1 kWh", "P2": "3 kWh"}, **small}}
    for end in DAYS[::2]
    for small in ({}, {"small": True})
]
quick = settings(max_examples=60, deadline=None, database=None)


@cache
def build(plan):
    texts = [norm(BASE.format(**dict(zip(KNOBS, plan[0], strict=True))))]
    for number, (statement, published, first, last) in enumerate(plan[1]):
        until = {"applies_until": max(first, last)} if last else {}
        body = f"article 1\n  {statement}\n"
        texts.append(norm(body, f"order-{number}", published=published, applies_from=first, **until))
    try:
        return rules_of(*texts)
    except RuleError:
        return None


@st.composite
def neighbours(draw):
    """Two rule sets that differ in one knob, or in their last order."""
    chosen, written = draw(plans)
    if draw(st.booleans()):
        position = draw(st.integers(0, len(chosen) - 1))
        other = (*chosen[:position], draw(knobs)[position], *chosen[position + 1 :]), written
    else:
        other = chosen, (*written[: draw(st.integers(0, 2))][:1], draw(orders))
    pair = build((chosen, written)), build(other)
    assume(all(pair))
    return pair


@st.composite
def sides(draw):
    on = days if draw(st.booleans()) else st.none()
    return [Side(rules, draw(on), draw(st.none() | days)) for rules in draw(neighbours())]


def outcome(rules, case, options):
    try:
        return sorted(
            (line.name, line.index, line.first, line.last, line.amount) for line in rules.run(case, **options).lines
        )
    except VigenteError:
        return None


@quick
@given(plans, st.none() | days, st.none() | days)
def test_a_diff_with_itself_is_empty(plan, on, known_on):
    assume(build(plan))
    assert compare(Side(build(plan), on, known_on), Side(build.__wrapped__(plan), on, known_on)).changes == ()


def differences(diff, inverted):
    """Each cell and each rewording, on each day."""
    found = set()
    for change in diff.changes:
        kind = {"added": "removed", "removed": "added"}.get(change.kind, "changed") if inverted else change.kind
        parts = [(cell.index, cell.before, cell.after) for cell in change.cells]
        parts += [((one.aspect, frozenset(one.indexes)), one.before, one.after) for one in change.rewordings]
        on = [day for day in DAYS if (change.first or date.min) <= day <= (change.last or date.max)]
        found |= {
            (change.name, kind, day, what, *((new, old) if inverted else (old, new)))
            for what, old, new in parts
            for day in on
        }
    return found


@quick
@given(sides())
def test_swapping_the_sides_inverts_it(pair):
    assert differences(compare(*pair), False) == differences(compare(*pair[::-1]), True)


@quick
@given(neighbours(), st.fixed_dictionaries({"assume_unchanged": st.booleans(), "known_on": st.none() | days}))
def test_a_change_that_alters_any_result_is_never_an_empty_diff(pair, options):
    altered = any(outcome(pair[0], case, options) != outcome(pair[1], case, options) for case in CASES)
    assert compare(*map(Side, pair)).changes or not altered


@quick
@given(sides(), st.sampled_from(CASES))
def test_the_parts_of_an_impact_add_up_and_each_has_a_cause(pair, case):
    try:
        (impact,) = compare(*pair, cases=[case], accept_unverified=True).impacts
    except VigenteError:
        assume(False)
    whole = impact.after.total - impact.before.total
    assert impact.difference == whole == sum(line.difference for line in impact.lines)
    assert sum(share.amount for share in impact.shares) == whole
    assert all(share.causes and share.amount == sum(dict(share.lines).values()) for share in impact.shares)
