import os
import subprocess
import sys
from pathlib import Path

from helpers import MANIFEST, norm

ROOT = Path(__file__).resolve().parent.parent
RULES = """
article 1
  list sizes = small, large
  input power: kW
  table price[sizes]: €/kW
    | small | 2.5 |
    | large | 4   |
  rule size: sizes = if power ≤ 15 kW then small else large
  rule fee: € = power × price[size] + 1 €
"""
WEAK = """
  example "well inside"
    on 2025-06-01
    given power = 10 kW
    expect fee = 26 €
"""
STRONG = """
  example "at the threshold, on the first day"
    on 2025-01-01
    given power = 15 kW
    expect fee = 38.5 €
  example "past it"
    on 2025-01-01
    given power = 15.5 kW
    expect fee = 63 €
  example "the day before"
    on 2024-12-31
    expect not given(price[small])
"""


def mutate(folder, body, *arguments):
    (folder / "ruleset.yaml").write_text(MANIFEST, encoding="utf-8")
    (folder / "base.norm").write_text(norm(body, applies_from="2025-01-01"), encoding="utf-8")
    command = [sys.executable, str(ROOT / "scripts" / "mutate.py"), "--rules", ".", *arguments]
    environment = os.environ | {"PYTHONPATH": str(ROOT / "engine"), "PYTHONIOENCODING": "utf-8"}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", check=False)


def test_what_a_weak_example_misses_is_listed_with_its_place(tmp_path):
    survivors, score = mutate(tmp_path, RULES + WEAK).stdout.split("\n\n")
    places = [line.split(":")[1] for line in survivors.splitlines()]
    assert places == ["5", "5", "11", "14", "14"]
    assert "base.norm:14:25: ≤ to <: power ≤ 15 kW (1 examples pass)" in survivors
    assert "(no example reads it)" in survivors
    # Two days, two cells, the comparison and its threshold; and the sum, its figure and its result.
    assert score.splitlines()[-1].split() == ["all", "9", "0", "4", "5", "44.4%"]


def test_examples_at_the_edges_leave_no_survivor(tmp_path):
    assert mutate(tmp_path, RULES + STRONG).stdout.split()[-6:] == ["all", "9", "0", "9", "0", "100.0%"]


def test_a_day_that_overlaps_another_wording_is_noticed_by_the_checker(tmp_path):
    body = "article 1\n  parameter x: €\n  set x = 1 €\n    until 2025-06-30\n  set x = 2 €\n    from 2025-07-01\n"
    rows = [line.split() for line in mutate(tmp_path, body).stdout.splitlines()]
    assert ["days", "6", "2", "0", "4", "33.3%"] in rows


def test_other_files_are_left_alone(tmp_path):
    assert "nothing to mutate" in mutate(tmp_path, RULES + WEAK, "other.norm").stderr


def test_an_example_that_already_fails_stops_the_run(tmp_path):
    assert "fails with no mistake made" in mutate(tmp_path, RULES + WEAK.replace("26", "27")).stderr
