from datetime import date

import pytest

from editing_samples import BASE, ORDER, at_cursor, checked, order
from vigente.base.problems import Source
from vigente.editing import complete, definition_at, hover, unusual_figures
from vigente.loading.cache import checked_rules
from vigente.loading.files import read_rules

TODAY = date(2026, 6, 1)


def offered(text):
    source, offset = at_cursor(text)
    return [item.text for item in complete(checked(source.text).program, source, offset).items]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("  set base.T‸", ["base.tarifas", "base.Te"]),
        ("  set cuo‸", ["base.cuota"]),
        ("  overr‸", ["override"]),
        ("  set base.Te: €/M‸", ["MWh", "month", "mes", "meses", "months"]),
        ("  rule x: €/kWh = base.Te[2.0TD, P‸", ["P1", "P2", "P3", "base.periodos", "period"]),
        ("  rule x: yes/no = tarifa = 3‸", ["3.0TD"]),
        ("  replace base.Te of precios-2026‸", ["precios-2026"]),
        ('  note "base.‸', []),
        ("  # base.‸", []),
        ("trans‸", ["transitional provision"]),
    ],
)
def test_completion_fits_the_place(line, expected):
    assert set(offered(order(f"article 1\n{line}\n"))) == set(expected)


def test_completion_in_and_after_a_broken_header():
    assert offered(order("").replace("numbers: es", "numb‸")) == ["numbers"]
    assert offered(order("article 1\n  set cuo‸").replace("numbers: es", "")) == ["base.cuota"]


def test_hover_gives_unit_citation_value_and_doubts():
    source = Source("precios-2026.norm", ORDER)
    found = hover(checked().program, source, ORDER.index("base.Te") + 6, TODAY, "es")
    assert ORDER[found.start : found.end] == "base.Te"
    assert found.title == "parameter Te[tarifas, periodos]: €/kWh"
    assert found.lines[:3] == ("Término de energía", "base, art. 1", "El 2026-06-01, según precios-2026, anexo I:")
    assert "  Te[2.0TD, P2] = 16,25 EUR/MWh" in found.lines
    assert found.lines[-1] == "  secondary: De una copia."


def test_hover_takes_the_days_of_the_file_and_what_prevails():
    body = "article 1\n  set base.cuota‸ = 7 €/año\n  override base.cuota = 8 €/año\n  rule broken: € = ("
    source, offset = at_cursor(order(body))
    lines = hover(checked(source.text).program, source, offset, TODAY).lines
    assert lines[2:] == ("On 2027-01-01, by precios-2027, art. 1:", "  cuota = 8 €/year")


def test_definitions_of_names_and_norms_but_not_of_variables_or_prose():
    program, source = checked().program, Source("base.norm", BASE)
    assert definition_at(program, source, BASE.index("Te[tarifa,")).start == BASE.index("Te[tarifas")
    assert definition_at(program, source, BASE.index("cuota]")) is None
    assert definition_at(program, *at_cursor(order('article 1\n  note "base.Te‸ "'))) is None
    target = definition_at(program, *at_cursor(order("article 1\n  repeal norm precios-20‸26")))
    assert target.source.name == "precios-2026.norm"


def warnings(first, second="17", unit="€/MWh", note=""):
    rows = f"| G | P1 | P2 | P3 |\n| 2.0TD | {first} | {second} | – |\n| 3.0TD | 40 | 7 | 0 |"
    program = checked(order(f'article 1\n  set base.Te: {unit}\n    note "{note}"\n{rows}\n')).program
    return unusual_figures(program, {"precios-2027.norm"})


@pytest.mark.parametrize("figure", ["341", "3,41", "34.100", "0,0341"])
def test_a_slipped_comma_is_pointed_at(figure):
    (found,) = warnings(figure)
    assert (found.severity, found.labels[0].span.text) == ("warning", figure)
    assert "far from the 33.5 €/MWh of precios-2026" in str(found.message)


def test_a_wrong_unit_gives_one_warning_for_the_table():
    (found,) = warnings("34,1", unit="€/kWh")
    assert str(found.labels[0].message) == "and 3 more in this table"


def test_doubling_is_no_cause_for_a_warning_and_a_note_vouches_for_a_figure():
    assert warnings("70", "8") == []
    assert [found.labels[0].span.text for found in warnings("341", "170", note="Es 341.")] == ["170"]


def test_real_years_are_quiet_but_for_the_one_that_changed_the_method():
    program = checked_rules(read_rules()).program
    files = {
        name for norm in program.norms.values() if (name := norm.source.name).split("/")[1] in ("peajes", "cargos")
    }
    warned = {found.labels[0].span.source.name for found in unusual_figures(program, files)}
    assert warned == {"rules/peajes/resolucion-peajes-2025.norm"}
