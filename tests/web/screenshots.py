"""Retakes the screenshots of docs/guide: python tests/web/screenshots.py. Needs Chromium with its translations."""

import io
from pathlib import Path
from tempfile import TemporaryDirectory

import serving as user
from PIL import Image

from vigente.web.workspace import Workspace

IMAGES = Path(__file__).resolve().parents[2] / "docs" / "guide" / "images"
COLOURS = 256


def shoot(page, name, lang, height=720):
    """Without the footer, which names the temporary folder."""
    page.set_viewport_size({"width": 1320, "height": height})
    page.mouse.move(0, 0)
    image = Image.open(io.BytesIO(page.screenshot(style=".colophon { display: none }", animations="disabled")))
    image.convert("RGB").quantize(COLOURS, Image.Quantize.MEDIANCUT).save(IMAGES / f"{name}.{lang}.png", optimize=True)


def enter_an_order(page, lang):
    page.goto("/edit/draft?after=orden-ted-1524-2025")
    user.settled(page, "problems")
    shoot(page, "blank", lang)
    user.fill_next_blank(page, "Orden de cargos para 2027 (inventada)")
    user.fill_next_blank(page, "2026-12-28")
    user.paste_into_next_table(page, user.POWER_PRICES)
    user.paste_into_next_table(page, user.ENERGY_PRICES)
    user.fill_next_blank(page, "9,2")
    user.retype_line_end(page, "set cargos.Te:", "kWh", "kW")
    user.settled(page, "problems")
    page.locator(".cm-scroller").evaluate("scroller => scroller.scrollTo(0, 0)")
    shoot(page, "mistake", lang)
    user.retype_line_end(page, "set cargos.Te:", "kW", "kWh")
    page.locator("#tab-cost").click()
    user.settled(page, "cost").locator("summary").first.click()
    user.settled(page, "examples")
    shoot(page, "effect", lang)


def bill(page, lang):
    page.goto("/bill?calculate=factura_pvpc")
    page.locator("#sample").select_option(index=1)
    page.locator(".line > summary").first.click()
    page.evaluate("scrollTo(0, 0)")
    shoot(page, "bill", lang, 860)


def main():
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as folder:
        for lang in ("es", "en"):
            with user.chromium(lang) as browser, user.serving(Workspace(None, [Path(folder)]), lang) as address:
                page = browser.new_page(base_url=address, permissions=["clipboard-read", "clipboard-write"])
                page.set_default_timeout(120_000)
                page.goto("/")
                shoot(page, "browse", lang, 640)
                enter_an_order(page, lang)
                bill(page, lang)
                page.close()


if __name__ == "__main__":
    main()
