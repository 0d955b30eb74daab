from argparse import ArgumentParser, Namespace

from vigente.api import check
from vigente.base.render import problem_json
from vigente.base.text import say
from vigente.cli.common import DONE, FINDINGS, add_rule_options, message_language, print_json, report_problems


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    problems, lang = check(arguments.rules, overlays=arguments.overlays), message_language(arguments)
    if arguments.format == "json":
        print_json({"problems": [problem_json(problem, lang) for problem in problems]})
    else:
        report_problems(problems, arguments)
        print(
            (say("Problems found: {count}", count=len(problems)) if problems else say("No problems found.")).render(
                lang
            )
        )
    return FINDINGS if any(problem.severity == "error" for problem in problems) else DONE
