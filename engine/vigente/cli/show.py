from argparse import ArgumentParser, Namespace

from vigente.cli.common import DONE, add_known_on, add_rule_options, day, print_json, rules_of


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("norm", metavar="NORM", help="the id of a norm")
    parser.add_argument("--on", type=day, metavar="DATE", help="default: the day of --known-on, or today")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_known_on(parser)
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    norm = rules_of(arguments).show(arguments.norm, on=arguments.on, known_on=arguments.known_on)
    if arguments.format == "json":
        print_json(norm.to_json(arguments.lang))
    else:
        print(norm.to_text(arguments.lang))
    return DONE
