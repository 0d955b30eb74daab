from argparse import ArgumentParser, Namespace

from vigente.cli.common import DONE, add_evaluation_options, add_rule_options, evaluation_options, print_json, rules_of


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", help="a case file")
    parser.add_argument(
        "name", metavar="NAME", nargs="?", help="a line, a value or a rule, with or without [index]; default: all"
    )
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_evaluation_options(parser)
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    result = rules_of(arguments).run(arguments.case, **evaluation_options(arguments))
    explanations = result.explain(arguments.name, arguments.lang)
    if arguments.format == "json":
        print_json({"explanations": [explanation.to_json() for explanation in explanations]})
        return DONE
    print("\n\n".join(explanation.to_text() for explanation in explanations))
    if arguments.name in (None, "total") and result.total is not None:
        print(
            f"\ntotal = {' + '.join(f'{line.amount:f}' for line in result.lines) or 0} = {result.total:f} {result.unit}"
        )
    return DONE
