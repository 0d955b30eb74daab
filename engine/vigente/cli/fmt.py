import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from vigente.base.problems import VigenteError, refusal
from vigente.base.render import printable
from vigente.base.resources import data_folder
from vigente.base.text import Text, say
from vigente.cli.common import DONE, FINDINGS, UNUSABLE, add_rule_options, message_language, report_problems
from vigente.editing.formatting import format_source
from vigente.loading.files import MANIFEST, read_source, rule_files
from vigente.loading.saving import require_outside_package, write_atomically

_UNREADABLE = "\ufffd"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("paths", metavar="PATH", nargs="*", help="files or folders; default: --rules and --with")
    parser.add_argument("--check", action="store_true", help="change nothing; exit with 1 if a file would change")
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    def shown(message: Text) -> str:
        return printable(message.render(message_language(arguments)))

    files = list(dict.fromkeys(file for path in _paths(arguments) for file in _norm_files(path)))
    status, untouched = DONE, 0
    for file in files:
        try:
            differs = _format(file, write=not arguments.check)
        except VigenteError as error:
            report_problems(error.problems, arguments)
            print(shown(say("{path} was left as it is.", path=file)), file=sys.stderr)
            status = max(status, UNUSABLE if error.problems[0].code in ("file", "limit") else FINDINGS)
            continue
        if not differs:
            untouched += 1
        elif arguments.check:
            print(shown(say("{path} is not formatted", path=file)))
            status = max(status, FINDINGS)
        else:
            print(shown(say("Formatted {path}", path=file)))
    print(shown(say("Files already formatted: {count} of {total}", count=untouched, total=len(files))))
    return status


def _paths(arguments: Namespace) -> list[Path]:
    given = arguments.paths or [path for path in (arguments.rules, *arguments.overlays) if path]
    if not (given or arguments.check):
        raise refusal("file", say("name the files or folders to format"))
    return [Path(path) for path in given] or [data_folder("rules")]


def _norm_files(path: Path) -> Iterator[Path]:
    if path.is_dir():
        files = [path / file for file in rule_files(path) if file.suffix.lower() == ".norm"]
        if not files and not (path / MANIFEST).is_file():
            raise refusal("file", say("{path} holds no .norm file", path=path))
        yield from files
    elif path.suffix.lower() == ".norm" or not path.exists():
        yield path
    else:
        raise refusal("file", say("{path} is not a .norm file", path=path))


def _format(path: Path, write: bool) -> bool:
    """Whether the file differs from its formatted self. It keeps its line ends, and is written as UTF-8."""
    source = read_source(path)
    text = format_source(source)
    if text == source.text or not write:
        return text != source.text
    require_outside_package(path)
    try:
        # A file that is read-only stays so: replacing it would need no leave.
        with path.open("r+b") as file:
            content = file.read()
        if _UNREADABLE in text and _UNREADABLE.encode() not in content:
            raise refusal("file", say("{path} holds characters that cannot be read", path=path))
        line_end = "\r\n" if b"\r\n" in content.replace(b"\0", b"") else "\n"
        write_atomically(path.resolve(), text.replace("\n", line_end).encode())
    except OSError as error:
        raise refusal("file", say("cannot write {path}: {why}", path=path, why=error.strerror or error)) from None
    return True
