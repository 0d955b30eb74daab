"""What stands beside a draft (its problems, its effect and its examples), and saving it."""

from collections.abc import Iterator
from difflib import unified_diff
from typing import Any

from fastapi import APIRouter
from fastapi.responses import JSONResponse
from pydantic import NonNegativeInt

from vigente.base.problems import VigenteError, refusal
from vigente.base.render import problem_json
from vigente.base.text import say
from vigente.web import links
from vigente.web.draft import Draft, Edited
from vigente.web.draft_examples import run_some
from vigente.web.effects import effect_of_draft
from vigente.web.visit import Visiting
from vigente.web.workspace import version_of

MOST_PROBLEMS_SHOWN = 50

router = APIRouter(prefix="/edit", include_in_schema=False)


class ExamplesAsked(Edited):
    start: NonNegativeInt = 0
    failed: list[int] = []  # noqa: RUF012 (pydantic copies it)
    everything: bool = False


class SaveAsked(Edited):
    version: str | None = None
    despite_errors: bool = False


@router.post("/check")
def check(visit: Visiting, edited: Edited) -> dict[str, Any]:
    draft = Draft(visit.workspace, edited)
    severities = {"warning" if found.code == "blank" else found.severity for found in draft.problems}
    return {
        "html": visit.render("draft_problems.html", problems=draft.problems[:MOST_PROBLEMS_SHOWN], draft=draft.source),
        "marks": list(_marks(draft, visit.lang)),
        "count": len(draft.problems),
        "tone": "bad" if "error" in severities else "caution" if severities else "good",
        "runs": not draft.rules.checked.blocking,
    }


def _marks(draft: Draft, lang: str) -> Iterator[dict[str, Any]]:
    for found in draft.problems:
        described = problem_json(found, lang)
        for label, place in zip(found.labels, described["labels"], strict=True):
            if label.span.source == draft.source:
                message = "\n".join(filter(None, [described["message"], place["message"], described["hint"]]))
                yield place | {"severity": found.severity, "message": message}


@router.post("/effect")
def effect(visit: Visiting, edited: Edited) -> dict[str, Any]:
    draft = Draft(visit.workspace, edited)
    found = effect_of_draft(draft.baseline, draft.rules)
    return {
        "cost": {"html": visit.render("draft_effect.html", effect=found, part="costs")},
        "changes": {"html": found.redline.to_html(visit.lang, fragment=True), "count": len(found.redline.changes)},
    }


@router.post("/comparison")
def comparison(visit: Visiting, edited: Edited) -> dict[str, Any]:
    draft = Draft(visit.workspace, edited)
    return {"html": visit.render("draft_effect.html", effect=effect_of_draft(draft.baseline, draft.rules), part="all")}


@router.post("/examples")
def examples(visit: Visiting, asked: ExamplesAsked) -> dict[str, Any]:
    draft = Draft(visit.workspace, asked)
    progress = run_some(draft, asked.start, asked.failed, asked.everything)
    return {
        "html": visit.render("draft_examples.html", progress=progress, everything=asked.everything, draft=draft.source),
        "count": len(progress.failed),
        "next": {"start": progress.done, "failed": progress.failed} if progress.done < progress.total else None,
    }


@router.post("/save")
def save(visit: Visiting, asked: SaveAsked) -> JSONResponse:
    workspace, draft = visit.workspace, Draft(visit.workspace, asked)

    def answer(status: int, outcome: str, fields: dict[str, str] | None = None, **context: object) -> JSONResponse:
        html = visit.render("draft_saved.html", outcome=outcome, draft=draft, **context)
        return JSONResponse({"html": html} | (fields or {}), status)

    if draft.id is None:
        raise refusal("header", say("the header needs an id before it can be saved: the file is named after it"))
    if not asked.despite_errors and any(found.severity == "error" for found in draft.problems):
        return answer(422, "errors", version=asked.version)
    try:
        workspace.save(draft.file, draft.source.text, asked.version)
    except VigenteError as error:
        if error.problems[0].code != "changed":
            raise
        theirs = workspace.text_on_disk(draft.file) or ""
        changes = list(unified_diff(theirs.splitlines(), draft.source.text.splitlines(), n=1, lineterm=""))[2:]
        return answer(409, "conflict", why=error.problems[0].message, changes=changes, version=version_of(theirs))
    key = links.query(file=draft.file)
    return answer(200, "saved", {"file": draft.file, "version": version_of(draft.source.text), "key": key})
