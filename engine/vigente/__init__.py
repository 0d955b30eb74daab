"""An exact rules engine for regulation. What is named here is the public API; docs/api.md describes it."""

from vigente.api import ExampleResult, RuleSet, check, load
from vigente.base.problems import Problem, RuleError, VigenteError
from vigente.base.render import render_problems
from vigente.report.result import Caveat, Cited, Difference, Fact, Line, Result, Value

__all__ = [
    "Caveat",
    "Cited",
    "Difference",
    "ExampleResult",
    "Fact",
    "Line",
    "Problem",
    "Result",
    "RuleError",
    "RuleSet",
    "Value",
    "VigenteError",
    "check",
    "load",
    "render_problems",
]
