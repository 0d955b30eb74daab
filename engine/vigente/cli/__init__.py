"""The command line. Each command is a module here with `configure(parser)` and `run(arguments) -> status`.

It is built on argparse, and imports only the command that was called, because start-up time is most of a run.
"""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from vigente.base.problems import RuleError, VigenteError
from vigente.cli.common import FINDINGS, UNUSABLE, report_problems

COMMANDS = {
    "run": "compute a bill or another calculation",
    "bill": "a household's bill from its meter file, a price file and its power",
    "inspect": "say what a meter or price file was taken to be",
    "explain": "show how a figure was reached",
    "check": "list every problem in the rule set",
    "test": "run the examples in the rule files",
    "show": "the consolidated text of a norm on a date",
    "history": "the versions of a norm, or of one of its names",
    "diff": "what changed in meaning between two versions of the law, and what it costs",
    "batch": "compute many cases from a table",
    "init": "start a rule folder of your own, on top of the built-in rules",
    "new": "start a norm, or the next edition of one",
    "fmt": "align the tables and the indentation of rule files",
    "lsp": "the language server for editors, over standard input and output",
    "serve": "open the workbench: browse, edit, compare and bill in a web browser",
}
INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    # A trace is many small objects that all stay alive; collecting often only walks them again.
    gc.set_threshold(100_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser(words).parse_args(words)
    try:
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except VigenteError as error:
        report_problems(error.problems, arguments)
        return FINDINGS if isinstance(error, RuleError) else UNUSABLE
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # The reader has gone, as with `| head`. Keep Python from complaining again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"error[file]: {error}", file=sys.stderr)
        return UNUSABLE


def _parser(words: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="vigente", description="What the law gives for a case, on its dates, and why."
    )
    if "--version" in words[:1]:
        from importlib.metadata import distributions

        version = next((found.version for found in distributions(name="vigente")), "(not installed)")
        parser.add_argument("--version", action="version", version=f"vigente {version}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name in words[:1]:
            module = import_module(f"vigente.cli.{name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
