"""What a figure lacks. It travels through formulas as a value, so that a refusal can list all of it."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

from vigente.base.days import Period, local_time, merged
from vigente.base.problems import Label, Problem, Span, problem
from vigente.base.text import Text, joined, say, verbatim
from vigente.core.program import Definition, Key
from vigente.core.words import Words

MOST_RUNS_SHOWN = 400


class Lack(NamedTuple):
    """`kind` is input, series, law, cell, unknown or unverified.

    `detail` is the rule's reason, or a series' time zone, or says that the law has run out.
    """

    kind: str
    definition: Definition | None
    arguments: Key = ()
    days: Period | None = None
    instants: tuple[int, int] | None = None
    detail: str = ""
    span: Span | None = None


class Missing:
    __slots__ = ("causes",)

    def __init__(self, causes: Iterable[Lack | Problem]) -> None:
        self.causes = frozenset(causes)

    @property
    def is_only_unverified(self) -> bool:
        return all(isinstance(cause, Lack) and cause.kind == "unverified" for cause in self.causes)


class Lacking(Exception):
    """Leaves a piece of work that cannot go on; the formula that asked for it takes `missing` as its value."""

    def __init__(self, missing: Missing) -> None:
        self.missing = missing


def missing_among(values: Iterable[Any]) -> Missing | None:
    found = [value for value in values if type(value) is Missing]
    if len(found) < 2:
        return found[0] if found else None
    return Missing(cause for missing in found for cause in missing.causes)


def present(value: Any) -> Any:
    if type(value) is Missing:
        raise Lacking(value)
    return value


def problems_of(missing: Missing, words: Words) -> list[Problem]:
    groups: dict[tuple[Any, ...], list[Lack]] = defaultdict(list)
    problems = [cause for cause in missing.causes if isinstance(cause, Problem)]
    for lack in (cause for cause in missing.causes if isinstance(cause, Lack)):
        groups[lack.kind, lack.definition, lack.detail].append(lack)
    problems += [_problem(lacks, words) for lacks in groups.values()]
    return sorted(problems, key=lambda found: (found.code, str(found.message)))


def _problem(lacks: list[Lack], words: Words) -> Problem:
    kind, definition, detail = lacks[0].kind, lacks[0].definition, lacks[0].detail
    span = min((lack.span for lack in lacks if lack.span), key=lambda place: place.start, default=None)
    runs = merged(lack.days for lack in lacks if lack.days)
    when = _listed([run.in_words() for run in runs])
    if definition is None:
        return problem(
            "unknown", say("this cannot be worked out {when}: {why}", when=when, why=words.rule_text(detail)), span
        )
    name = words.name(definition, sorted({lack.arguments for lack in lacks}, key=str))
    if kind == "input":
        message = (
            say("the case does not give {name} {when}", name=name, when=when)
            if runs
            else say("the case does not give {name}", name=name)
        )
        return problem("missing-input", message, span, hint=words.wanted(definition))
    if kind == "series":
        return problem("missing-hours", say("{name} has no value {when}", name=name, when=_hours(lacks, detail)), span)
    if kind == "unverified":
        message = say(
            "an amount depends on {name} {when}, which is unverified: {why}",
            name=name,
            when=when,
            why=words.rule_text(detail),
        )
        return problem("unverified", message, span, hint=say("pass --accept-unverified to use it all the same"))
    if kind == "unknown":
        return problem(
            "unknown", say("{name} is not known {when}: {why}", name=name, when=when, why=words.rule_text(detail)), span
        )
    hint = say("add the norm that gives it, or pass --assume-unchanged to carry the last value on") if detail else None
    return problem(
        "no-law",
        say("no norm gives {name} {when}", name=name, when=when),
        Label(definition.span, say("declared here")),
        hint=hint,
    )


def _hours(lacks: list[Lack], zone: str) -> Text:
    runs: list[list[int]] = []
    for start, end in sorted(lack.instants for lack in lacks if lack.instants):
        if runs and start <= runs[-1][1]:
            runs[-1][1] = max(end, runs[-1][1])
        else:
            runs.append([start, end])
    texts = []
    for start, end in runs:
        first, after, last = local_time(start, zone), local_time(end, zone), local_time(end - 1, zone).date()
        if (first.hour, first.minute, after.hour, after.minute) == (0, 0, 0, 0):
            texts.append(Period(first.date(), last).in_words())
        else:
            texts.append(say("from {first} to {last}", first=f"{first:%Y-%m-%d %H:%M}", last=f"{after:%Y-%m-%d %H:%M}"))
    return _listed(texts)


def _listed(texts: list[Text]) -> Text:
    more = [say("and {count} more", count=len(texts) - MOST_RUNS_SHOWN)] if len(texts) > MOST_RUNS_SHOWN else []
    return joined([*texts[:MOST_RUNS_SHOWN], *more]) if texts else verbatim("")
