import pytest

from editing_samples import at_cursor, checked, order
from helpers import refusal_of
from vigente.editing import looks_like_table, paste_table

BLANK = """\
annex I
  set base.Te: €/MWh
    | Grupo  | Periodo 1 | Periodo 2 | Periodo 3 |
    | 2.0 TD | ?‸         | ?         | –         |
    | 3.0 TD | ?         | ?         | ?         |

  set base.cuota = 7 €/año
"""
FILLED = """\
    | Grupo  | Periodo 1 | Periodo 2 | Periodo 3 |
    | 2.0 TD | 34,1      | 17        | –         |
    | 3.0 TD | 28,2      | 13,3      | 5,40      |
"""
TITLES = "Periodo 1\tPeriodo 2\tPeriodo 3\n"
ROWS = "2.0 TD\t34,1\t17\t\n3.0 TD\t28,2\t13,3\t5,40\n"
PASTES = {
    "spreadsheet": f"Grupo\t{TITLES}{ROWS}".replace("\n", "\r\n"),
    "wider selection": f"Grupo\t{TITLES}{ROWS}".replace("\n", "\t\t\n\t").join(["\t", ""]),
    "line break in a cell": f'Grupo\t"Periodo\n1"\tPeriodo 2\tPeriodo 3\n{ROWS}',
    "page with merged titles": f"Anexo I\nGrupo tarifario\tEnergía (€/MWh)\n{TITLES}{ROWS}* Sin los impuestos.",
    "empty corner": f"Precios\t\t\t\n\t{TITLES}{ROWS}".replace(" ", "\u00a0"),
    "row of units": f"Grupo\t{TITLES}\t€/MWh\t€/MWh\t€/MWh\n{ROWS}",
    "trailing cells lost": f"Grupo\t{TITLES}{ROWS}".replace("\t\n", "\n"),
    "markdown": "| **Grupo** | Periodo 1 | Periodo 2 | Periodo 3 |\n|---|---|---|---|\n"
    "| 2.0 TD | 34,1 | 17 | |\n| 3.0 TD | 28,2 | 13,3 | 5,40 |",
    "one cell a line": f"Grupo tarifario\nTérmino de energía\n{TITLES}{ROWS}".replace("\t", "\n\n"),
    "one cell a line, with dashes": f"Grupo\n{TITLES}{ROWS}".replace("\t\n", "\t–\n").replace("\t", "\n"),
    "spaces": f"Grupo\t{TITLES}{ROWS}".replace("\t", " "),
    "no titles": ROWS,
    "values alone": "34,1\t17\t\n28,2\t13,3\t5,40",
}


def pasted(body, clipboard):
    source, offset = at_cursor(order(body))
    return paste_table(source, offset, clipboard).applied_to(source.text)


@pytest.mark.parametrize("clipboard", PASTES.values(), ids=PASTES)
def test_a_table_lands_in_place(clipboard):
    assert looks_like_table(clipboard)
    assert pasted(BLANK, clipboard) == order(f"annex I\n  set base.Te: €/MWh\n{FILLED}\n  set base.cuota = 7 €/año\n")


def test_numbered_rows_with_one_cell_a_line():
    body = "annex I\n  set x‸\n    | Segmento | P1 | P2 |\n    | 1 | ? | – |\n    | 2 | ? | ? |\n"
    text = pasted(body, "Segmento\nP1\nP2\n1\n4,3\n2\n5,4\n2,7")
    assert text.endswith("| 1        | 4,3 | –   |\n    | 2        | 5,4 | 2,7 |\n")


@pytest.mark.parametrize("separator", ["\t", "\n"])
def test_columns_in_another_order_keep_their_titles(separator):
    text = pasted(BLANK, "Grupo\tP3\tP2\tP1\n3.0 TD\t5,4\t13,3\t28,2".replace("\t", separator))
    assert "| Grupo  | P3  | P2   | P1   |\n    | 3.0 TD | 5,4 | 13,3 | 28,2 |" in text


@pytest.mark.parametrize(
    ("row", "words"), [("3.0 TD\t28,2\t5,40", "this row has 3 cells"), ("3.0 TD\t28,2\t#####\t5,40", "still blank")]
)
def test_a_lost_cell_is_not_guessed(row, words):
    problems = checked(pasted(BLANK, f"Grupo\t{TITLES}2.0 TD\t1,1\t2,2\t3,3\n{row}")).problems
    assert words in str(problems[0].message)


@pytest.mark.parametrize("rest", ["", ' = unknown "Falta"', '\n    = unknown "Falta"', " = ?"])
def test_a_statement_without_a_table_gets_one(rest):
    text = pasted(f"annex I\n  set base.Te‸: €/MWh{rest}\n", f"Grupo\t{TITLES}{ROWS}")
    assert text.endswith(f"  set base.Te: €/MWh\n{FILLED}")


def test_comments_and_clauses_among_the_rows_are_kept():
    body = BLANK.replace("–         |\n", '– | # ojo\n    note "Nota"\n')
    assert f'    # ojo\n    note "Nota"\n{FILLED}' in pasted(body, ROWS)


def test_a_paste_with_no_place_or_no_table_is_refused():
    assert "no table here" in refusal_of(pasted, "annex I\n  set base.cuota‸ = 7 €/año\n", ROWS)
    assert "no table here" in refusal_of(pasted, "annex I‸\n", ROWS)
    assert "does not look like a table" in refusal_of(pasted, BLANK, "Hola")
    assert "do not fit" in refusal_of(pasted, BLANK, "1,1\t2,2\n3,3\t4,4")


@pytest.mark.parametrize("clipboard", ["0,5", "Una frase\ny otra", BLANK, order(BLANK)])
def test_other_text_is_not_taken_for_a_table(clipboard):
    assert not looks_like_table(clipboard)


@pytest.mark.parametrize("titles", [TITLES, "P1\tP2\tP3\n"])
def test_a_column_that_is_empty_throughout_does_not_shift_the_titles(titles):
    text = pasted(BLANK, f"Grupo\t{titles}2.0 TD\t1,1\t2,2\n3.0 TD\t3,3\t4,4".replace("\t", "\n"))
    row = next(line for line in text.split("\n") if "Grupo" in line)
    assert [cell.strip() for cell in row.split("|")[2:-1]] == titles.strip().split("\t")
    assert "this row has 3 cells" in str(checked(text).problems[0].message)


def test_a_first_column_that_never_varies_is_dropped():
    body = "annex I\n  set x‸\n    | cos φ | Precio |\n    | cos φ < 0,80 | ? |\n"
    text = pasted(body, "Periodos\tcos ϕ\t€/kVArh\n1 a 5\tcos ϕ < 0,80\t0,06\n1 a 5\tcos ϕ ≥ 0,80\t0,04")
    assert text.endswith("| cos ϕ < 0,80 | 0,06    |\n    | cos ϕ ≥ 0,80 | 0,04    |\n")
