import json
import re
from datetime import date

from vigente.base.resources import PACKAGE
from vigente.web.overview import expiries_of
from vigente.web.workspace import Workspace


def test_every_norm_and_every_form_can_be_shown(built_in):
    norms = set(re.findall(r'href="(/norms/[\w-]+)"', built_in.get("/").text))
    forms = re.findall(r'<option value="(\w+)"', built_in.get("/bill").text.partition("</select>")[0])
    assert "/norms/rd-148-2021" in norms
    assert "factura_acceso" in forms
    pages = [*norms, *(f"/bill?calculate={name}" for name in forms)]
    assert [page for page in pages if built_in.get(page).status_code != 200] == []


def test_a_norm_is_typeset_and_linked(built_in):
    html = built_in.get("/norms/rd-148-2021?on=2021-06-01").text
    assert 'href="https://www.boe.es/buscar/doc.php?id=BOE-A-2021-4239"' in html
    assert re.search(r'<a href="/norms/rd-148-2021/TAC\?on=2021-06-01"[^>]*><var>TAC</var></a>', html)
    assert 'class="fraction"' in html
    assert "<td>0.105740</td>" in html


def test_a_norm_as_it_was_known(built_in):
    page = "/norms/circular-3-2020?on=2025-04-01&known_on="
    assert "Circular 1/2025, " in built_in.get(page).text
    assert "/norms/circular-1-2025" not in built_in.get(page + "2025-02-04").text


def test_a_price_has_its_history_as_a_chart(built_in):
    assert "<title>from 2021-06-01 to 2021-09-15: 0.10574 €/kWh</title>" in built_in.get("/norms/rd-148-2021/Te").text


def test_search_ignores_case_and_accents(built_in):
    assert "/norms/rd-148-2021/Te" in built_in.get("/search", params={"q": "TERMINO energia cargos"}).text
    assert 'href="/norms/rd-148-2021"' in built_in.get("/search?q=BOE-A-2021-4239").text


def test_two_dates_give_a_redline_and_its_cost(built_in):
    html = built_in.get("/compare?from=2021-09-15&to=2021-09-16").text
    assert "<del>0.105740</del>" in html
    assert 'class="amount less"' in html


def test_prices_about_to_run_out_are_listed(rules, mine, next_year):
    (mine / "next.norm").write_text(next_year(), encoding="utf-8")
    program = Workspace(rules, [mine]).current().program
    assert [(found.norm.id, found.last) for found in expiries_of(program, date(2031, 12, 1))] == [
        ("prices-2031", date(2031, 12, 31))
    ]
    assert expiries_of(program, date(2030, 12, 1)) == []


def test_the_language_is_remembered(client):
    assert ">Consultar<" in client.get("/?lang=es").text
    assert ">Consultar<" in client.get("/bill").text


def test_a_bad_date_is_explained(client):
    response = client.get("/norms/base?on=2030-02-30")
    assert (response.status_code, "2030-02-30 is not a date" in response.text) == (422, True)


def test_every_word_of_a_template_has_its_spanish():
    catalogues = (path.read_text(encoding="utf-8") for path in (PACKAGE / "locale" / "es").glob("*.json"))
    known = {template for text in catalogues for template in json.loads(text)}
    pages = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.html"))
    assert {found[2] for found in re.finditer(r"""say\((["'])(.*?)\1""", pages)} - known == set()
