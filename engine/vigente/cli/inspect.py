from argparse import ArgumentParser, Namespace
from pathlib import Path

from vigente.base.render import printable
from vigente.cli.common import DONE, add_language, message_language, print_json
from vigente.cli.file_options import add_pairs, add_zone, options_given_by
from vigente.readers.household import ZONE
from vigente.readers.inspection_report import inspection_json, inspection_text
from vigente.readers.measures import time_zone_of
from vigente.readers.series_files import open_series


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a meter or price file, a folder, a zip or a gzip")
    add_pairs(parser, "--option", "an option for reading it")
    add_zone(parser, ZONE)
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_language(parser)


def run(arguments: Namespace) -> int:
    lang = message_language(arguments)
    with options_given_by("--option"):
        files = open_series(Path(arguments.file), dict(arguments.option))
        found = inspection_json(files, time_zone_of(arguments.zone), lang)
    if arguments.format == "json":
        print_json(found)
    else:
        print(printable(inspection_text(found, lang)))
    return DONE
