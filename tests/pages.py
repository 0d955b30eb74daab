"""Reading the blocks of a Markdown page, and running the commands that it shows."""

import re
import shlex
from pathlib import Path

from vigente.cli import main

ROOT = Path(__file__).resolve().parent.parent


def commands_in(session):
    """Each command of a console block, with what it is shown to print and its exit status."""
    return re.findall(r"^\$ vigente (.*)\n((?:(?!\$).*\n)*)(?:\$ echo \$\?\n(\d))?", session, re.M)


def lines_of(text):
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def assert_prints(command, shown, status, capsys):
    """A line with only an ellipsis stands for any lines."""
    assert main(shlex.split(command)) == int(status or 0)
    printed = "\n".join(["", *lines_of("".join(capsys.readouterr())), ""])
    for passage in shown.split("…\n"):
        wanted = "\n".join(["", *lines_of(passage), ""])
        assert wanted in printed
        printed = printed[printed.index(wanted) + len(wanted) - 1 :]
