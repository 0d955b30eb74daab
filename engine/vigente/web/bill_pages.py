"""Bill: the form of a calculation, and its result."""

from datetime import date
from typing import Any

import yaml
from fastapi import APIRouter
from fastapi.responses import HTMLResponse, JSONResponse

from vigente.base.days import iso_date
from vigente.base.problems import VigenteError, refusal
from vigente.base.text import say
from vigente.core.case import Options
from vigente.core.words import Words
from vigente.readers import options as file_options
from vigente.report.as_html import bill_context
from vigente.web.bill_form import calculations_in_order, form_of
from vigente.web.form_case import FormReader, example_fields, fields_at_fault
from vigente.web.samples import examples_of
from vigente.web.uploads import Submission, Submitted
from vigente.web.visit import Visiting

router = APIRouter(include_in_schema=False)


@router.get("/bill")
def bill_form(visit: Visiting, calculate: str = "") -> HTMLResponse:
    rules = visit.workspace.current()
    program = rules.program
    calculations = calculations_in_order(program)
    chosen = program.calculations.get(calculate) if calculate else next(iter(calculations), None)
    if chosen is None:
        raise refusal("not-found", say("there is no calculation {name}", name=calculate))
    examples = examples_of(chosen.name, rules.checked.examples, date.today())
    samples = [
        (example.title, fields) for example in examples if (fields := example_fields(program, example, visit.lang))
    ]
    return visit.page(
        "bill_form.html",
        words=Words(program),
        calculations=calculations,
        chosen=chosen,
        form=form_of(program, chosen, examples),
        samples=samples,
        file_options={name: file_options.CHOICES.get(name, ()) for name in file_options.Options._fields},
    )


@router.post("/bill")
def bill_result(visit: Visiting, submission: Submitted, download: bool = False) -> JSONResponse:
    rules, fields = visit.workspace.current(), submission.fields
    program = rules.program
    try:
        document = FormReader(program, submission, visit.lang).document()
        known_on = iso_date(fields["known_on"]) if fields.get("known_on") else None
        options = Options(date.today(), known_on, "assume_unchanged" in fields, "accept_unverified" in fields)
        result = rules.rule_set._run(submission.case(program, document), options)
    except VigenteError as error:
        # How to write an input in a case file is no help here, where its field is marked.
        problems = [found._replace(hint=None) if found.code == "missing-input" else found for found in error.problems]
        html = visit.render("bill_refused.html", problems=problems)
        return JSONResponse({"html": html, "fields": fields_at_fault(program, error.problems)}, 422)
    if download:
        case = yaml.safe_dump(_with_file_names(document.plain(), submission), allow_unicode=True, sort_keys=False)
        return JSONResponse({"html": result.to_html(visit.lang), "yaml": case})
    return JSONResponse({"html": visit.render("bill.html", **bill_context(result, visit.lang))})


def _with_file_names(value: Any, submission: Submission) -> Any:
    """Several files for one input become a folder with that input's name."""
    if isinstance(value, dict):
        return {key: _with_file_names(inner, submission) for key, inner in value.items()}
    if isinstance(value, list):
        return [_with_file_names(inner, submission) for inner in value]
    files = submission.files.get(value, [])
    return value if not files else files[0].name if len(files) == 1 else value.split("|")[1]
