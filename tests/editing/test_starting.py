from datetime import date
from decimal import Decimal

import pytest

from editing_samples import BASE, ORDER, checked, order
from helpers import refusal_of, rules_of
from vigente.base.problems import Source
from vigente.checking.driver import check_rules
from vigente.editing import blank_norm, format_source, next_edition, renewable_norms, running_out
from vigente.loading.cache import checked_rules
from vigente.loading.files import read_rules, with_drafts

NEXT = """\
---
format: 1
id: precios-2027
title: ?
published: ?
applies_from: 2027-01-01
applies_until: 2027-12-31
numbers: es
uses: {base: base}
---

annex I "Precios de 2027"
  set base.Te: €/MWh
    | Grupo  | Periodo 1 | Periodo 2 | Periodo 3 |
    | 2.0 TD | ?         | ?         | –         |
    | 3.0 TD | ?         | ?         | ?         |

  set base.cuota = ? €/year
"""
HEADER = {"title": 'Orden: "nueva" #1', "published": date(2026, 12, 28)}


def test_the_next_edition_keeps_the_shape_and_nothing_else():
    assert next_edition(checked().program, ["precios-2026"]) == ("precios-2027", NEXT)


def test_each_blank_is_reported_and_stops_a_run():
    found = [(problem.code, problem.labels[0].span.line, str(problem.message)) for problem in checked(NEXT).blocking]
    assert found == [
        ("blank", 4, "this is still blank"),
        ("blank", 5, "this is still blank"),
        ("blank", 15, "this table still has 5 blank values"),
        ("blank", 18, "this is still blank"),
    ]


def test_once_filled_in_it_gives_the_new_values():
    text = next_edition(checked().program, ["precios-2026"], **HEADER).text.replace("?", "7,5")
    result = rules_of(BASE, ORDER, text).run({"calculate": "precios", "date": "2027-01-01"})
    assert [value.value for value in result.values if value.name == "cuota"] == [Decimal("7.5")]
    assert checked(text).program.norms["precios-2027"].title == HEADER["title"]


def test_a_value_with_no_last_day_is_replaced():
    lasting = order("article 1\n  set base.cuota = 7 €/año\n", id="orden-12-2026").replace("applies_until", "#")
    text = next_edition(checked(lasting).program, ["orden-12-2026"], **HEADER).text
    assert "id: base-2028\n" in text
    assert "replace base.cuota of orden-12-2026 = ?" in text
    assert checked(lasting, text.replace("?", "8")).problems == ()


def test_several_built_in_orders_go_into_one_sound_file():
    texts = read_rules()
    norms = ["resolucion-peajes-2026", "orden-ted-1524-2025", "orden-ted-634-2026"]
    text = next_edition(checked_rules(texts).program, norms, id="prueba", title="T", published=date(2026, 12, 1)).text
    assert not [word for word in ("BOE-A", "secondary", "unverified", "source", "example", "1524") if word in text]
    assert text.count("pvpc.FBS") == text.count("peajes.tep13") == 1
    assert format_source(Source("a.norm", text)) == text
    assert check_rules(with_drafts(texts, [Source("a.norm", text.replace("?", "1"))])).problems == ()


def test_an_empty_norm_has_only_blanks_to_report():
    assert [problem.code for problem in checked(blank_norm(checked().program, "mia").text).problems] == ["blank"] * 3


@pytest.mark.parametrize(
    ("norms", "id", "words"),
    [
        (["precios-2062"], None, "did you mean precios-2026"),
        (["base"], None, "sets no figures"),
        (["precios-2026"], "base", "already"),
        (["precios-2026"], "../Otra", "cannot be an id"),
    ],
)
def test_what_cannot_be_started_is_explained(norms, id, words):
    assert words in refusal_of(next_edition, checked().program, norms, id=id)


def test_values_run_out_until_all_their_cells_are_given_again():
    def names(today, *more):
        return [entry.definition.name for entry in running_out(checked(*more).program, today)]

    december = date(2026, 12, 1)
    partly = order("article 1\n  set base.cuota = 7 €/año\n  set base.Te[2.0TD, periodos] = 1 €/kWh\n")
    assert names(date(2026, 6, 1)) == []
    assert names(december) == ["Te", "cuota"]
    assert names(december, partly) == ["Te"]
    assert names(december, partly + "  set base.Te[3.0TD, periodos] = 1 €/kWh\n") == []
    assert [norm.id for norm in renewable_norms(checked().program, december)] == ["precios-2026"]
