"""The Jinja environment behind every page. All that a template prints is escaped, and put into the page's language."""

from datetime import date
from decimal import Decimal
from functools import cache
from pathlib import Path

from babel.dates import format_date
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from vigente.base.days import EARLIEST, LATEST, Period
from vigente.base.numbers import localised
from vigente.base.text import Text, say

TEMPLATES = Path(__file__).with_name("templates")


@cache
def environment(lang: str, *folders: Path) -> Environment:
    """Templates are looked for in `folders`, then among the report's own."""

    def finalize(value: object) -> object:
        return value.render(lang) if isinstance(value, Text) else "" if value is None else value

    def day(value: date) -> str:
        return day_in_words(value, lang)

    def days(period: Period) -> Text | str:
        if period.first == EARLIEST:
            return "" if period.last == LATEST else say("until {day}", day=day(period.last))
        if period.last == LATEST:
            return say("since {day}", day=day(period.first))
        return " – ".join(dict.fromkeys(map(day, period)))

    def figure(value: Decimal, signed: bool = False) -> str:
        return localised(f"{value:+f}" if signed and value else f"{value:f}", lang)

    pages = Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        finalize=finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.globals.update(say=say, lang=lang)
    pages.filters.update(day=day, days=days, figure=figure)
    pages.tests.update(web_address=is_web_address)
    return pages


def day_in_words(day: date, lang: str, pattern: str = "d MMM y") -> str:
    return format_date(day, pattern, locale="es" if lang == "es" else "en")


def is_web_address(url: str | None) -> bool:
    """A rule file gives the address, so it could name any scheme."""
    return url is not None and url.startswith(("https://", "http://"))
