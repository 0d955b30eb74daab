"""The options of meter and price files, given as flags."""

import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from contextlib import contextmanager

from vigente.base.problems import Problem, VigenteError
from vigente.base.text import say
from vigente.readers.measures import ZONES
from vigente.readers.words import squeeze


def _pair(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{text} is not written as NAME=VALUE")
    return name.strip(), value.strip()


def add_pairs(parser: ArgumentParser, flag: str, help: str) -> None:
    parser.add_argument(
        flag, type=_pair, action="append", default=[], metavar="NAME=VALUE", help=f"{help} (repeatable)"
    )


def add_zone(parser: ArgumentParser, default: str) -> None:
    parser.add_argument(
        "--zone", type=squeeze, choices=ZONES, default=default, help=f"where the supply is (default: {default})"
    )


@contextmanager
def options_given_by(flag: str) -> Iterator[None]:
    """The readers' hints speak of a case file. Add how the same is said on the command line."""

    def adapted(found: Problem) -> Problem:
        if not (found.hint and "`file:`" in found.hint.template):
            return found
        named = re.search(r"`([a-z]+): ([^`]+)`", str(found.hint))
        option = f"{named[1]}={named[2]}" if named else "NAME=VALUE"
        hint = say("{hint}; here, an option is written {flag} {option}", hint=found.hint, flag=flag, option=option)
        return found._replace(hint=hint)

    try:
        yield
    except VigenteError as error:
        raise VigenteError(map(adapted, error.problems)) from None
