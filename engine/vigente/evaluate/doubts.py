"""The sources that a result rests on, and the doubts that travel with it."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from vigente.base.days import ONE_DAY, Period, merged
from vigente.base.text import Text, joined, say
from vigente.core.program import Definition, Wording
from vigente.core.words import Words
from vigente.evaluate.missing import Missing
from vigente.evaluate.names import ALWAYS
from vigente.evaluate.run import Outcome
from vigente.evaluate.series import OpenSeries
from vigente.evaluate.trace import Step, steps_under
from vigente.law.norms import Citation

NOTE_DOUBTS = {
    "secondary": ("secondary-source", say("{citation}, from a secondary source: {why}")),
    "open": ("open-point", say("{citation}, open point: {why}")),
    "unverified": ("unverified", say("{citation}, unverified: {why}")),
}


class Doubt(NamedTuple):
    code: str
    message: Text


def sources_of(step: Step) -> list[tuple[Citation, Citation]]:
    """Each provision that a figure rests on, nearest first, with the one that gave it its wording."""
    cited: dict[tuple[Citation, Citation], None] = {}
    read = dict.fromkeys((under.definition, under.held) for under in steps_under([step], into_lines=False))
    for definition, held in read:
        if held and (held.wording.published or held is step.held):
            if held.wording.action == "set":
                cited[definition.citation, definition.citation] = None
            cited[held.wording.place, held.wording.by] = None
            cited |= {(later.place, later.by): None for later in held.prolonged_by}
    return list(cited)


def doubts_of(outcome: Outcome) -> list[Doubt]:
    words = outcome.evaluator.words
    roots = [step for _, step in (*outcome.lines, *outcome.values)]
    steps = [step for step in steps_under(roots) if type(step.value) is not Missing]
    notices = [step for _, step in outcome.checks if step.definition.kind == "notice" and step.value]
    found = [
        *(notice(step.definition, step.held.wording, words) for step in notices if step.held),
        *_assumptions(steps, words),
        *_estimates(outcome),
        *(
            assumed_hours(opened.definition.name, opened.series.assumed)
            for opened in outcome.evaluator.open_series.values()
            if isinstance(opened, OpenSeries) and opened.series.assumed
        ),
        *_unread_inputs(outcome),
        *_notes(steps, words),
        *_unreviewed(steps),
    ]
    return list(dict.fromkeys(found))


def notice(definition: Definition, wording: Wording, words: Words) -> Doubt:
    said = words.rule_text(wording.label or definition.label or definition.name)
    return Doubt(
        definition.name, Text("{said} ({citation})", (("said", said), ("citation", words.citation(wording.place))))
    )


def _assumptions(steps: list[Step], words: Words) -> Iterator[Doubt]:
    assumed: dict[tuple[Definition, Citation], list[Period]] = defaultdict(list)
    for step in (step for step in steps if step.assumed):
        assumed[step.definition, step.held.wording.by if step.held else step.definition.citation].append(
            step.moment.days_read
        )
    for (definition, by), days in assumed.items():
        when = joined(run.in_words() for run in merged(days))
        message = say(
            "no norm gives {name} {when}: assumed unchanged from {citation}",
            name=words.name(definition),
            when=when,
            citation=words.citation(by),
        )
        yield Doubt("assumed-unchanged", message)


def _estimates(outcome: Outcome) -> Iterator[Doubt]:
    estimated: dict[str, set[int]] = defaultdict(set)
    for series in outcome.evaluator.open_series.values():
        if isinstance(series, OpenSeries) and series.estimated:
            estimated[series.definition.name] |= series.estimated
    for name, instants in estimated.items():
        yield Doubt(
            "estimated-readings", say("readings of {name} that are estimates: {count}", name=name, count=len(instants))
        )


def assumed_hours(name: str, taken_as: str) -> Doubt:
    message = say(
        "the file of {name} does not say whether a time is the start or the end of its slot: `hours: {taken_as}` "
        "was assumed; write `hours: start` or `hours: end` beside `file:`",
        name=name,
        taken_as=taken_as,
    )
    return Doubt("assumed-hours", message)


def _unread_inputs(outcome: Outcome) -> Iterator[Doubt]:
    """A quantity that the case gives and that played no part may be a misunderstanding."""
    evaluator = outcome.evaluator
    for key, entries in evaluator.case.inputs.items():
        definition = evaluator.program.definitions[key]
        for entry in entries if definition.type.kind == "number" else ():
            days = entry.days.overlap(evaluator.root.range)
            if days and (key, entry.days) not in evaluator.inputs_read:
                name = definition.name if entry.days == ALWAYS else joined([definition.name, days.in_words()], " ")
                yield unused(name)


def unused(name: str | Text) -> Doubt:
    return Doubt("unused-input", say("the case gives {name}, but this calculation does not use it", name=name))


def _notes(steps: list[Step], words: Words) -> Iterator[Doubt]:
    cited: dict[tuple[str, str], dict[Citation, None]] = defaultdict(dict)
    for definition, held in dict.fromkeys((step.definition, step.held) for step in steps):
        noted = [(definition.citation, definition.notes)]
        noted += [(wording.by, wording.notes) for wording in ((held.wording, *held.prolonged_by) if held else ())]
        for citation, note in (
            (citation, note) for citation, notes in noted for note in notes if note.kind in NOTE_DOUBTS
        ):
            cited[note][citation] = None
    for (kind, why), citations in cited.items():
        code, message = NOTE_DOUBTS[kind]
        arguments = (("citation", joined(map(words.citation, citations), "; ")), ("why", words.rule_text(why)))
        yield Doubt(code, message._replace(arguments=arguments))


def _unreviewed(steps: list[Step]) -> Iterator[Doubt]:
    limits = {
        step.held.wording.reviewed_up_to
        for step in steps
        if step.held and step.moment.days_read.last > (step.held.wording.reviewed_up_to or date.max)
    }
    if reviewed := min(filter(None, limits), default=None):
        yield not_reviewed(reviewed)


def not_reviewed(last: date) -> Doubt:
    message = say(
        "the rules were reviewed up to {last}: the law may have changed from {first} on",
        last=last,
        first=last + ONE_DAY,
    )
    return Doubt("not-reviewed", message)
