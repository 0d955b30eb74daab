import os
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from pathlib import Path

from vigente.base.extras import require_extra
from vigente.cli.common import DONE, add_rule_options


def configure(parser: ArgumentParser) -> None:
    add_rule_options(parser)
    # Some editors add this to the command on their own.
    parser.add_argument("--stdio", action="store_true", help=SUPPRESS)


def run(arguments: Namespace) -> int:
    require_extra("lsp", "pygls")
    from vigente.lsp.projects import Projects
    from vigente.lsp.server import create_server

    projects = Projects(arguments.rules and Path(arguments.rules), [Path(path) for path in arguments.overlays])
    # pygls closes the stream that it is given, and standard output must outlive the command.
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as output:
        create_server(projects, arguments.lang).start_io(stdout=output)
    return DONE
