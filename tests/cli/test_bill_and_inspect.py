import json
from datetime import timedelta
from fractions import Fraction

import pytest

from readers.made_up import CUPS, LONG_DAY, cnmc, indicator, slots
from vigente.cli import main

ROWS = slots(LONG_DAY - timedelta(2), 4)


@pytest.fixture
def vigente(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "meter.csv").write_text(cnmc(ROWS[5:]), encoding="utf-8")
    (tmp_path / "prices.csv").write_text(indicator([(*row[:3], 200_000) for row in ROWS]), encoding="utf-8")
    return lambda *words: (main([str(word) for word in words]), *capsys.readouterr())


BILL = ("bill", "--meter", "meter.csv", "--prices", "prices.csv")


def test_inspect_gives_the_total_and_every_gap(vigente, tmp_path):
    rows = [*ROWS[:3], *ROWS[5:30], *ROWS[31:]]
    (tmp_path / "gaps.csv").write_text(cnmc(rows).replace("0,137;R", "0,137;E"))
    (found,) = json.loads(vigente("inspect", "gaps.csv", "--format", "json")[1])["series"]
    assert Fraction(found["total"]) == Fraction(sum(row[3] for row in rows), 1000)
    assert (found["layouts"], found["unit"], found["count"], found["estimated"]) == (["CNMC curve"], "kWh", 94, 1)
    text = vigente("inspect", "gaps.csv")[1]
    assert "from 2025-10-24 03:00+02:00 to 2025-10-24 05:00+02:00" in text
    assert "from 2025-10-25 06:00+02:00 to 2025-10-25 07:00+02:00" in text
    assert "energía consumida" in vigente("inspect", "gaps.csv", "--lang", "es")[1]


def test_a_bill_covers_the_whole_days_and_says_what_it_assumed(vigente):
    status, out, err = vigente(*BILL, "--power", "4,6", "--format", "json")
    assert status == 0
    assert "billing 2025-10-25 to 2025-10-27: tariff 2.0TD, zone peninsula, prices as pvpc_horario" in err
    energy = [line for line in json.loads(out)["lines"] if line["name"].endswith("_energia")]
    # At 200 EUR/MWh with tolls, the energy lines add up to that price, less what rounding each one loses.
    expected = Fraction(sum(row[3] for row in ROWS[24:]), 1000) * Fraction("0.2")
    assert abs(sum(Fraction(line["amount"]) for line in energy) - expected) <= Fraction(len(energy), 200)


def test_the_printed_case_gives_the_same_bill(vigente, tmp_path):
    flags = ("--power", "3.450 W", "--power", "5,750", "--to", "2025-10-26", "--input", "alquiler_contador=0 EUR/month")
    case = vigente(*BILL, *flags, "--print-case")[1]
    assert "{P1: 3.45 kW, P2: 5.75 kW}" in case
    (tmp_path / "case.yaml").write_text(case, encoding="utf-8")
    assert vigente("run", "case.yaml")[:2] == (0, vigente(*BILL, *flags)[1])


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--power", "mucha"), "is not a power"),
        (("--power", "4", "--from", "2025-10-24"), "from 2025-10-24 00:00 to 2025-10-24 05:00"),
        (("--power", "4", "--from", "2025-11-01"), "no whole day has both"),
        (("--power", "4", "--zone", "Ceuta"), "not for ceuta"),
        (("--power", "4", "--meter", "prices.csv"), "give it as pvpc_horario"),
        (("--power", "4", "--meter-option", "cups=X"), f"an option is written --meter-option cups={CUPS}"),
        (("--power", "4", "--input", "maximetro={file: meter.csv}"), "needs maximum demand readings"),
        (("--power", "4", "--input", "consumo_periodo={file: meter.csv}"), "takes figures for the billed days"),
    ],
)
def test_refusals(vigente, flags, words):
    status, out, err = vigente(*BILL, *flags)
    assert (status, out) == (2, "") and words in err


def test_real_files_give_the_bill_of_their_acceptance_case(vigente, shared):
    meter = next((shared / "data" / "meter-edistribucion").glob("*.zip"))
    prices = shared / "data" / "esios-detalle-xls" / "2022-10"
    result = json.loads(vigente("bill", "--meter", meter, "--prices", prices, "--power", "4,6", "--format", "json")[1])
    assert result["total"] == "65.45"


def test_estimated_readings_are_marked_on_the_bill(vigente, tmp_path):
    (tmp_path / "meter.csv").write_text(cnmc(ROWS).replace("0,137;R", "0,137;E"))
    warnings = json.loads(vigente(*BILL, "--power", "4,6", "--format", "json")[1])["warnings"]
    assert any("estimated" in warning["code"] for warning in warnings)
