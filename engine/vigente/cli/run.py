from argparse import ArgumentParser, Namespace

from vigente.cli.common import (
    DONE,
    FINDINGS,
    add_evaluation_options,
    add_rule_options,
    evaluation_options,
    print_json,
    rules_of,
)
from vigente.report.result import Result


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help="a case file")
    add_result_options(parser)


def add_result_options(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json", "html"), default="text")
    add_evaluation_options(parser)
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    return print_result(rules_of(arguments).run(arguments.case, **evaluation_options(arguments)), arguments)


def print_result(result: Result, arguments: Namespace) -> int:
    if arguments.format == "json":
        print_json(result.to_json(arguments.lang))
    elif arguments.format == "html":
        print(result.to_html(arguments.lang))
    else:
        print(result.to_text(arguments.lang))
    return FINDINGS if result.differences else DONE
