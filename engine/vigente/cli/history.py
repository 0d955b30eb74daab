from argparse import ArgumentParser, Namespace

from vigente.cli.common import DONE, add_known_on, add_rule_options, print_json, rules_of


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("subject", metavar="NORM[:NAME]", help="a norm, or one of its names, with an index if you wish")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_known_on(parser)
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    norm, _, name = arguments.subject.partition(":")
    history = rules_of(arguments).history(norm, name or None, known_on=arguments.known_on)
    if arguments.format == "json":
        print_json(history.to_json(arguments.lang))
    else:
        print(history.to_text(arguments.lang))
    return DONE
