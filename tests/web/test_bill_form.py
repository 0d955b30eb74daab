import re

import pytest
import yaml


def compute(client, peak, valley="20", lang="en", query="", **more):
    fields = {"calculate": "bill", "value|day|0": "2030-05-01", "value|used|0|peak": peak}
    fields |= {"value|used|0|valley": valley, **more}
    return client.post(f"/bill?lang={lang}{query}", files={name: (None, text) for name, text in fields.items()}).json()


def total(answer):
    return re.search(r'class="total">(.*?)\xa0', answer["html"])[1]


@pytest.mark.parametrize(
    ("lang", "typed", "expected"),
    [
        ("es", "1.200", "242,00"),
        ("es", "1,200", "2,24"),
        ("es", "1.2", "2,24"),
        ("en", "1.200", "2.24"),
        ("en", "1,2", "2.24"),
        ("en", "1.2 MWh", "242.00"),
    ],
)
def test_numbers_are_read_in_the_language_of_the_page(client, lang, typed, expected):
    assert total(compute(client, typed, lang=lang)) == expected


def test_a_doubtful_number_beside_a_foreign_decimal_mark_is_refused(client):
    assert compute(client, "1.200", "20.5", "es")["fields"] == ["value|used|0|peak"]


def test_a_refusal_marks_the_fields_at_fault(client):
    assert compute(client, "ten")["fields"] == ["value|used|0|peak"]
    assert "value|used|0" in compute(client, "")["fields"]
    assert compute(client, "1", **{"value|day|0": "2031-01-01"})["fields"] == ["assume_unchanged"]


def test_an_input_may_change_on_a_day(client):
    change = {"value|factor|0": "2", "value|factor|1": "3"}
    assert total(compute(client, "10", **change, **{"from|factor|1": "2030-05-02"})) == "8.00"
    assert total(compute(client, "10", **change, **{"from|factor|1": "2030-05-01"})) == "12.00"
    assert compute(client, "10", **change)["fields"] == ["from|factor|1"]


def test_an_invoice_is_checked_against_the_law(client):
    assert "0.05\xa0€" in compute(client, "10", **{"expect|total": "4.05"})["html"]


def test_the_downloaded_case_gives_the_same_bill(client):
    case = compute(client, "1.200", lang="es", query="&download=true")["yaml"]
    assert yaml.safe_load(case)["numbers"] == "es"
    assert client.post("/api/run", content=case).json()["total"] == "242.00"


def test_the_form_has_what_the_calculation_reads_with_the_usual_first(built_in):
    usual, _, folded = built_in.get("/bill?calculate=factura_pvpc").text.partition("More inputs")
    assert {"peaje", "potencia_contratada", "curva_consumo", "pvpc_horario"} <= set(re.findall(r"\|(\w+)\|0", usual))
    assert "|bono_social|0" in folded
    assert "|energia_prevista|" not in usual + folded
