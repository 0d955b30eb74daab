"""The keys beside `file:` that settle what a file leaves open."""

from collections.abc import Mapping
from typing import NamedTuple

from vigente.base.problems import VigenteError, problem
from vigente.base.text import say, suggestion
from vigente.readers.measures import MEASURES, ZONES
from vigente.readers.words import quoted, squeeze


class Options(NamedTuple):
    cups: str = ""
    unit: str = ""
    dates: str = ""
    numbers: str = ""
    hours: str = ""
    holds: str = ""
    column: str = ""
    sheet: str = ""
    zone: str = ""


CHOICES = {
    "dates": ("day-first", "month-first"),
    "numbers": ("es", "en"),
    "hours": ("start", "end"),
    "holds": tuple(MEASURES),
    "zone": tuple(ZONES),
}


def read_options(given: Mapping[str, str]) -> Options:
    problems, accepted = [], {}
    for key, written in given.items():
        value = str(written).strip()
        if key not in Options._fields:
            known = say("the options are {names}", names=", ".join(Options._fields))
            message = say("{name} is not an option of a file", name=quoted(str(key)))
            problems.append(problem("file-option", message, hint=suggestion(str(key), Options._fields) or known))
        elif key not in CHOICES:
            accepted[key] = value
        elif match := [choice for choice in CHOICES[key] if squeeze(choice) == squeeze(value)]:
            accepted[key] = match[0]
        else:
            choices = ", ".join(CHOICES[key])
            message = say(
                "the option {name} is one of {choices}, not {value}", name=key, choices=choices, value=quoted(value)
            )
            problems.append(problem("file-option", message))
    if problems:
        raise VigenteError(problems)
    return Options(**accepted)
