"""The workbench as people use it, in Chromium."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

import vigente
from vigente.editing import next_edition
from vigente.web.workspace import Workspace
from web.serving import (
    ENERGY_PRICES,
    POWER_PRICES,
    chromium,
    fill_next_blank,
    find_chromium,
    paste,
    paste_into_next_table,
    retype_line_end,
    serving,
    settled,
)

pytestmark = pytest.mark.skipif(
    not find_chromium(), reason="no chromium on PATH: install Debian's chromium, or set VIGENTE_CHROMIUM"
)
PATIENCE = 90_000


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=PATIENCE)
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser, mine):
    """Fails the test if a script fails, or if anything is asked of another address."""
    with serving(Workspace(None, [mine])) as address:
        page = browser.new_page(base_url=address, permissions=["clipboard-read", "clipboard-write"])
        page.set_default_timeout(PATIENCE)
        faults = []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url))
        yield page
        page.close()
        assert faults == []


def fill_supply(page, first_reading, last_reading):
    # The list is there before the script that acts on it.
    page.wait_for_url(re.compile(r"/bill\b"), wait_until="load")
    page.get_by_label("Calculation").select_option("factura_acceso")
    page.wait_for_url("**/bill?calculate=factura_acceso")
    page.locator('[name="value|peaje|0"]').select_option("2.0TD")
    page.locator('[name="value|zona|0"]').select_option("peninsula")
    page.locator('[name="value|lectura_inicial|0"]').fill(first_reading)
    page.locator('[name="value|lectura_final|0"]').fill(last_reading)
    for period in ("P1", "P2"):
        page.locator(f'[name="value|potencia_contratada|0|{period}"]').fill("4.6")


def amounts(page, line):
    return page.locator(f'[data-line="{line}"] > summary .amount')


def test_next_years_order_is_pasted_mended_compared_saved_and_billed(page, mine):
    page.goto("/edit")
    page.get_by_label("Or follow another norm").select_option("orden-ted-1524-2025")
    page.get_by_role("button", name="Start").click()
    fill_next_blank(page, "Orden inventada de cargos para 2027")
    fill_next_blank(page, "2026-12-28")
    paste_into_next_table(page, POWER_PRICES)
    paste_into_next_table(page, ENERGY_PRICES)
    fill_next_blank(page, "9,2")
    expect(settled(page, "problems")).to_contain_text("No problems found.")

    retype_line_end(page, "set cargos.Te:", "kWh", "kW")
    mistake = settled(page, "problems").locator("li.error")
    expect(mistake).to_contain_text(re.compile(r"€/kW\b.*€/kWh", re.DOTALL))
    expect(page.locator(".cm-lintRange-error").first).to_contain_text("€/kW")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Not saved")

    page.reload()
    expect(page.get_by_role("status")).to_contain_text("your unsaved draft")
    retype_line_end(page, "set cargos.Te:", "kW", "kWh")
    expect(settled(page, "problems")).to_contain_text("No problems found.")

    page.get_by_role("tab", name="Effect on bills").click()
    household = settled(page, "cost").locator(".cost").first
    household.locator("summary").click()
    # The sample used 107.11 kWh in P1: at 0.064292 and at 0.066 €/kWh.
    expect(household).to_contain_text(re.compile(r"6\.89\s€\s*7\.07\s€\s*\+0\.18\s€"))
    page.get_by_role("tab", name="Changes").click()
    expect(settled(page, "changes")).to_contain_text(re.compile(r"0\.064292\s*0\.066000\s*\+0\.001708"))

    page.keyboard.press("Control+s")
    expect(page.get_by_role("status")).to_contain_text("Saved as")
    [saved] = mine.iterdir()
    assert re.search(r"\| 1 +\| 0,066000 +\| 0,013000 +\| 0,003300 +\| – ", saved.read_text(encoding="utf-8"))

    page.goto("/edit/draft?after=resolucion-peajes-2026")
    settled(page, "problems")
    tolls = next_edition(vigente.load()._program, ["resolucion-peajes-2026"]).text
    tolls = tolls.replace("title: ?", "title: Peajes inventados").replace("published: ?", "published: 2026-12-28")
    page.locator(".cm-line").first.click()
    page.keyboard.press("Control+a")
    paste(page, tolls.replace("?", "0,05"))
    expect(page.locator(".cm-content")).to_contain_text("0,05")
    page.keyboard.press("Control+s")
    expect(page.get_by_role("status")).to_contain_text("Saved as")

    page.get_by_role("link", name="Compute a bill").click()
    fill_supply(page, "2026-12-31", "2027-01-31")
    for period, used in (("P1", "100"), ("P2", "100"), ("P3", "200")):
        page.locator(f'[name="value|consumo_periodo|0|{period}"]').fill(used)
    page.get_by_role("button", name="Compute").click()
    expect(amounts(page, "peaje_energia")).to_have_text(["5.00 €", "5.00 €", "10.00 €"])
    # 4.6 kW × 4.5 and 0.29 €/kW × 31 / 365; 100, 100 and 200 kWh × 0.066, 0.013 and 0.0033 €/kWh.
    expect(amounts(page, "cargo_potencia")).to_have_text(["1.76 €", "0.11 €"])
    expect(amounts(page, "cargo_energia")).to_have_text(["6.60 €", "1.30 €", "0.66 €"])


def test_a_real_meter_file_is_billed_and_explained(page, shared):
    page.goto("/bill")
    fill_supply(page, "2025-03-31", "2025-04-29")
    meter = shared / "data" / "meter-cnmc-csv" / "home-b_2025_abril.csv"
    page.locator('[name="file|curva_consumo|0"]').set_input_files(meter)
    page.get_by_role("button", name="Compute").click()
    expect(page.locator(".bill .total")).to_have_text("14.95 €")
    expect(page.locator(".bill .plot svg")).to_be_visible()

    line = page.locator('[data-line="peaje_potencia"]').first
    working = line.locator(".working").first
    expect(working).to_be_hidden()
    line.locator("summary").first.press("Enter")
    expect(working).to_contain_text("4.6 kW × 22.958932")
    expect(line.get_by_role("link", name="Circular 3/2020").first).to_have_attribute("href", re.compile("boe.es"))


def test_a_case_of_ones_own_is_compared(page):
    page.goto("/compare")
    page.locator('[name="from"]').fill("2021-09-15")
    page.locator('[name="to"]').fill("2021-09-16")
    page.get_by_text("Price a case of my own").click()
    page.locator('[name="case"]').set_input_files(Path(__file__).parents[2] / "examples/comparing/hogar-2021.yaml")
    page.get_by_role("button", name="Compare").click()
    expect(page.locator(".cost summary")).to_contain_text(re.compile(r"29\.50\s€ → 14\.33\s€"))


def test_no_page_is_wider_than_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 700})
    paths = ["/", "/norms/rd-148-2021", "/norms/rd-148-2021/Te", "/edit", "/edit/draft?norm=rd-148-2021", "/bill"]
    for path in (*paths, "/compare?from=2021-09-15&to=2021-09-16"):
        page.goto(path)
        assert (path, page.evaluate("document.documentElement.scrollWidth")) == (path, 360)
