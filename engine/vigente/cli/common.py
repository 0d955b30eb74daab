"""Options and output that the commands share."""

import json
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable
from datetime import date
from typing import Any

from vigente.api import RuleSet, load
from vigente.base.days import iso_date
from vigente.base.problems import Problem, VigenteError
from vigente.base.render import render_problems

DONE, FINDINGS, UNUSABLE = 0, 1, 2


def day(text: str) -> date:
    try:
        return iso_date(text)
    except VigenteError:
        raise ArgumentTypeError(f"{text} is not a date written as YYYY-MM-DD") from None


def add_language(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lang", choices=("es", "en"), help="default: results in the rule set's language, problems in English"
    )


def add_rule_options(parser: ArgumentParser) -> None:
    parser.add_argument("--rules", metavar="DIR", help="use this rule set in place of the built-in one")
    parser.add_argument(
        "--with",
        dest="overlays",
        metavar="PATH",
        action="append",
        default=[],
        help="lay a draft file or folder over the rules (repeatable)",
    )
    add_language(parser)


def add_known_on(parser: ArgumentParser) -> None:
    parser.add_argument("--known-on", type=day, metavar="DATE", help="leave out whatever was published after this day")


def add_evaluation_options(parser: ArgumentParser) -> None:
    add_known_on(parser)
    parser.add_argument(
        "--assume-unchanged", action="store_true", help="carry on the last values where they have run out"
    )
    parser.add_argument("--accept-unverified", action="store_true", help="use figures that are marked as unverified")


def rules_of(arguments: Namespace) -> RuleSet:
    return load(arguments.rules, overlays=arguments.overlays)


def evaluation_options(arguments: Namespace) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in ("known_on", "assume_unchanged", "accept_unverified")}


def message_language(arguments: Namespace) -> str:
    return getattr(arguments, "lang", None) or "en"


def report_problems(problems: Iterable[Problem], arguments: Namespace) -> None:
    if text := render_problems(problems, message_language(arguments)):
        print(text, file=sys.stderr)


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=2))
