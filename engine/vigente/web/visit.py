"""One request for a page: its language, the workspace, and the rendering of templates."""

from datetime import date
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, Request
from fastapi.responses import HTMLResponse

from vigente.base import limits
from vigente.base.days import iso_date
from vigente.base.text import Text
from vigente.report.pages import environment
from vigente.web import links
from vigente.web.workspace import Workspace

LANGUAGES = {"es": "Español", "en": "English"}
LANGUAGE_COOKIE = "vigente_lang"
_YEAR_IN_SECONDS = 365 * 24 * 3600
_TEMPLATES = Path(__file__).with_name("templates")


class Visit:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.workspace: Workspace = request.app.state.workspace
        wishes = (request.query_params.get("lang"), request.cookies.get(LANGUAGE_COOKIE), request.app.state.language)
        self.lang = next((wish for wish in wishes if wish in LANGUAGES), "en")

    def said(self, text: Text) -> str:
        return text.render(self.lang)

    def all_said(self, texts: dict[str, Text]) -> dict[str, str]:
        return {key: self.said(text) for key, text in texts.items()}

    def day(self, name: str) -> date | None:
        """A form sends an empty field for a date that was not filled in."""
        written = self.request.query_params.get(name)
        return iso_date(written) if written else None

    def render(self, template: str, /, **context: Any) -> str:
        shared = {"visit": self, "links": links, "languages": LANGUAGES, "limits": limits}
        return environment(self.lang, _TEMPLATES).get_template(template).render(shared | context)

    def page(self, template: str, status: int = 200, /, **context: Any) -> HTMLResponse:
        response = HTMLResponse(self.render(template, **context), status)
        if self.request.query_params.get("lang") in LANGUAGES:
            response.set_cookie(LANGUAGE_COOKIE, self.lang, _YEAR_IN_SECONDS, httponly=True, samesite="strict")
        return response

    def in_language(self, lang: str) -> str:
        return "?" + self.request.url.include_query_params(lang=lang).query


Visiting = Annotated[Visit, Depends()]
