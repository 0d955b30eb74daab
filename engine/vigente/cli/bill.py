import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from vigente.base.documents import read_document
from vigente.base.problems import Source, Span
from vigente.base.render import printable
from vigente.base.text import say
from vigente.cli.common import DONE, day, evaluation_options, message_language, rules_of
from vigente.cli.file_options import add_pairs, add_zone, options_given_by
from vigente.cli.run import add_result_options, print_result
from vigente.readers.household import ZONE, billed_days, household, read_curve, read_prices, tariff_of
from vigente.readers.series_files import open_series


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--meter", required=True, metavar="FILE", help="the distributor's curve")
    parser.add_argument("--prices", required=True, metavar="FILE", help="REE's prices: a file, a folder or a zip")
    parser.add_argument(
        "--power", required=True, action="append", metavar="KW", help="contracted power; twice for peak and off-peak"
    )
    add_zone(parser, ZONE)
    parser.add_argument(
        "--from",
        dest="first",
        type=day,
        metavar="DATE",
        help="first billed day (default: the first whole day in both files)",
    )
    parser.add_argument(
        "--to",
        dest="last",
        type=day,
        metavar="DATE",
        help="last billed day (default: the last whole day in both files)",
    )
    add_pairs(parser, "--meter-option", "an option for reading the curve")
    add_pairs(parser, "--prices-option", "an option for reading the prices")
    add_pairs(parser, "--input", "another input of the bill")
    parser.add_argument("--print-case", action="store_true", help="print the case file in place of the bill")
    add_result_options(parser)


def run(arguments: Namespace) -> int:
    meter_options, price_options = dict(arguments.meter_option), dict(arguments.prices_option)
    others = {
        name: read_document(Span(Source("--input", text), 0, len(text))).plain() for name, text in arguments.input
    }
    with options_given_by("--meter-option"):
        meter = open_series(Path(arguments.meter), meter_options)
        curve = read_curve(meter, arguments.zone)
    with options_given_by("--prices-option"):
        prices = open_series(Path(arguments.prices), price_options)
        price_input, hourly = read_prices(prices, arguments.zone, tariff_of(others))
    days = billed_days(curve, hourly, arguments.zone, arguments.first, arguments.last)
    home = household(meter, price_input, days, arguments.power, arguments.zone, others)
    for note in home.assumed:
        print(printable(say("note: {note}", note=note).render(message_language(arguments))), file=sys.stderr)
    if arguments.print_case:
        import yaml

        case = home.case({"file": arguments.meter, **meter_options}, {"file": arguments.prices, **price_options})
        print(yaml.safe_dump(case, allow_unicode=True, sort_keys=False, default_flow_style=None), end="")
        return DONE
    return print_result(rules_of(arguments).run(home.case(meter, prices), **evaluation_options(arguments)), arguments)
