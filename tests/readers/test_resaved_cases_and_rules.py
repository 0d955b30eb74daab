"""A made-up case and rule file as people type, paste and save them."""

import re
from decimal import Decimal

import pytest

import vigente

MANIFEST = """title: Prueba
units: ["EUR = [money] = €", "kW = [power] = kw = KW", "W = kW / 1000", "kWh = kW * hour", "Wh = kWh / 1000"]
"""
TABLE = """    | Tarifa | P1        | P2    |
    | 2.0TD  | 2.425,50  | 7,12  |
    | 3.0TD  | -1,5      | –     |
"""
RULES = f"""---
format: 1
id: orden-inventada
title: Orden inventada de peajes de la Península
published: 2022-01-15
applies_from: 2022-02-13
numbers: es
---

article 1 "Definiciones"
  list tarifas = 2.0TD, 3.0TD
  list zonas = peninsula, ceuta
  list periodos = P1, P2
  input peaje: tarifas "Peaje"
  input zona: zonas "Zona"
  input lectura: date "Día de la lectura"
  input potencia[periodos]: kW "Potencia"

article 2 "Precios"
  table Tp[tarifas, periodos]: €/kW "Término de potencia"
{TABLE}
  line termino[p in periodos]: € "Término"
    when zona = peninsula and lectura = 2022-09-30
    = Tp[peaje, p] × potencia[p] - Tp[3.0TD, P1] × 2 kW

  calculation factura "Factura"
    on lectura
    period from lectura to lectura
    round lines to 0,01 €
    add termino
"""
CASE = """# Un caso de la Península
calculate: factura
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura: 2022-09-30
  potencia: {P1: 4.6 kW, P2: 3.45 kW}
"""
# 2425.5 × 4.6 + 3 and 7.12 × 3.45 + 3, each to the cent.
TOTAL = Decimal("11160.30") + Decimal("27.56")

SAVED = {
    "as it is": str.encode,
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without BOM": lambda text: text.encode("utf-16-le"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "trailing spaces": lambda text: text.replace("\n", "  \n").encode(),
    "trailing tabs": lambda text: text.replace("\n", "\t\n").encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n\n")).encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "tabs to indent": lambda text: re.sub(r"(?m)^(  )+", lambda m: "\t" * (len(m[0]) // 2), text).encode(),
}
TYPED_IN_A_CASE = [
    ("4.6 kW, P2: 3.45", "4,6 kW, P2: 3,45"),
    ("4.6 kW", "4,6kW"),
    ("4.6 kW", "4600 W"),
    ("4.6 kW", "4 600 W"),
    ("4.6 kW", "“4,6 kW”"),
    ("4.6 kW", "4.6 KW"),
    ("3.45 kW", "3.450 kW"),
    ("4.6 kW, P2: 3.45", "4,6 kW, P2: 3,450"),
    ("P1", "p1"),
    ("2022-09-30", "30/09/2022"),
    ("2022-09-30", "30-9-2022"),
    ("2022-09-30", "30/09/22"),
    ("2022-09-30", "2022/09/30"),
    ("2022-09-30", "2022–09–30"),
    ("2022-09-30", "30 de septiembre de 2022"),
    ("2.0TD", "2.0 TD"),
    ("2.0TD", "2.0td"),
    ("2.0TD", "‘2.0 TD’"),
    ("zona: peninsula", "zona: Península"),
    ("zona: peninsula", "zona:\tPENINSULA"),
]
PASTED_TABLES = {
    "Excel": "Tarifa\tP1\tP2\n2.0 TD\t2.425,50\t7,12\n3.0 TD\t-1,5\t\n",
    "Excel, empty corner": "\tP1\tP2\n2.0 TD\t2425,5\t7,12\n3.0 TD\t-1,5\t-\n",
    "Word": "    Tarifa\tP1\tP2\n    2.0\xa0TD\t2\xa0425,50\t7,12\xa0\n    3.0\xa0TD\t–1,5\t—\n",
    "BOE page": "Tarifa \tP1 \tP2\n\n2.0\u2002TD \t2.425,50 \t7,12\n\n3.0\u2003TD \t−1,5 \t–\n",
    "tabs after each row": "Tarifa\tP1\tP2\t\n2.0 TD\t2.425,50\t7,12\t\n3.0 TD\t‑1,5\t‑\t\n",
    "Markdown": "| Tarifa | P1 | P2 |\n|---|---:|---:|\n| **2.0 TD** | 2.425,50 | 7,12 |\n| 3.0 TD | -1,5 | – |\n",
}


@pytest.fixture
def total(tmp_path):
    def total(rules=None, case=None):
        (tmp_path / "rules").mkdir(exist_ok=True)
        (tmp_path / "rules" / "ruleset.yaml").write_bytes(MANIFEST.encode())
        (tmp_path / "rules" / "orden.norm").write_bytes(rules or RULES.encode())
        (tmp_path / "case.yaml").write_bytes(case or CASE.encode())
        return vigente.load(tmp_path / "rules").run(tmp_path / "case.yaml").total

    return total


@pytest.mark.parametrize("way", SAVED)
def test_saved_case(total, way):
    assert total(case=SAVED[way](CASE)) == TOTAL


@pytest.mark.parametrize("way", SAVED)
def test_saved_rules(total, way):
    assert total(rules=SAVED[way](RULES)) == TOTAL


@pytest.mark.parametrize(("plain", "typed"), TYPED_IN_A_CASE)
def test_typed_case(total, plain, typed):
    assert total(case=CASE.replace(plain, typed).encode()) == TOTAL


@pytest.mark.parametrize("origin", PASTED_TABLES)
def test_pasted_table(total, origin):
    assert total(rules=RULES.replace(TABLE, PASTED_TABLES[origin]).encode()) == TOTAL


def test_typographic_quotes_and_dashes_in_rules(total):
    assert total(rules=re.sub(r'"(.*)"', r"“\1”", RULES).replace(" - ", " – ").encode()) == TOTAL


@pytest.mark.parametrize(("typed", "option"), [("4.600 W", "numbers: es"), ("4,600 kW", "numbers: es")])
def test_an_ambiguous_figure_in_a_case(total, typed, option):
    with pytest.raises(vigente.VigenteError, match=option):
        total(case=CASE.replace("4.6 kW, P2: 3.45 kW", f"{typed}, P2: 3450 W").encode())
    assert total(case=(CASE.replace("4.6 kW, P2: 3.45 kW", f"{typed}, P2: 3450 W") + option).encode()) == TOTAL


def test_day_first_dates_in_rules(total):
    rules = re.sub(r"(\d{4})-(\d\d)-(\d\d)", r"\3/\2/\1", RULES).replace("    when", "    from 30/9/2022\n    when")
    assert total(rules=rules.encode()) == TOTAL
    with pytest.raises(vigente.RuleError, match="01/02/2022 could have the day or the month first"):
        total(rules=rules.replace("13/02/2022", "01/02/2022").encode())
