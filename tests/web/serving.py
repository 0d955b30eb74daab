"""A workbench on a free port of 127.0.0.1, and a browser to look at it. screenshots.py uses them too."""

import os
import shutil
from contextlib import contextmanager
from threading import Thread

from vigente.web.app import create_app
from vigente.web.server import address_of, listen, server_for


@contextmanager
def serving(workspace, lang="en"):
    server = server_for(create_app(workspace, lang))
    with listen(0) as listener:
        address, thread = address_of(listener), Thread(target=server.run, args=([listener],))
        thread.start()
        try:
            yield address
        finally:
            server.should_exit = True
            thread.join()


def find_chromium():
    return os.environ.get("VIGENTE_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")


@contextmanager
def chromium(lang="en"):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=find_chromium(),
            args=["--disable-background-networking"],
            env=os.environ | {"LANGUAGE": lang},
        )
        yield browser
        browser.close()


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def settled(page, panel):
    """A panel of the editor, once it speaks of the present text."""
    findings = page.locator(f"#{panel} .findings[aria-busy=false]")
    findings.wait_for(state="attached")
    return findings


def fill_next_blank(page, text):
    settled(page, "problems").locator("li.blank button").first.click()
    page.keyboard.insert_text(text)


def paste_into_next_table(page, table):
    settled(page, "problems").locator("li.blank button").first.click()
    paste(page, table)
    page.locator(".cm-line", has_text=table.split()[-1]).first.wait_for()


def retype_line_end(page, line, old, new):
    """Replaces the last characters of a line."""
    page.locator(".cm-line", has_text=line).first.click(position={"x": 20, "y": 5})
    page.keyboard.press("End")
    for _ in old:
        page.keyboard.press("Backspace")
    page.keyboard.insert_text(new)


_HEAD = "Segmento tarifario\t" + "\t".join(f"Periodo {number}" for number in range(1, 7)) + "\n"
# Made up, and laid out as a browser copies a table of the BOE.
POWER_PRICES = _HEAD + (
    "1\t4,500000\t0,290000\t\t\t\t\n"
    "2\t5,600000\t2,800000\t2,030000\t2,030000\t2,030000\t0,930000\n"
    "3\t5,800000\t2,900000\t2,110000\t2,110000\t2,110000\t0,970000\n"
    "4\t3,400000\t1,700000\t1,240000\t1,240000\t1,240000\t0,570000\n"
    "5\t2,730000\t1,370000\t0,990000\t0,990000\t0,990000\t0,450000\n"
    "6\t1,340000\t0,670000\t0,490000\t0,490000\t0,490000\t0,220000\n"
)
ENERGY_PRICES = _HEAD + (
    "1\t0,066000\t0,013000\t0,003300\t\t\t\n"
    "2\t0,037000\t0,027000\t0,014700\t0,007400\t0,004700\t0,002900\n"
    "3\t0,020000\t0,015000\t0,008000\t0,004000\t0,002600\t0,001600\n"
    "4\t0,009400\t0,007000\t0,003800\t0,001900\t0,001200\t0,000750\n"
    "5\t0,007700\t0,005700\t0,003100\t0,001500\t0,001000\t0,000620\n"
    "6\t0,002900\t0,002200\t0,001200\t0,000590\t0,000380\t0,000230\n"
)
