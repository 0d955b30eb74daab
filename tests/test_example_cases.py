"""Each calculation has a case in examples/, and each case gives the figures that it expects."""

from pathlib import Path

import pytest
import yaml

import vigente

CASES = sorted((Path(__file__).resolve().parent.parent / "examples").glob("*.yaml"))


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def test_each_calculation_has_a_case(rules):
    assert set(rules.calculations) - {path.stem for path in CASES} == set()


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_case_gives_what_it_expects(rules, path):
    case = yaml.safe_load(path.read_text(encoding="utf-8"))
    assert path.stem.startswith(case["calculate"])
    assert case.get("expect"), "the case expects nothing"
    assert rules.run(path).differences == ()
