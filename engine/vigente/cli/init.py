from argparse import ArgumentParser, Namespace
from pathlib import Path

from vigente.base.problems import refusal
from vigente.base.render import printable
from vigente.base.text import say
from vigente.cli.common import DONE, add_language, message_language
from vigente.loading.files import MANIFEST
from vigente.loading.saving import write_new

MANIFEST_TEXT = """\
format: 1
title: My rules
# The .norm files here lie on top of the built-in rules. One with the id of a built-in norm takes its place.
extends: built-in
# Units of your own add to the built-in ones:
# units:
#   - kg = [mass]
#   - t = 1000 * kg
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("folder", metavar="DIR", type=Path, help="a new folder, or one that has no ruleset.yaml")
    add_language(parser)


def run(arguments: Namespace) -> int:
    folder: Path = arguments.folder
    if folder.exists() and not folder.is_dir():
        raise refusal("file", say("{path} is a file, not a folder", path=folder))
    write_new(folder / MANIFEST, MANIFEST_TEXT.encode())
    message = say("Started {path}. Add a norm with: vigente new --rules {path} --from NORM", path=folder)
    print(printable(message.render(message_language(arguments))))
    return DONE
