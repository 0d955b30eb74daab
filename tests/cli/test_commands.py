import csv
import json
import os
import subprocess
import sys
from collections import Counter
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

import jsonschema
import pytest

from helpers import norm
from vigente.base.resources import PACKAGE, data_folder
from vigente.cli import main

DEMO = Path(__file__).resolve().parents[2] / "examples" / "demo"
INVOICE = """\
calculate: factura_pvpc
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura_inicial: 2026-08-29
  lectura_final: 2026-09-28
  potencia_contratada: {P1: 4.6 kW, P2: 4.6 kW}
  consumo_periodo: {P1: 107.11 kWh, P2: 104.16 kWh, P3: 168.79 kWh}
  fecha_devengo: 2026-10-06
  coste_medio_energia: 0.139504 EUR/kWh
"""
# As a real invoice prints them (github.com/yuuues/hacs-curenergia, test fixtures).
PRINTED = "8.82 0.17 1.66 0.11 1.18 3.56 1.71 0.01 6.89 1.34 0.54 53.02 0.74 4.08 0.80 17.77"


@pytest.fixture
def call(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def invoice(tmp_path):
    path = tmp_path / "invoice.yaml"
    path.write_text(INVOICE, encoding="utf-8")
    return path


def test_the_invoice_of_2026_09_line_for_line(call, invoice):
    status, out, _ = call("run", invoice, "--format", "json")
    result = json.loads(out)
    assert (status, result["total"], result["unit"]) == (0, "102.40", "EUR")
    assert " ".join(line["amount"] for line in result["lines"]) == PRINTED
    assert {"norm": "circular-3-2020", "provision": "9.2"} in result["lines"][0]["sources"]
    jsonschema.validate(result, json.loads((data_folder("schemas") / "result.schema.json").read_text("utf-8")))


def test_the_text_reads_like_an_invoice_in_both_languages(call, invoice):
    spanish, english = call("run", invoice)[1], call("run", invoice, "--lang", "en")[1]
    assert "4,6 kW × 23,324952 €/(kW·año) × 30 días / 365" in spanish and "§ RD 216/2014, art. 8.1" in spanish
    assert "4.6 kW × 23.324952 €/(kW·year) × 30 days / 365" in english and "102.40 €" in english


def test_explain_goes_down_to_inputs_and_provisions(call, invoice):
    status, out, _ = call("explain", invoice, "peaje_energia[P1]", "--lang", "en")
    assert status == 0
    assert (
        "= 107.11 kWh × 0.033261 €/kWh" in out and "consumo_periodo[P1] = 107.11 kWh" in out and "from the case" in out
    )
    assert call("explain", invoice)[1].rstrip().endswith("= 102.40 EUR")
    assert "did you mean iva?" in call("explain", invoice, "ivaa")[2]


def test_exit_statuses(call, invoice, tmp_path):
    invoice.write_text(INVOICE + "expect:\n  iva: 17.78 EUR\n", encoding="utf-8")
    status, out, _ = call("run", invoice, "--lang", "en")
    assert status == 1 and "iva: expected 17.78 €, the law gives 17.77 €" in out
    status, out, err = call("run", tmp_path / "absent.yaml")
    assert (status, out) == (2, "") and "absent.yaml" in err
    draft = tmp_path / "draft.norm"
    draft.write_text(norm("article 1\n  rule a: kW = 1 kWh\n", "draft", uses="{}"), encoding="utf-8")
    status, _, err = call("check", "--with", draft, "--lang", "es")
    assert status == 1 and "se esperaba kW, pero hay kWh" in err


def test_the_version_prints_whether_or_not_it_is_installed(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out.startswith("vigente ")


def test_the_built_in_rules_have_no_problems(call):
    assert call("check") == (0, "No problems found.\n", "")


def test_the_examples_of_the_built_in_rules_pass(call):
    status, out, err = call("test")
    assert (status, err) == (0, "")
    assert int(out.split()[0]) > 100


def test_the_demo_against_a_separate_calculation(call):
    def column(name):
        with (DEMO / name).open(encoding="utf-8") as file:
            return {datetime.fromisoformat(start): Decimal(value) for start, value in list(csv.reader(file))[1:]}

    def period(hour):
        if hour.weekday() > 4 or hour.day in (1, 6) or hour.hour < 8:
            return 2
        return 0 if 10 <= hour.hour < 14 or 18 <= hour.hour < 22 else 1

    def cents(amount):
        return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)

    energy, prices, by_period = column("consumo.csv"), column("precios.csv"), Counter()
    for hour, kwh in energy.items():
        by_period[period(hour)] += kwh
    per_kwh = ("0.033261", "0.016409", "0.000077", "0.064292", "0.012858", "0.003215")
    access = [by_period[position % 3] * Decimal(price) for position, price in enumerate(per_kwh)]
    cost = sum(kwh * prices[hour] / 1000 for hour, kwh in energy.items()) - sum(access)
    yearly = [Decimal("4.6") * Decimal(price) for price in ("23.324952", "0.443770", "4.379461", "0.281653", "3.113")]
    base = sum(map(cents, [*access, cost, *(amount * 31 / 365 for amount in [*yearly, Decimal("6.979247")])]))
    taxed = base + cents(base * Decimal("0.0511269632")) + cents(Decimal("0.81") * 12 * 31 / 365)
    result = json.loads(call("run", DEMO / "factura.yaml", "--format", "json")[1])
    assert Decimal(result["total"]) == taxed + cents(taxed * Decimal("0.21"))


@pytest.mark.skipif(os.name == "nt", reason="the launcher is a shell script")
def test_the_acceptance_cases(shared, tmp_path):
    launcher = tmp_path / "vigente"
    launcher.write_text(f'#!/bin/sh\nexec "{sys.executable}" -m vigente "$@"\n', encoding="utf-8")
    launcher.chmod(0o755)
    environment = os.environ | {"VIGENTE": str(launcher), "PYTHONPATH": str(PACKAGE.parent)}
    run = subprocess.run([sys.executable, shared / "accept"], env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
