"""Edit: where a draft starts, the editor's page, and the help it gives while typing."""

from datetime import date
from itertools import count
from typing import Annotated, Any

from fastapi import APIRouter, Query
from fastapi.responses import HTMLResponse
from pydantic import NonNegativeInt

from vigente import editing
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.core.words import Words
from vigente.diff.law import norm_named
from vigente.web import links
from vigente.web.draft import Draft, Edited
from vigente.web.overview import expiries_of
from vigente.web.visit import Visiting
from vigente.web.workspace import version_of

router = APIRouter(prefix="/edit", include_in_schema=False)


class AtCursor(Edited):
    offset: NonNegativeInt

    def offset_in(self, draft: Draft) -> int:
        return min(self.offset, len(draft.source.text))


class Pasted(AtCursor):
    pasted: str


@router.get("")
def starting_points(visit: Visiting) -> HTMLResponse:
    rules, today = visit.workspace.current(), date.today()
    program = rules.partial_program
    return visit.page(
        "edit.html",
        words=Words(program),
        today=today,
        expiries=[expiry for expiry in expiries_of(program, today) if expiry.is_renewable],
        renewable=editing.renewable_norms(program),
        files=visit.workspace.own_sources(),
        faulty={found.labels[0].span.source.name for found in rules.checked.blocking if found.labels},
    )


@router.get("/draft")
def editor(
    visit: Visiting,
    after: Annotated[list[str], Query(default_factory=list)],
    file: str = "",
    norm: str = "",
    line: int = 0,
) -> HTMLResponse:
    """Opens one of the user's files, a copy of any norm, the next edition of some, or a blank one."""
    workspace = visit.workspace
    program, files = workspace.current().partial_program, workspace.own_sources()
    if norm:
        file = workspace.own_file(norm_named(norm, program).source) or ""
    if file and file not in files:
        raise refusal("not-found", say("your folder has no file {file}", file=file))
    if file:
        title, text, key = file, files[file].text, links.query(file=file)
    elif norm:
        title = visit.said(say("Your copy of {norm}", norm=program.norms[norm].short_title))
        text, key = program.norms[norm].source.text, links.query(norm=norm)
    elif after:
        text, key = editing.next_edition(program, after).text, links.query(after=after)
        title = visit.said(
            say("New order, after {norm}", norm=", ".join(program.norms[one].short_title for one in after))
        )
    else:
        stem = visit.said(say("new-norm"))
        free = next(name for number in count(1) if (name := f"{stem}-{number}") not in program.norms)
        title, text, key = visit.said(say("New norm")), editing.blank_norm(program, free).text, "blank"
    draft = {"folder": str(workspace.folder), "key": key, "text": text, "line": line}
    return visit.page(
        "editor.html", title=title, draft=draft | {"file": file or None, "version": version_of(text) if file else None}
    )


@router.post("/complete")
def complete(visit: Visiting, asked: AtCursor) -> dict[str, Any]:
    draft = Draft(visit.workspace, asked)
    found = editing.complete(draft.recent_program, draft.source, asked.offset_in(draft), visit.lang)
    return {"start": found.start, "options": [{"label": item.text, "detail": item.detail} for item in found.items]}


@router.post("/hover")
def hover(visit: Visiting, asked: AtCursor) -> dict[str, Any]:
    draft = Draft(visit.workspace, asked)
    found = editing.hover(draft.recent_program, draft.source, asked.offset_in(draft), date.today(), visit.lang)
    return {"title": found.title, "lines": found.lines} if found else {}


@router.post("/format")
def align(visit: Visiting, edited: Edited) -> dict[str, Any]:
    return {"text": editing.format_source(Draft(visit.workspace, edited).source)}


@router.post("/paste")
def paste(visit: Visiting, asked: Pasted) -> dict[str, Any]:
    """An empty answer leaves the paste to the browser."""
    draft, pasted = Draft(visit.workspace, asked), asked.pasted.encode(errors="replace").decode()
    if not editing.looks_like_table(pasted):
        return {}
    edit = editing.paste_table(draft.source, asked.offset_in(draft), pasted)
    return {"text": edit.applied_to(draft.source.text)}
