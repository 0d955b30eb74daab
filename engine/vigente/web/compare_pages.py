"""Compare: two dates, or the rules with and without one of the user's files."""

from datetime import date

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.core.words import Words
from vigente.diff.law import Law
from vigente.web.draft import Draft, Edited
from vigente.web.effects import Effect, effect_of_dates, effect_of_draft
from vigente.web.uploads import Submission, Submitted
from vigente.web.visit import Visit, Visiting

router = APIRouter(include_in_schema=False)


@router.get("/compare")
def compare_page(visit: Visiting, norm: str = "", file: str = "") -> HTMLResponse:
    workspace, today = visit.workspace, date.today()
    effect, days = _effect(visit, norm, file), _days(visit)
    days["from"], days["to"] = days["from"] or date(today.year - 1, 12, 31), days["to"] or today
    words, files = Words(workspace.current().program), workspace.own_sources()
    return visit.page("compare.html", words=words, days=days, norm=norm, file=file, files=files, effect=effect)


@router.post("/compare")
def compare_own_case(visit: Visiting, own: Submitted, norm: str = "", file: str = "") -> dict[str, str]:
    """The field `draft` holds the text of an unsaved draft."""
    effect: Effect | None
    if text := own.fields.get("draft"):
        draft = Draft(visit.workspace, Edited(text=text, file=file or None))
        effect = effect_of_draft(draft.baseline, draft.rules, own)
    else:
        effect = _effect(visit, norm, file, own)
    if effect is None:
        raise refusal("usage", say("nothing tells the two sides apart"))
    return {"html": visit.render("own_case.html", effect=effect, is_draft=bool(text or file))}


def _days(visit: Visit) -> dict[str, date | None]:
    return {name: visit.day(name) for name in ("from", "from_known_on", "to", "to_known_on")}


def _effect(visit: Visit, norm: str, file: str, own: Submission | None = None) -> Effect | None:
    workspace, rules, days = visit.workspace, visit.workspace.current(), _days(visit)
    if file and file not in workspace.own_sources():
        raise refusal("not-found", say("your folder has no file {file}", file=file))
    if file:
        return effect_of_draft(workspace.without(file), rules, own)
    if not (days["from"] and days["to"]):
        return None
    before, after = (Law(rules.program, days[side], days[f"{side}_known_on"]) for side in ("from", "to"))
    return effect_of_dates(rules, before, after, norm or None, own)
