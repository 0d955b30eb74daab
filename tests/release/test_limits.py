"""Past a limit the refusal names it, within a cap on memory and on processor time."""

import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from helpers import MANIFEST, norm
from vigente.base import limits
from vigente.base.resources import PACKAGE

resource = pytest.importorskip("resource", reason="this system cannot cap a process")
MEMORY_BYTES, CPU_SECONDS = 2 * 2**30, 60
BILL = """
  input size: kW
    default 1 kW
  input curve: kWh
    series of amounts "consumption"
  calculation c
    show x
"""
CASE = "calculate: c\n"
ALIASES = "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))
CHAIN = "".join(f"rule r{n}: number = r{n + 1}\n  " for n in range(300))
MEMBERS = ", ".join(f"m{n}" for n in range(300))
ROWS = "".join(f"    | m{n} {'| 1 ' * 300}|\n" for n in range(300))


def formula(text):
    return f"rule x: number = {text}"


BEYOND = {
    "TEXT_FILE_BYTES": (formula(1), CASE + "#" * 5_000_000),
    "NESTING": (formula(1), CASE + "inputs: " + "[" * 100_000),
    "YAML_NODES": (formula(1), CASE + "a0: &a0 x\n" + ALIASES),
    "DIGITS": (formula(1), CASE + f"inputs: {{size: {'9' * 100_000} kW}}"),
    "EXPONENT": (formula(1), CASE + "inputs: {size: 1e999999999 kW}"),
    "FORMULA_DEPTH": (formula("(" * 20_000 + "1" + ")" * 20_000), CASE),
    "RULE_DEPTH": (CHAIN + "rule r300: number = 1\n  " + formula("r0"), CASE),
    "RESULT_BITS": (formula("(((9^40)^40)^40)^40"), CASE),
    "SHOWN_BITS": (formula("((9^40)^40)^4"), CASE),
    "TABLE_CELLS": (f"list l = {MEMBERS}\n  table t[a in l, b in l]: number\n{ROWS}  " + formula(1), CASE),
    "PERIOD_DAYS": (formula("sum(1 for each hour of from 1000-01-01 to 9000-01-01)"), CASE),
    "EVALUATION_STEPS": (
        f"list l = {MEMBERS}\n  " + formula("sum(1 for a in l for b in l for c in l for d in l)"),
        CASE,
    ),
    "INLINE_VALUES": (
        formula(1),
        CASE + "inputs: {curve: {start: 2025-01-01T00:00Z, minutes: 15, unit: kWh, values: [1], repeat: 99999999}}",
    ),
    "SERIES_FILE_BYTES": (formula(1), CASE + "inputs: {curve: {file: large.csv}}"),
    "ARCHIVE_MEMBERS": (formula(1), CASE + "inputs: {curve: {file: many.zip}}"),
    "UNPACKED_BYTES": (formula(1), CASE + "inputs: {curve: {file: dense.zip}}"),
}


def write_series_files(folder, case):
    if "large.csv" in case:
        with (folder / "large.csv").open("wb") as file:
            file.truncate(limits.SERIES_FILE_BYTES.most + 1)
    for name, count, content in (("many.zip", 6_000, b"1"), ("dense.zip", 5, b"\n" * 60 * 2**20)):
        if name in case:
            with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                for number in range(count):
                    archive.writestr(f"{number}.csv", content)


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


@pytest.mark.parametrize("name", BEYOND)
def test_a_refusal_names_the_limit(name, tmp_path):
    statements, case = BEYOND[name]
    (tmp_path / "ruleset.yaml").write_text(MANIFEST, encoding="utf-8")
    (tmp_path / "base.norm").write_text(norm(f"article 1\n  {statements}{BILL}"), encoding="utf-8")
    (tmp_path / "case.yaml").write_text(case, encoding="utf-8")
    write_series_files(tmp_path, case)
    environment = {"PYTHONPATH": str(PACKAGE.parent), "VIGENTE_CACHE": str(tmp_path), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "vigente", "run", "case.yaml", "--rules", "."]
    run = subprocess.run(command, cwd=tmp_path, env=os.environ | environment, preexec_fn=capped, capture_output=True)
    limit, said = getattr(limits, name), run.stderr.decode()
    assert run.returncode in (1, 2) and f"{limit.most} {limit.of_what}" in said, said[:500]
    assert "Traceback" not in said


def test_the_page_of_limits_states_each_one():
    page = (Path(__file__).resolve().parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = {
        (int(most.replace(",", "")), what.strip())
        for most, what in re.findall(r"^\| ([\d,]+)[^|]*\|([^|]+)", page, re.M)
    }
    assert rows == {
        (limit.most, str(limit.of_what)) for limit in vars(limits).values() if isinstance(limit, limits.Limit)
    }
