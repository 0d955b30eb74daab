"""A batch against the same rows run one by one."""

from collections import Counter
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal

import polars as pl

from vigente import VigenteError
from vigente.batch.doubts import Tally, in_general
from vigente.batch.outputs import error_text
from vigente.batch.partition import bill
from vigente.batch.portfolio import Portfolio, Request
from vigente.core.case import Options

WIDE = Context(prec=200, rounding=ROUND_HALF_UP)


def frame_of(rows):
    headers = dict.fromkeys(header for row in rows for header in row)
    columns = {header: [None if row.get(header) is None else str(row[header]) for row in rows] for header in headers}
    return pl.DataFrame(
        {"id": [f"{n:04}" for n in range(len(rows))]} | columns, schema_overrides=dict.fromkeys(headers, pl.String)
    )


def case_of(calculation, row, series):
    inputs = dict(series)
    for header, cell in row.items():
        if cell is not None and header not in ("id", "date"):
            name, _, unit = header.removesuffix("]").partition(" [")
            name, _, member = name.partition(".")
            value = f"{cell} {unit}".strip()
            inputs[name] = inputs.get(name, {}) | {member: value} if member else value
    return {"calculate": calculation, "inputs": inputs} | ({"date": row["date"]} if row.get("date") else {})


def assert_same(rules, calculation, rows, series=None, series_of_row=None, **options):
    """Amounts, refusals and warnings. Gives how many rows were computed, and how many the batch evaluated alone."""
    frame = frame_of(rows)
    request = Request(calculation, frame, series or {}, Options(date.today(), **options))
    with Portfolio(rules._program, request) as portfolio:
        table, tally, alone = bill(rules._program, portfolio.job, portfolio.partition(next(portfolio.cut())))
    expected, computed = Tally(), 0
    for row, found in zip(frame.iter_rows(named=True), table.iter_rows(named=True), strict=True):
        own = series_of_row(row["id"]) if series_of_row else series or {}
        assert found.pop("id") == row["id"]
        error = found.pop("error")
        try:
            result = rules.run(case_of(calculation, row, own), **options)
        except VigenteError as refusal:
            assert error and set(found.values()) == {None}, (row, str(refusal))
            if not error.startswith("column "):
                assert error.startswith(error_text(refusal.problems, "en")) or "file" in refusal.problems[0].code, row
            continue
        if max(abs(amount) for amount in (result.total, *(line.amount for line in result.lines))) > 10**25 and error:
            assert "38 digits" in error
            return None
        assert error is None, (row, error)
        amounts = dict.fromkeys(found, Decimal(0)) | {"total": _to_twelve(result.total)}
        for line in result.lines:
            amounts[line.name] = WIDE.add(amounts[line.name], _to_twelve(line.amount))
        assert found == amounts, row
        computed += 1
        for warning in result.warnings:
            expected.count(*in_general(warning), 1)
    assert _counted(tally) == _counted(expected)
    return computed, alone


def _to_twelve(amount):
    return WIDE.quantize(amount, Decimal("1e-12"))


def _counted(tally):
    return Counter({(code, str(message)): rows for code, message, rows in tally.warnings() if code != "no-readings"})


def readings(random, first, last, lengths=(28, 29, 30, 31, 33, 61)):
    start = first + timedelta(random.randrange((last - first).days))
    return {"lectura_inicial": start, "lectura_final": start + timedelta(random.choice(lengths))}


def figure(random, most, places):
    return Decimal(random.randrange(most * 10**places)).scaleb(-places)


def household(random, first, last):
    zone = random.choice(["peninsula"] * 4 + ["baleares", "canarias", "ceuta", "melilla"])
    row = {"peaje": "2.0TD", "zona": zone} | readings(random, first, last)
    row |= {f"potencia_contratada.P{p} [kW]": random.choice(["3.45", "4.6", "5.75", "9.2", "10"]) for p in (1, 2)}
    row |= {f"consumo_periodo.P{p} [kWh]": figure(random, 300, 3) for p in (1, 2, 3)}
    row["coste_medio_energia [EUR/kWh]"] = figure(random, 1, 6)
    return row | (
        {} if zone in ("peninsula", "baleares") else {"tipo_impuesto_indirecto [%]": random.choice([0, 1, 3])}
    )


def business(random, first, last):
    zone = random.choice(["peninsula", "peninsula", "baleares", "canarias", "ceuta", "melilla"])
    row = {"peaje": random.choice(["3.0TD", "6.1TD", "6.2TD"]), "zona": zone} | readings(random, first, last)
    powers = sorted(16 + figure(random, 34, 1) for _ in range(6))
    row |= {f"potencia_contratada.P{p} [kW]": power for p, power in enumerate(powers, 1)}
    row |= {f"consumo_periodo.P{p} [kWh]": figure(random, 3000, 0) * random.randrange(3) for p in range(1, 7)}
    if random.random() < 0.7:
        row |= {"tipo_medida": 4} | {f"maximetro.P{p} [kW]": figure(random, 45, 2) for p in range(1, 7)}
        row |= {f"reactiva.P{p} [kvarh]": figure(random, 1200, 0) - 600 * (p == 6) for p in range(1, 7)}
    return row
