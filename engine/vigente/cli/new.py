from argparse import ArgumentParser, Namespace
from datetime import date
from pathlib import Path

from vigente.base.problems import RuleError, refusal
from vigente.base.render import printable
from vigente.base.text import say
from vigente.cli.common import DONE, add_rule_options, day, message_language
from vigente.core.program import Program
from vigente.editing import NewNorm, blank_norm, next_edition, renewable_norms
from vigente.loading.cache import checked_rules
from vigente.loading.files import read_rules
from vigente.loading.saving import write_new


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", nargs="?", help="the id of the new norm; with --from it may be left out")
    parser.add_argument(
        "--from",
        dest="norms",
        metavar="NORM",
        action="append",
        default=[],
        help="start the next edition of this norm, with its values blank (repeatable)",
    )
    parser.add_argument("--title", help="default: left blank")
    parser.add_argument("--published", type=day, metavar="DATE", help="default: left blank")
    parser.add_argument("--applies-from", type=day, metavar="DATE", help="default: the day after NORM ends")
    parser.add_argument(
        "--out",
        metavar="PATH",
        help="a file or a folder, or - to print it; default: ID.norm in the folder of --with or --rules, or here",
    )
    add_rule_options(parser)


def run(arguments: Namespace) -> int:
    rules, overlays = arguments.rules and Path(arguments.rules), [Path(path) for path in arguments.overlays]
    # Blanks in another draft are no reason not to start this one.
    checked = checked_rules(read_rules(rules, overlays))
    if checked.program is None:
        raise RuleError(checked.problems)
    # A table with an error would be missing from the next edition.
    sources = {found.source.name for found in checked.program.norms.values() if found.id in arguments.norms}
    if errors := [found for found in checked.blocking if found.labels and found.labels[0].span.source.name in sources]:
        raise RuleError(errors)
    norm = _started(checked.program, arguments)
    if arguments.out == "-":
        print(norm.text, end="")
        return DONE
    folders = [path for path in (Path(), rules, *overlays) if path and path.is_dir()]
    path = Path(arguments.out) if arguments.out else folders[-1]
    path = path if path.suffix.lower() == ".norm" else path / f"{norm.id}.norm"
    write_new(path, norm.text.encode(errors="replace"))
    message = say("Wrote {path}. Fill in each ?; vigente check lists those that are left.", path=path)
    print(printable(message.render(message_language(arguments))))
    return DONE


def _started(program: Program, arguments: Namespace) -> NewNorm:
    header = {name: getattr(arguments, name) for name in ("title", "published", "applies_from")}
    if arguments.norms:
        return next_edition(program, arguments.norms, id=arguments.id, **header)
    if arguments.id in program.norms:
        hint = say("for its next edition, write: vigente new --from {id}", id=arguments.id)
        raise refusal("new", say("there is a norm with the id {id} already", id=arguments.id), hint=hint)
    if arguments.id is None:
        waiting = ", ".join(norm.id for norm in renewable_norms(program, date.today()))
        raise refusal(
            "new",
            say("give the id of the new norm, or --from and the norm whose next edition it is"),
            hint=say("these have no next edition yet: {norms}", norms=waiting) if waiting else None,
        )
    return blank_norm(program, arguments.id, **header)
