"""Syntax errors in plain words."""

import re
from collections.abc import Iterable

from vigente.base.problems import Problem, Span, problem
from vigente.base.text import Text, say, suggestion, verbatim
from vigente.syntax.layout import CLAUSE_WORDS, HEADING_WORDS, NOTE_WORDS, STATEMENT_WORDS

BLANK = "?"
# What the parser would have taken, most telling first. The first that fits is what the author is told.
_EXPECTED: tuple[tuple[set[str], Text], ...] = (
    ({"QUANTITY", "LPAR", "NAME"}, say("a number, a name or an opening bracket")),
    ({"_THEN"}, say("the word 'then'")),
    ({"_ELSE"}, say("the word 'else' and what holds otherwise")),
    ({"_TO"}, say("the word 'to'")),
    ({"_BY"}, say("the word 'by'")),
    ({"RPAR"}, say("an operator or a closing bracket ')'")),
    ({"RSQB"}, say("a comma or a closing bracket ']'")),
    ({"RBRACE"}, say("a comma or a closing bracket '}}'")),
    ({"PLUS"}, say("an operator such as + or ×, or the end of the line")),
    ({"TYPE"}, say("a unit or a type")),
    ({"INDEX_TYPE"}, say("a unit or a type")),
    ({"DATE"}, say("a date written as YYYY-MM-DD")),
    ({"CLOCK"}, say("a time written as HH:MM")),
    ({"TIME_STEP"}, say("stretch, month, day, hour or quarter_hour")),
    ({"SERIES_KIND"}, say("'amounts' or 'rates'")),
    ({"NORM_ID"}, say("the id of a norm")),
    ({"PROVISION_KIND"}, say("a provision, such as 'article 5.2' or 'final provision 3'")),
    ({"REFERENCE"}, say("the number of the provision")),
    ({"MEMBER"}, say("a member of the list")),
    ({"NAME"}, say("a name")),
    ({"_AMENDS"}, say("a title in quotes, 'from', 'until' or 'amends'")),
    ({"_WITH"}, say("the word 'with'")),
    ({"_IN"}, say("the word 'in'")),
    ({"COLON", "EQUAL"}, say("':' and a unit, a label in quotes, or '=' and a formula")),
    ({"STRING"}, say("a text in quotes")),
    ({"EQUAL"}, say("'='")),
    ({"CASE_VALUE"}, say("a value")),
)
_OPENINGS = {
    "heading": (say("a provision, such as 'article 5.2' or 'final provision 3'"), HEADING_WORDS),
    "statement": (say("a statement, such as 'rule', 'parameter' or 'set'"), STATEMENT_WORDS + NOTE_WORDS),
    "clause": (say("a clause, such as '= …', 'when …' or 'note \"…\"'"), CLAUSE_WORDS + NOTE_WORDS),
}
_IN_ENGLISH = {"regla": "rule", "tabla": "table", "anexo": "annex", "cuando": "when", "desde": "from", "hasta": "until"}


def blank_problem(place: Span, count: int = 1) -> Problem:
    """A new norm has a placeholder wherever something must be filled in. `place` is the first of `count`."""
    if count == 1:
        return problem("blank", say("this is still blank"), place, hint=say("write the value in place of the ?"))
    hint = say("paste the table, or write each value in place of its ?; write – where there is no value")
    return problem("blank", say("this table still has {count} blank values", count=count), place, hint=hint)


def syntax_problem(span: Span, text: str, start: str, position: int, accepted: Iterable[str]) -> Problem:
    """`text` is the piece as parsed, `start` what it was parsed as, and `position` where the parser stopped."""
    if text.count('"') % 2:
        opening = text.rindex('"')
        return problem("syntax", say("this text has no closing quote"), span.part(opening, opening + 1))
    found = re.match(r'"[^"]*"|\w+(?:[.,]\d+)*|\S', text[position:])
    word = found[0] if found else ""
    place = span.part(position, position + len(word))
    if word == BLANK and re.search(r"=\s*$", text[:position]):
        return blank_problem(place)
    accepted = set(accepted)
    expected = next((words for needed, words in _EXPECTED if needed <= accepted), say("the end of the line"))
    hint = None
    if position == 0:
        expected, known = _OPENINGS[start]
        hint = suggestion(_IN_ENGLISH.get(word.lower(), word), known)
        if word in HEADING_WORDS and start != "heading":
            hint = say("a heading starts at the margin")
    elif re.match(r",\d", text[position:]):
        hint = say("put a space after a comma that separates; a comma between digits is part of the number")
    elif (
        word == "x" or re.search(r"\d x $", text[:position]) or (word in ("of", "de") and "% " in text[:position][-2:])
    ):
        hint = say("multiply with × or *")
    elif word in ("<", ">", "≤", "≥"):
        hint = say("compare with <, ≤, >, ≥, = or ≠, one pair at a time: a < x and x < b")
    elif word == "if":
        hint = say("put the whole of if … then … else … in brackets")
    elif word.isdecimal() and re.search(r"\d $", text[:position]):
        hint = say("a number in a formula has no spaces inside")
    elif word == "=" and text[position - 1] == "=":
        hint = say("compare with a single =")
    elif any(text.startswith(clause, position) for clause in CLAUSE_WORDS + NOTE_WORDS) and start == "statement":
        hint = say("a clause goes on a line of its own, indented under its statement")
    elif word.isalpha():
        hint = suggestion(
            word, [name.strip("_").lower() for name in accepted if name.startswith("_") and name != "_COMMA"]
        )
    seen = verbatim(f"'{word[:40]}'") if word else say("the end of the line")
    return problem(
        "syntax", say("expected {expected}, but found {found}", expected=expected, found=seen), place, hint=hint
    )
