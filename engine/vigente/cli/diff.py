from argparse import ArgumentParser, Namespace
from functools import cache

from vigente.api import RuleSet, Side, compare, load
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.batch.results import Supplies
from vigente.cli.batch import add_table_options, series_of
from vigente.cli.common import (
    DONE,
    FINDINGS,
    add_evaluation_options,
    add_rule_options,
    day,
    message_language,
    print_json,
)

SIDES = {"from": "old", "to": "new"}
_OF_A_SIDE = ("on", "known_on", "rules", "with", "git")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("norm", metavar="NORM", nargs="?", help="only what stands in this norm, or what it does")
    for side, age in SIDES.items():
        group = parser.add_argument_group(f"the {age} side")
        group.add_argument(f"--{side}", dest=f"{side}_on", type=day, metavar="DATE", help="the law on this day")
        group.add_argument(f"--{side}-known-on", type=day, metavar="DATE", help="as known on this day")
        group.add_argument(f"--{side}-rules", metavar="DIR", help="this rule set")
        group.add_argument(f"--{side}-with", metavar="PATH", action="append", help="with this draft (repeatable)")
        group.add_argument(f"--{side}-git", metavar="REV", help="the rule set at this git revision")
    parser.add_argument("--on", type=day, metavar="DATE", help="compare both sides on this day")
    parser.add_argument(
        "--case",
        dest="cases",
        metavar="CASE",
        action="append",
        default=[],
        help="price it under both sides (repeatable)",
    )
    group = parser.add_argument_group("the impact on a portfolio")
    group.add_argument("--supplies", metavar="TABLE", help="price this table, as for batch, under both sides")
    group.add_argument("--calculate", metavar="NAME", help="the calculation for its rows")
    add_table_options(group)
    parser.add_argument("--format", choices=("text", "json", "html", "markdown"), default="text")
    parser.add_argument("--exit-code", action="store_true", help="exit with 1 if there are changes")
    add_evaluation_options(parser)
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    diff = compare(
        *_sides(arguments),
        norm=arguments.norm,
        cases=arguments.cases,
        supplies=_supplies(arguments),
        assume_unchanged=arguments.assume_unchanged,
        accept_unverified=arguments.accept_unverified,
    )
    if arguments.format == "json":
        print_json(diff.to_json(arguments.lang))
    else:
        print(
            {"text": diff.to_text, "html": diff.to_html, "markdown": diff.to_markdown}[arguments.format](arguments.lang)
        )
    return FINDINGS if arguments.exit_code and diff.changes else DONE


def _supplies(arguments: Namespace) -> Supplies | None:
    if not (arguments.supplies or arguments.calculate or arguments.series):
        return None
    if not (arguments.supplies and arguments.calculate):
        raise refusal("usage", say("a portfolio takes both --supplies TABLE and --calculate NAME"))
    (series, options), lang = series_of(arguments), message_language(arguments)
    return Supplies(arguments.calculate, arguments.supplies, series, arguments.numbers, arguments.dates, lang, options)


def _sides(arguments: Namespace) -> list[Side]:
    own = {side: {option: getattr(arguments, f"{side}_{option}") for option in _OF_A_SIDE} for side in SIDES}
    drafts = arguments.overlays
    if all(value is None for options in own.values() for value in options.values()):
        if not drafts:
            hint = say("give --from and --to, --from-known-on, --from-rules, --from-git, or a draft with --with")
            raise refusal("usage", say("nothing tells the two sides apart"), hint=hint)
        own["to"]["with"], drafts = drafts, []

    @cache
    def rules(folder: str | None, overlays: tuple[str, ...], revision: str | None) -> RuleSet:
        return load(folder, overlays=overlays, revision=revision)

    sides = []
    for options in own.values():
        folder, overlays = options["rules"] or arguments.rules, (*drafts, *(options["with"] or ()))
        name = " + ".join(filter(None, [folder, options["git"] and f"git {options['git']}", *overlays]))
        on, known_on = options["on"] or arguments.on, options["known_on"] or arguments.known_on
        sides.append(Side(rules(folder, overlays, options["git"]), on, known_on, name))
    return sides
