from argparse import ArgumentParser, Namespace

from vigente.base.text import say
from vigente.cli.common import DONE, FINDINGS, add_rule_options, message_language, report_problems, rules_of


def configure(parser: ArgumentParser) -> None:
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    results = rules_of(arguments).test()
    failed = [result for result in results if result.problems]
    report_problems([problem for result in failed for problem in result.problems], arguments)
    summary = say("{passed} passed, {failed} failed", passed=len(results) - len(failed), failed=len(failed))
    print(summary.render(message_language(arguments)))
    return FINDINGS if failed else DONE
