"""The one renderer of problems, for the terminal, the page and the editor."""

import re
from collections.abc import Iterable
from typing import Any

from vigente.base.problems import Label, Problem, Span
from vigente.base.text import say

EXCERPT_WIDTH = 140
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub("\ufffd", text)


def render_problems(problems: Iterable[Problem], lang: str = "en") -> str:
    return "\n\n".join(render_problem(problem, lang) for problem in problems)


def render_problem(problem: Problem, lang: str = "en") -> str:
    severity = say("error") if problem.severity == "error" else say("warning")
    lines = [f"{severity.render(lang)}[{problem.code}]: {problem.message.render(lang)}"]
    for label in problem.labels:
        lines += _excerpt(label, lang)
    if problem.hint:
        lines.append("  " + say("hint: {hint}", hint=problem.hint).render(lang))
    return printable("\n".join(lines))


def problem_json(problem: Problem, lang: str = "en") -> dict[str, Any]:
    return {
        "code": problem.code,
        "severity": problem.severity,
        "message": problem.message.render(lang),
        "hint": problem.hint.render(lang) if problem.hint else None,
        "labels": [_label_json(label, lang) for label in problem.labels],
        "text": render_problem(problem, lang),
    }


def _label_json(label: Label, lang: str) -> dict[str, Any]:
    span = label.span
    end = Span(span.source, span.end, span.end)
    return {
        "file": span.source.name,
        "line": span.line,
        "column": span.column,
        "end_line": end.line,
        "end_column": end.column,
        "message": label.message.render(lang) if label.message else None,
    }


def _excerpt(label: Label, lang: str) -> list[str]:
    span = label.span
    number, offset = span.line, span.column - 1
    text = span.source.line(number).text.replace("\t", " ").rstrip()
    if len(text) > EXCERPT_WIDTH:
        skipped = max(0, offset - EXCERPT_WIDTH // 2)
        text, offset = text[skipped : skipped + EXCERPT_WIDTH], offset - skipped
    marks = "^" * max(1, min(span.end - span.start, len(text) - offset))
    note = f" {label.message.render(lang)}" if label.message else ""
    margin = f"{number:>5}"
    return [
        f"  {span.source.name}:{number}:{span.column}",
        f"{margin} | {text}",
        f"{' ' * len(margin)} | {' ' * offset}{marks}{note}",
    ]
