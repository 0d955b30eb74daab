import gc
import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path
from threading import Thread

from vigente.base.extras import require_extra
from vigente.base.text import say
from vigente.cli.common import DONE, add_rule_options, report_problems


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, metavar="N", help="listen on this port of 127.0.0.1; 0 takes any free one")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    require_extra("web", "fastapi", "uvicorn", "python_multipart")
    import webbrowser

    from vigente.web.app import create_app
    from vigente.web.server import address_of, listen, server_for
    from vigente.web.workspace import Workspace

    workspace = Workspace(arguments.rules and Path(arguments.rules), [Path(path) for path in arguments.overlays])
    with listen(arguments.port) as listener:
        rules = workspace.current()
        # Errors do not stop the start: the editor is where they get mended.
        report_problems(rules.checked.blocking, arguments)
        lang, address = arguments.lang or rules.partial_program.manifest.language, address_of(listener)
        for line in (
            say("The workbench is at {address} (Ctrl+C stops it).", address=address),
            say("Your rule files are saved in {folder}", folder=workspace.folder),
            say("Other commands use them when given {option} and that folder.", option=workspace.option),
        ):
            print(line.render(lang), flush=True)
        if sys.stdout.isatty() and not arguments.no_browser:
            Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        # What is loaded stays, so the collector need not look through it at every check of a draft.
        gc.freeze()
        with suppress(KeyboardInterrupt):
            server_for(create_app(workspace, lang)).run([listener])
    return DONE
