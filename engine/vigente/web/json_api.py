"""The JSON API. Its answers are those of the commands under `--format json`."""

from datetime import date
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Path, Query
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, ConfigDict, Field

from vigente.base import limits
from vigente.base.problems import Source, refusal
from vigente.base.render import problem_json
from vigente.base.spelling import source_of
from vigente.base.text import say
from vigente.checking.driver import check_rules
from vigente.core.case import Options
from vigente.diff.comparing import compare
from vigente.diff.findings import Sides
from vigente.diff.law import Law
from vigente.editing import unusual_figures
from vigente.loading.files import with_drafts
from vigente.report.result import Result
from vigente.web.uploads import CASE_PART, Submission, Submitted
from vigente.web.visit import Visiting
from vigente.web.workspace import Rules

DESCRIPTION = "What the law gives for a case, on its dates, and why. Numbers are decimal strings."


class Place(BaseModel):
    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    message: str | None


class Problem(BaseModel):
    code: str
    severity: Literal["error", "warning"]
    message: str
    hint: str | None
    labels: list[Place]
    text: str = Field(description="The whole problem, as the terminal shows it")


class Problems(BaseModel):
    problems: list[Problem]


class Explanation(BaseModel):
    name: str
    label: str
    value: str
    when: str
    source: str
    url: str | None
    formula: str
    working: str
    remarks: list[str]
    parts: list["Explanation"]


class Explanations(BaseModel):
    explanations: list[Explanation]


class Drafts(BaseModel):
    model_config = ConfigDict(extra="forbid")
    drafts: list[str] = Field(default=[], description="Texts of rule files, laid over the rules for this request alone")

    def sources(self) -> list[Source]:
        for text in self.drafts:
            limits.TEXT_FILE_BYTES.check(len(text))
        plain = (text.encode(errors="replace") for text in self.drafts)
        return [source_of(f"draft-{position}.norm", content) for position, content in enumerate(plain, 1)]

    def over(self, rules: Rules) -> Rules:
        if not self.drafts:
            return rules
        texts = with_drafts(rules.texts, self.sources())
        return Rules(texts, check_rules(texts))


class Comparison(Drafts):
    cases: list[str] = Field(default=[], description="Texts of cases, as JSON or YAML, to price under both sides")


Language = Annotated[
    Literal["es", "en"] | None, Query(description="Default: results in the rule set's language, problems in English")
]
KnownOn = Annotated[date | None, Query(description="Leave out whatever was published after this day")]

_CASE = {
    "type": "object",
    "description": "A case, as a case file has it. A number is read as the text it is written in.",
    "required": ["calculate"],
    "properties": {"calculate": {"type": "string"}, "inputs": {"type": "object"}, "expect": {"type": "object"}},
}
_CASE_WITH_FILES = {
    "type": "object",
    "description": "`{file: NAME}` in the case means the part called NAME, or else the upload with that file name.",
    "required": [CASE_PART],
    "properties": {CASE_PART: {"type": "string", "description": "The case, as JSON or YAML"}},
    "additionalProperties": {"type": "string", "format": "binary"},
}
_TAKES_A_CASE = {
    "requestBody": {
        "required": True,
        "content": {"application/json": {"schema": _CASE}, "multipart/form-data": {"schema": _CASE_WITH_FILES}},
    }
}

router = APIRouter(responses={"4XX": {"model": Problems, "description": "A refusal, with its causes"}})


def _result(
    visit: Visiting,
    submission: Submitted,
    known_on: KnownOn = None,
    assume_unchanged: Annotated[bool, Query(description="Carry on the last values where they have run out")] = False,
    accept_unverified: Annotated[bool, Query(description="Use figures that are marked as unverified")] = False,
) -> Result:
    rules = visit.workspace.current()
    case = submission.case(rules.program, submission.document())
    return rules.rule_set._run(case, Options(date.today(), known_on, assume_unchanged, accept_unverified))


Computed = Annotated[Result, Depends(_result)]


@router.post("/api/run", operation_id="run", openapi_extra=_TAKES_A_CASE)
def run(result: Computed, lang: Language = None) -> dict[str, Any]:
    """Computes a bill or another calculation."""
    return result.to_json(lang)


@router.post("/api/explain", operation_id="explain", openapi_extra=_TAKES_A_CASE, response_model=Explanations)
def explain(
    result: Computed,
    name: Annotated[str | None, Query(description="A line, a value or a rule; default: all")] = None,
    lang: Language = None,
) -> dict[str, Any]:
    """Tells how a figure was reached, down to inputs and provisions."""
    return {"explanations": [explanation.to_json() for explanation in result.explain(name, lang)]}


@router.get("/api/check", operation_id="check", response_model=Problems)
@router.post("/api/check", operation_id="check_drafts", response_model=Problems)
def check(visit: Visiting, body: Drafts | None = None, lang: Language = None) -> dict[str, Any]:
    """Lists every problem in the rule set, with any drafts laid over it."""
    workspace, drafts = visit.workspace, body or Drafts()
    rules = drafts.over(workspace.current())
    laid_over = [*drafts.sources(), *filter(workspace.is_laid_over, rules.texts.norms)]
    problems = list(rules.checked.problems)
    if rules.checked.program:
        problems += unusual_figures(rules.checked.program, {source.name for source in laid_over})
    return {"problems": [problem_json(found, lang or "en") for found in problems]}


@router.get("/api/show/{norm}", operation_id="show")
def show(
    visit: Visiting,
    norm: Annotated[str, Path(description="The id of a norm")],
    on: Annotated[date | None, Query(description="Default: `known_on`, or today")] = None,
    known_on: KnownOn = None,
    lang: Language = None,
) -> dict[str, Any]:
    """Gives a norm on a date, with its amendments in place."""
    return visit.workspace.current().rule_set.show(norm, on=on, known_on=known_on).to_json(lang)


@router.get("/api/diff", operation_id="diff")
@router.post("/api/diff", operation_id="diff_drafts")
def diff(
    visit: Visiting,
    body: Comparison | None = None,
    norm: Annotated[str | None, Query(description="Only what stands in this norm, or what it does")] = None,
    first: Annotated[date | None, Query(alias="from", description="The day of the old side")] = None,
    second: Annotated[date | None, Query(alias="to", description="The day of the new side")] = None,
    known_on: KnownOn = None,
    from_known_on: KnownOn = None,
    to_known_on: KnownOn = None,
    assume_unchanged: bool = False,
    accept_unverified: bool = False,
    lang: Language = None,
) -> dict[str, Any]:
    """Tells what changed in meaning between two dates. Drafts are laid over the new side."""
    rules, drafts = visit.workspace.current(), body or Comparison()
    if not (first or second or from_known_on or to_known_on or drafts.drafts):
        raise refusal("usage", say("nothing tells the two sides apart"), hint=say("give from and to, or drafts"))
    before = Law(rules.program, first, from_known_on or known_on)
    after = Law(drafts.over(rules).program, second, to_known_on or known_on)
    sent = (Submission({CASE_PART: text}, {}) for text in drafts.cases)
    cases = [case.on_both(Sides(before, after), f"#{number}") for number, case in enumerate(sent, 1)]
    options = Options(date.today(), None, assume_unchanged, accept_unverified)
    return compare(before, after, norm, cases, options).to_json(lang)


@router.get("/docs", include_in_schema=False)
def documentation(visit: Visiting) -> HTMLResponse:
    return visit.page("api.html", paths=visit.request.app.openapi()["paths"])
