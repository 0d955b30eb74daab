"""What only shows across versions: conflicts, targets that name nothing, days without a value, and cycles."""

from collections.abc import Iterator
from datetime import timedelta
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, takewhile

from vigente.base import limits
from vigente.base.days import EARLIEST, Period, uncovered
from vigente.base.problems import Label, Problem, problem
from vigente.base.text import joined, say
from vigente.checking.scope import Catalogue
from vigente.checking.tables import keys_overlap
from vigente.core.expressions import Expr, Now, Read, Reduce, Shift, children, walk
from vigente.core.program import BILL_KINDS, Definition, Wording, conflict
from vigente.law.versions import InForce, consolidate, prevails

_RANGE_WORDS = frozenset({"days", "hours", "period", "clock"})


def check_versions(catalogue: Catalogue) -> list[Problem]:
    timelines = {key: consolidate(definition.wordings) for key, definition in catalogue.definitions.items()}
    problems: list[Problem] = []
    for key, definition in catalogue.definitions.items():
        if key not in catalogue.damaged and definition.kind != "list":
            problems += _idle_targets(definition)
            problems += _idle_prolongations(definition)
            problems += _conflicts(definition)
            problems += _mixed_stretches(definition)
            problems += _gaps(catalogue, definition, timelines)
    return problems


def _idle_targets(definition: Definition) -> Iterator[Problem]:
    said = [wording for wording in definition.wordings if wording.action not in ("repeal", "prolong")]
    for wording in definition.wordings:
        # A replacement with no `of` aims at the name's own norm, and at the one that wrote the name into it.
        implicit = wording.action == "replace" and wording.targets[0].norm == definition.citation.norm
        candidates = [
            other
            for other in said
            if other is not wording and not (wording.action == "replace" and other.action == "override")
        ]
        idle = [target for target in wording.targets if target.norm and not any(map(target.names, candidates))]
        if idle and not (implicit and len(idle) < len(wording.targets)):
            norms = ", ".join(dict.fromkeys(other.by.norm for other in candidates))
            hint = (
                say("it is given by: {norms}", norms=norms)
                if norms
                else say("a first value is given with set; an override is ended with repeal")
            )
            message = say("{norm} gives no such wording of {name}", norm=idle[0].norm, name=definition.name)
            yield problem("target", message, wording.span, hint=hint)


def _idle_prolongations(definition: Definition) -> Iterator[Problem]:
    """One of a whole norm may well meet wordings that have no end."""
    said = [wording for wording in definition.wordings if wording.action not in ("repeal", "prolong")]
    for wording in definition.wordings:
        if wording.action == "prolong" and wording.span.text.split()[1] != "norm":
            ends = [other.days.last for other in said if wording.aims_at(other)]
            if ends and min(ends) > wording.days.last:
                hint = say("it already applies after that day; to end it sooner, use repeal")
                yield problem("idle", say("this would have no effect here"), wording.span, hint=hint)


def _conflicts(definition: Definition) -> Iterator[Problem]:
    """As known today, and as known just before each norm that ends or lengthens a wording was published."""
    reported = set()
    moving = {wording.published for wording in definition.wordings if wording.targets and wording.published}
    for known_on in [None, *sorted(day - timedelta(days=1) for day in moving)]:
        timeline = [held for held in consolidate(definition.wordings, known_on) if held.wording.condition is None]
        for position, held in enumerate(timeline):
            for other in takewhile(lambda later: later.days.first <= held.days.last, timeline[position + 1 :]):  # noqa: B023
                pair = (held.wording, other.wording)
                if frozenset(pair) not in reported and _share_cells(*pair) and not _ordered(*pair, definition):
                    reported.add(frozenset(pair))
                    yield conflict(definition, *pair, Period(other.days.first, min(held.days.last, other.days.last)))


def _ordered(one: Wording, other: Wording, definition: Definition) -> bool:
    return prevails(one, other, definition.wordings) != prevails(other, one, definition.wordings)


def _share_cells(one: Wording, other: Wording) -> bool:
    if one.cells is not None and other.cells is not None:
        if not one.banded:
            return not one.cells.keys().isdisjoint(other.cells)
        return any(keys_overlap(key, twin) for key in one.cells for twin in other.cells)
    if one.cells is not None or other.cells is not None:
        table, formula = (one, other) if one.cells is not None else (other, one)
        return any(map(formula.covers, table.cells or ()))
    return all(None in pair or pair[0] == pair[1] for pair in zip(one.fixed, other.fixed, strict=False))


def _mixed_stretches(definition: Definition) -> Iterator[Problem]:
    formulas = [wording for wording in definition.wordings if wording.formula]
    for earlier, later in pairwise(formulas if definition.kind in BILL_KINDS else ()):
        if (earlier.stretch, earlier.stretch_of) != (later.stretch, later.stretch_of):
            message = say("the wordings of {name} must agree on 'for each stretch'", name=definition.name)
            yield problem("conflict", message, later.span, earlier.span)


def _gaps(
    catalogue: Catalogue, definition: Definition, timelines: dict[str, list[InForce[Wording]]]
) -> Iterator[Problem]:
    for held in timelines[definition.key]:
        wording = held.wording
        if wording.formula is None or wording.on or held.days.first == EARLIEST:
            continue
        reads = list(_reads_of_same_day(wording.formula))
        guarded = {
            read.key
            for part in wording.expressions
            for read in walk(part)
            if isinstance(read, Read) and read.mode == "given"
        }
        for key, read in {read.key: read for read in reads if read.key not in guarded | catalogue.damaged}.items():
            parameter, covered = catalogue.definitions[key], [other.days for other in timelines[key]]
            # With no day of review, the days after the last value are not yet a gap.
            horizon = wording.reviewed_up_to or max((days.last for days in covered), default=held.days.last)
            days = held.days.overlap(Period(EARLIEST, horizon))
            if parameter.kind == "parameter" and days and (gaps := uncovered(days, covered)):
                when = joined(gap.in_words() for gap in gaps)
                message = say(
                    "{name} reads {parameter}, which has no value {when}",
                    name=definition.name,
                    parameter=parameter.name,
                    when=when,
                )
                hint = say(
                    'give it a value with set, or state the gap: set {name} = unknown "why"',
                    name=read.span.text.partition("[")[0],
                )
                yield problem("gap", message, read.span, Label(parameter.span, say("declared here")), hint=hint)


def _reads_of_same_day(expr: Expr) -> Iterator[Read]:
    if isinstance(expr, Read):
        yield expr
    on_other_days = isinstance(expr, Shift) or (
        isinstance(expr, Reduce) and any(loop.step and loop.source for loop in expr.loops)
    )
    for child in () if on_other_days else children(expr):
        yield from _reads_of_same_day(child)


def check_dependencies(catalogue: Catalogue) -> list[Problem]:
    """Finds cycles. If there is none, also notes which definitions depend on the present range."""
    definitions = catalogue.definitions
    reads = {
        key: {
            read.key: read
            for read in walk(*definition.expressions)
            if isinstance(read, Read) and _follows(read, definitions)
        }
        for key, definition in definitions.items()
    }
    for expr in walk(*(expr for definition in definitions.values() for expr in definition.expressions)):
        if isinstance(expr, Read) and expr.mode == "extent":
            definitions[expr.key].has_extent = True
    problems = []
    while True:
        try:
            order = list(TopologicalSorter(reads).static_order())
            break
        except CycleError as error:
            ring = error.args[1][::-1]
            labels = [
                Label(reads[reader][key].span, say("{name} reads it here", name=definitions[reader].name))
                for reader, key in pairwise(ring)
            ]
            names = " → ".join(definitions[key].name for key in ring)
            problems.append(problem("cycle", say("these rules depend on one another: {names}", names=names), *labels))
            del reads[ring[0]][ring[1]]
    depths: dict[str, int] = {}
    for key in order:
        definition = definitions[key]
        depths[key] = 1 + max((depths[read] for read in reads[key]), default=0)
        if depths[key] == limits.RULE_DEPTH.most + 1:
            problems += limits.RULE_DEPTH.refusal(definition.span).problems
        definition.reads_range = definition.kind not in BILL_KINDS and (
            definition.series is not None
            or any(definitions[read].reads_range for read in reads[key])
            or any(map(_uses_range, walk(*definition.expressions)))
        )
    return problems


def _follows(read: Read, definitions: dict[str, Definition]) -> bool:
    """Asking whether an input is given does not evaluate its default."""
    return read.mode == "value" or definitions[read.key].kind != "input"


def _uses_range(expr: Expr) -> bool:
    if isinstance(expr, Reduce):
        return any(loop.step for loop in expr.loops)
    return isinstance(expr, Shift) or (isinstance(expr, Now) and expr.word in _RANGE_WORDS)
