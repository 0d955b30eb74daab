"""Each calculation has a case in examples/, and each case gives the figures that it expects."""

from pathlib import Path

import pytest
import yaml

import vigente

CASES = sorted((Path(__file__).resolve().parent.parent / "examples").glob("*.yaml"))
# `expect` takes figures only. These calculations give none, so what each case's comment says is checked here.
FACTS = {
    "comercializador_referencia": {"cor_obligado": False, "cor_puede_serlo": True},
    "condiciones_pvpc": {"derecho_pvpc": False},
    "plazos_pvpc": {"fin_del_contrato": "2016-06-15", "limite_del_cambio": "2016-03-22"},
}


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def test_each_calculation_has_a_case(rules):
    assert set(rules.calculations) - {path.stem for path in CASES} == set()


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_a_case_gives_what_it_expects(rules, path):
    case = yaml.safe_load(path.read_text(encoding="utf-8"))
    assert path.stem.startswith(case["calculate"])
    assert case.get("expect") or path.stem in FACTS, "the case expects nothing"
    result = rules.run(path)
    assert result.differences == ()
    assert FACTS.get(path.stem, {}).items() <= {fact.name: fact.value for fact in result.facts}.items()
