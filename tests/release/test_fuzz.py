"""Any rule file and any case gives a result or a diagnostic. VIGENTE_FUZZ sets the number of tries."""

import os
import re
from contextlib import suppress
from functools import cache

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from helpers import MANIFEST, norm, rules_of, texts_of
from vigente import RuleSet, VigenteError, render_problems
from vigente.base.spelling import source_of
from vigente.checking.driver import check_rules
from vigente.core.checked import RuleTexts

fuzzing = settings(
    max_examples=int(os.environ.get("VIGENTE_FUZZ", "300")),
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
BASE = norm(
    """
    article 1 "Facts"
      list periods = P1 ("Peak"), P2
      input first: date
      input last: date
      input power[periods]: kW "Power"
        at least 0
      input term: month
        default 12 month
      input flag: yes/no
        default no
      input curve: kWh
        series of amounts "consumption"
      parameter price[periods]: €/(kW·year)
      table hours_of[periods]: times of day
        | P1      | P2                |
        | 8 h-20 h | 0 h-8 h; 20 h-24 h |
      table extra[D: month]: %
        | Band  | Extra |
        | D ≤ 3 | 135   |
        | D > 3 | 0     |
      rule energy[p in periods]: kWh = sum(curve for each hour among top 30 by curve if clock in hours_of[p])
      requirement small "Too much" = all(power[p] ≤ 10 kW for p in power)
      notice odd "Odd" = flag and not given(term)
    article 2 from 2020-01-01
      line fixed[p in periods]: € "Fixed"
        for each stretch
        when power[p] > 0
        = power[p] × price[p] × days / days_in_year × (1 + extra[term])
      line tax: €
        on last + 1 day
        = if flag then 0 else max(subtotal × 21 %, sqrt(energy[P1]²) × 1 €/MWh)
      calculation bill "Bill"
        on last
        period from first to last
        round lines to 0.01 €
        check small
        check odd
        group "All"
        add fixed
        add tax while in force
        show energy[p] for p in periods
      example "One"
        on 2025-01-01
        given term = 2 month
        expect round(extra[term] on 2025-02-01, 1 %) = 135 %
    """
)
ORDER = norm(
    """
    annex I until 2025-01-01
      set base.price: €/kW/year
        secondary "A copy"
        | Period | Price  |
        | Peak   | 1,000.5 |
        | P2     | 2      |
    final provision 1 from 2025-01-02 amends base article 2
      set price[p] = 3 €/kW/year
      override price[P2]
        when flag
        = unknown "lost"
      replace small = yes
      extend periods with P3
        from 2026-01-01
      prolong price of order "annex I" until 2025-01-01
    """,
    "order",
    published="2019-12-01",
    applies_from="2020-01-01",
)
CASE = """\
calculate: bill
date: 2025-01-01
inputs:
  first: 2025-01-01
  last: 02/01/2025
  power: [{from: 2024-12-31, value: {P1: 4,6 kW, P2: 0}}, {from: 2025-01-02, value: &both {P1: 1 kW, P2: 1e0 kW}}]
  term: 2 month
  flag: false
  curve: {start: 2025-01-01T00:00+01:00, minutes: 60, unit: kWh, values: [1, 0.5], repeat: 24}
expect:
  fixed[P1]: 1 EUR
  energy[P1]: 3
tolerance: 0.01 EUR
dates: day-first
"""
ODD = [
    "",
    "\n",
    "\n  ",
    "\t",
    '"',
    "(",
    "[",
    "|",
    "{",
    "#",
    "-",
    "0",
    "²",
    "9999-12-31",
    "0001-01-01",
    "*both",
    "٣",
    "\0",
]


def pieces(text):
    return re.findall(r'"[^"\n]*"|\d{4}-\d\d-\d\d|\w+|\s+|.', text)


@st.composite
def mangled(draw, text):
    """A sound text with a few of its words or lines swapped, dropped or repeated."""
    parts = pieces(text) if draw(st.integers(0, 3)) else text.splitlines(keepends=True)
    others = st.sampled_from(parts) | st.sampled_from(sorted(set(parts))) | st.sampled_from(ODD) | st.text(max_size=3)
    for _ in range(draw(st.integers(1, 3))):
        position = draw(st.sampled_from([at for at, part in enumerate(parts) if part.strip()]))
        parts[position : position + draw(st.sampled_from([1, 1, 1, 0, 3]))] = [draw(others)]
    return "".join(parts)


@cache
def sound_rules():
    return rules_of(BASE, ORDER)


def use(rules, path):
    try:
        result = rules.run(path)
        assert result.to_text("es") and result.to_json("en")
        assert all(explanation.to_text() for explanation in result.explain())
    except VigenteError as error:
        assert error.problems and render_problems(error.problems, "es")


def check_and_use(texts, folder):
    checked = check_rules(texts)
    assert bool(render_problems(checked.problems)) == bool(checked.problems)
    if not checked.blocking:
        (folder / "sound.yaml").write_text(CASE, encoding="utf-8")
        rules = RuleSet(texts, checked)
        use(rules, folder / "sound.yaml")
        for id in checked.program.norms:
            with suppress(VigenteError):
                rules.show(id).to_text()
                rules.history(id).to_text()


def test_the_texts_that_are_mangled_are_sound(tmp_path):
    (tmp_path / "case.yaml").write_text(CASE, encoding="utf-8")
    assert [line.name for line in sound_rules().run(tmp_path / "case.yaml").lines] == ["fixed"] * 3 + ["tax"]


@fuzzing
@given(st.tuples(mangled(BASE), st.just(ORDER)) | st.tuples(st.just(BASE), mangled(ORDER)))
def test_rule_files(tmp_path, norms):
    check_and_use(texts_of(*norms), tmp_path)


@fuzzing
@given(mangled(MANIFEST))
def test_manifests(tmp_path, manifest):
    check_and_use(texts_of(BASE, ORDER, manifest=manifest), tmp_path)


@fuzzing
@given(st.binary(max_size=200))
def test_any_bytes_as_a_rule_file(tmp_path, content):
    sources = (source_of("a.norm", content), source_of("b.norm", norm("").encode() + content))
    check_and_use(RuleTexts(source_of("ruleset.yaml", MANIFEST), sources), tmp_path)


@fuzzing
@given(mangled(CASE).map(str.encode) | st.binary(max_size=200))
def test_cases(tmp_path, content):
    (tmp_path / "case.yaml").write_bytes(content)
    use(sound_rules(), tmp_path / "case.yaml")
