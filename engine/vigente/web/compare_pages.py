"""Compare: two dates, or the rules with and without one of the user's files."""

from datetime import date

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.core.words import Words
from vigente.diff.law import Law
from vigente.web.effects import effect_of_dates, effect_of_draft
from vigente.web.visit import Visiting

router = APIRouter(include_in_schema=False)


@router.get("/compare")
def compare_page(visit: Visiting, norm: str = "", file: str = "") -> HTMLResponse:
    workspace, today = visit.workspace, date.today()
    rules, files = workspace.current(), workspace.own_sources()
    days = {name: visit.day(name) for name in ("from", "from_known_on", "to", "to_known_on")}
    effect = None
    if file and file not in files:
        raise refusal("not-found", say("your folder has no file {file}", file=file))
    if file:
        effect = effect_of_draft(workspace.without(file), rules)
    elif days["from"] and days["to"]:
        before, after = (Law(rules.program, days[side], days[f"{side}_known_on"]) for side in ("from", "to"))
        effect = effect_of_dates(rules, before, after, norm or None)
    days["from"], days["to"] = days["from"] or date(today.year - 1, 12, 31), days["to"] or today
    return visit.page(
        "compare.html", words=Words(rules.program), days=days, norm=norm, file=file, files=files, effect=effect
    )
