"""Browse: the norms in time, one norm on a date, one name through its versions, the doubts, and search."""

from datetime import date

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from vigente.base.days import ONE_DAY
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.core.words import Words
from vigente.diff import vocabulary
from vigente.diff.dependents import Readers
from vigente.diff.law import Law, norm_named
from vigente.web.overview import days_of_norms, expiries_of, notes_of, timeline_of
from vigente.web.search import search
from vigente.web.statements import Layout
from vigente.web.visit import Visiting

MOST_HITS = 100
DOUBTS = {
    "open": say("Open points"),
    "unverified": say("Unverified figures"),
    "unknown": say("Figures that are not known"),
    "secondary": say("Figures from secondary sources"),
}

router = APIRouter(include_in_schema=False)


@router.get("/")
def front_page(visit: Visiting) -> HTMLResponse:
    program, today = visit.workspace.current().program, date.today()
    own = {key for key, norm in program.norms.items() if visit.workspace.is_laid_over(norm.source)}
    return visit.page(
        "browse.html",
        words=Words(program),
        today=today,
        timeline=timeline_of(program, today, own),
        expiries=expiries_of(program, today),
        doubts=DOUBTS,
        kinds=[note.kind for _, note in notes_of(program)],
    )


@router.get("/doubts")
def doubts(visit: Visiting) -> HTMLResponse:
    program = visit.workspace.current().program
    return visit.page("doubts.html", words=Words(program), doubts=DOUBTS, notes=notes_of(program))


@router.get("/search")
def found(visit: Visiting, q: str = "") -> HTMLResponse:
    hits = search(visit.workspace.current().program, q, visit.lang)
    return visit.page("search.html", query=q, hits=hits[:MOST_HITS], count=len(hits))


@router.get("/norms/{norm_id}")
def norm_page(visit: Visiting, norm_id: str) -> HTMLResponse:
    rules, known_on = visit.workspace.current(), visit.day("known_on")
    norm, days = norm_named(norm_id, rules.program), days_of_norms(rules.program)[norm_id]
    # With no date, the day nearest to the present on which there is something to read.
    on = visit.day("on") or max(days.first, min(known_on or date.today(), days.last))
    return visit.page(
        "norm.html",
        norm=norm,
        text=rules.rule_set.show(norm_id, on=on, known_on=known_on),
        history=rules.rule_set.history(norm_id, known_on=known_on),
        layout=Layout(rules.program, visit.lang, on=on, known_on=known_on),
        vocabulary=vocabulary,
        one_day=ONE_DAY,
    )


@router.get("/norms/{norm_id}/{name}")
def name_page(visit: Visiting, norm_id: str, name: str) -> HTMLResponse:
    rules, known_on = visit.workspace.current(), visit.day("known_on")
    program, today = rules.program, date.today()
    definition = program.definitions.get(f"{norm_id}:{name}")
    if definition is None:
        raise refusal("not-found", say("{norm} says nothing of {name}", norm=norm_id, name=name))
    layout = Layout(program, visit.lang, on=visit.day("on"), known_on=known_on)
    history = rules.rule_set.history(norm_id, definition.name, known_on=known_on)
    readers = Readers([Law(program, known_on=known_on)]).direct[definition.key]
    return visit.page(
        "name.html",
        definition=definition,
        history=history,
        on=visit.day("on") or today,
        charts=layout.charts(definition, history, today),
        readers=[one for key, one in program.definitions.items() if key in readers],
        layout=layout,
        vocabulary=vocabulary,
    )
