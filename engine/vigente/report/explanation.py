"""How a figure was reached: each formula with its numbers, down to inputs and provisions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from vigente.base.days import local_time
from vigente.base.problems import refusal
from vigente.base.render import printable
from vigente.base.spelling import folded
from vigente.base.text import Text, joined, say, suggestion
from vigente.core.expressions import Const
from vigente.core.program import Definition
from vigente.evaluate.missing import Missing
from vigente.evaluate.run import Outcome
from vigente.evaluate.trace import Step, steps_under
from vigente.report.assemble import decimals_for, label_of
from vigente.report.working import one_line, substituted

# Past this many readings of one name (by hour, say), one stands for the rest.
MOST_READINGS = 24
MOST_ROOTS = 200


class Explanation(NamedTuple):
    """Texts are in the language asked for. `remarks` say what was rounded, left out or explained above."""

    name: str
    label: str
    value: str
    when: str
    source: str
    url: str | None
    formula: str
    working: str
    remarks: tuple[str, ...]
    parts: tuple["Explanation", ...]

    def to_json(self) -> dict[str, Any]:
        return self._asdict() | {"remarks": list(self.remarks), "parts": [part.to_json() for part in self.parts]}

    def to_text(self) -> str:
        return printable("\n".join(self._lines("")))

    def _lines(self, margin: str) -> Iterator[str]:
        about = " · ".join(
            part for part in (self.label if self.label != self.name else "", self.when, self.source) if part
        )
        yield f"{margin}{self.name} = {self.value}   [{about}]"
        yield from (f"{margin}  = {formula}" for formula in (self.formula, self.working) if formula)
        yield from (f"{margin}  ({remark})" for remark in self.remarks)
        for part in self.parts:
            yield from part._lines(margin + "    ")


def explain(outcome: Outcome, name: str | None, lang: str) -> list[Explanation]:
    roots = [step for _, step in (*outcome.lines, *outcome.values)]
    if name not in (None, "total"):
        roots = _named(outcome, [*roots, *(step for _, step in outcome.checks)], name or "")
    explainer = _Explainer(outcome, lang)
    return [
        explainer.explain(step, len(roots) - MOST_ROOTS if step is roots[:MOST_ROOTS][-1] else 0)
        for step in roots[:MOST_ROOTS]
    ]


def explain_step(outcome: Outcome, step: Step, lang: str, elsewhere: Iterable[Step] = ()) -> Explanation:
    """The steps in `elsewhere` have been explained already."""
    explainer = _Explainer(outcome, lang)
    explainer.seen.update(elsewhere)
    return explainer.explain(step)


def _named(outcome: Outcome, roots: list[Step], name: str) -> list[Step]:
    words, steps = outcome.evaluator.words, list(steps_under(roots))
    bare = name.partition("[")[0].strip()
    found = [step for step in steps if step.definition.name == bare]
    if "[" in name:
        found = [step for step in found if folded(str(words.indexed(step.definition, step.arguments))) == folded(name)]
    if not found:
        hint = suggestion(bare, {step.definition.name for step in steps})
        raise refusal("unknown-name", say("the result has no figure {name}", name=name), hint=hint)
    return [step for step in found if step in roots] or found


class _Explainer:
    def __init__(self, outcome: Outcome, lang: str) -> None:
        self.outcome, self.evaluator, self.words, self.lang = outcome, outcome.evaluator, outcome.evaluator.words, lang
        self.seen: set[Step] = set()

    def explain(self, step: Step, others: int = 0) -> Explanation:
        definition, lang = step.definition, self.lang
        formula = step.held.wording.formula if step.held else None
        is_known = type(step.value) is not Missing
        value = (
            self.words.shown(step.value, definition.type, lang, decimals_for(self.outcome, step)) if is_known else "?"
        )
        remarks = [say("and {count} more like this", count=others)] if others > 0 else []
        written = numbers = ""
        parts: list[Explanation] = []
        if step in self.seen and step.reads:
            remarks.append(say("explained above"))
        elif formula and not isinstance(formula, Const):
            self.seen.add(step)
            written, numbers = one_line(formula.span.text), substituted(self.evaluator, step, formula, lang)
            parts = self.parts(step)
        if definition.kind == "line" and step.unrounded is not None and self.evaluator.rounding:
            remarks.append(say("rounded from {exact}", exact=self.words.value(step.unrounded, definition.type)))
        if step.assumed:
            remarks.append(say("assumed unchanged"))
        notes = (*(step.held.wording.notes if step.held else ()), *definition.notes)
        remarks += [
            self.words.rule_text(note.words) for note in notes if note.kind in ("secondary", "open", "unverified")
        ]
        return Explanation(
            name=self.words.indexed(definition, step.arguments).render(lang),
            label=self.words.rule_text(label_of(step)).render(lang),
            value=value,
            when=self.when(step).render(lang),
            source=self.source(step).render(lang),
            url=self.evaluator.program.norms[step.held.wording.by.norm].url if step.held else None,
            formula=written,
            working="" if numbers in (written, value) else numbers,
            remarks=tuple(remark.render(lang) for remark in remarks),
            parts=tuple(parts),
        )

    def parts(self, step: Step) -> list[Explanation]:
        by_name: dict[Definition, dict[Any, Step]] = defaultdict(dict)
        for _, read in step.reads:
            # The same figure from the same source, read on many days, is one reading.
            same = (read.arguments, read.held, read.value) if not read.reads and read.moment.slot is None else read
            by_name[read.definition].setdefault(same, read)
        parts: list[Explanation] = []
        for definition, found in by_name.items():
            reads = list(found.values()) if definition.kind != "list" else []
            parts += (
                map(self.explain, reads) if len(reads) <= MOST_READINGS else [self.explain(reads[0], len(reads) - 1)]
            )
        return parts

    def when(self, step: Step) -> Text:
        moment = step.moment
        if moment.slot:
            return Text(f"{local_time(moment.slot[0], self.evaluator.zone_of(moment)):%Y-%m-%d %H:%M}")
        if (
            step.held is None
            and not step.definition.series
            and len(self.evaluator.case.inputs.get(step.definition.key, ())) < 2
        ):
            return Text("")
        return (moment.range if step.definition.reads_range else moment.days_read).in_words()

    def source(self, step: Step) -> Text:
        if step.held is None:
            return (
                say("from the case")
                if step.definition.kind == "input"
                else self.words.citation(step.definition.citation)
            )
        wording = step.held.wording
        cited = self.words.citation(wording.place)
        if wording.by != wording.place:
            cited = say("{citation}, as worded by {by}", citation=cited, by=self.words.citation(wording.by))
        return joined([say("default"), cited], ": ") if step.definition.kind == "input" else cited
