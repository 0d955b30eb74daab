"""An exact rules engine for regulation. What is named here is the public API; docs/api.md describes it."""

from vigente.api import ExampleResult, RuleSet, Side, check, compare, load
from vigente.base.problems import Problem, RuleError, VigenteError
from vigente.base.render import render_problems
from vigente.batch.results import Batch, BatchWarning, Supplies
from vigente.diff.results import Change, Consolidated, Diff, History, Impact
from vigente.report.result import Caveat, Cited, Difference, Fact, Line, Result, Value

__all__ = [
    "Batch",
    "BatchWarning",
    "Caveat",
    "Change",
    "Cited",
    "Consolidated",
    "Diff",
    "Difference",
    "ExampleResult",
    "Fact",
    "History",
    "Impact",
    "Line",
    "Problem",
    "Result",
    "RuleError",
    "RuleSet",
    "Side",
    "Supplies",
    "Value",
    "VigenteError",
    "check",
    "compare",
    "load",
    "render_problems",
]
