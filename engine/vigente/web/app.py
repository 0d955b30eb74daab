"""Puts the pages, the API and the guards together, and turns every refusal into an answer."""

import mimetypes
from pathlib import Path

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, Response
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from vigente.base.problems import Problem, VigenteError, problem
from vigente.base.render import problem_json
from vigente.base.text import joined, say, verbatim
from vigente.report.pages import TEMPLATES
from vigente.web import bill_pages, browse_pages, compare_pages, edit_pages, json_api, review_routes
from vigente.web.guards import Guards
from vigente.web.visit import LANGUAGES, Visit
from vigente.web.workspace import Workspace

_STATUS = {"not-found": 404, "unknown-norm": 404, "changed": 409, "outside-folder": 403}


def create_app(workspace: Workspace, language: str) -> FastAPI:
    # FastAPI's own documentation pages load their scripts from the internet.
    app = FastAPI(title="Vigente", version="1", description=json_api.DESCRIPTION, docs_url=None, redoc_url=None)
    app.state.workspace, app.state.language = workspace, language
    for part in (browse_pages, edit_pages, review_routes, compare_pages, bill_pages, json_api):
        app.include_router(part.router)
    # Windows may have .js registered as plain text, which browsers refuse to run.
    mimetypes.add_type("text/javascript", ".js")
    app.mount("/static/report", StaticFiles(directory=TEMPLATES))
    app.mount("/static", StaticFiles(directory=Path(__file__).with_name("static")))
    app.add_middleware(Guards)

    @app.exception_handler(VigenteError)
    def refused(request: Request, error: VigenteError) -> Response:
        return _refusal(request, _STATUS.get(error.problems[0].code, 422), error.problems)

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        causes = (joined([".".join(map(str, cause["loc"])), cause["msg"]], ": ") for cause in error.errors())
        return _refusal(request, 422, tuple(problem("request", cause) for cause in causes))

    @app.exception_handler(HTTPException)
    def unanswerable(request: Request, error: HTTPException) -> Response:
        message = say("there is nothing at this address") if error.status_code == 404 else verbatim(error.detail)
        return _refusal(request, error.status_code, (problem("request", message),))

    return app


def _refusal(request: Request, status: int, problems: tuple[Problem, ...]) -> Response:
    visit, asked = Visit(request), request.query_params.get("lang", "")
    is_api = request.url.path.startswith("/api/")
    if request.method == "GET" and not is_api:
        return visit.page("refused.html", status, problems=problems)
    lang = visit.lang if asked in LANGUAGES or not is_api else "en"
    return JSONResponse({"problems": [problem_json(found, lang) for found in problems]}, status)
