"""Reads a series over an hour, a quarter or a run of days."""

from fractions import Fraction
from typing import Any

from vigente.base.days import local_time
from vigente.base.problems import Span, problem, refusal
from vigente.base.series import Series, SeriesRequest, SeriesSource
from vigente.base.text import say
from vigente.core.program import Definition, Key
from vigente.core.words import Words
from vigente.evaluate.missing import Lack, Missing


class OpenSeries:
    """A series in base units, with the slots that were read and are estimates."""

    def __init__(
        self,
        source: Series | SeriesSource,
        request: SeriesRequest,
        definition: Definition,
        index: Key,
        words: Words,
        span: Span | None,
    ) -> None:
        self.series = source if isinstance(source, Series) else source.select(request)
        self.definition, self.index, self.words, self.span, self.zone = (
            definition,
            index,
            words,
            span,
            request.time_zone,
        )
        unit = words.program.manifest.units.parse(self.series.unit or "number", span)
        if not self.series.unit and definition.type.unit.dimensions != unit.dimensions:
            message = say("the values of {name} do not state their unit", name=definition.name)
            example = f"`unit: {definition.type.unit.spelt()}`"
            raise refusal(
                "ambiguous-unit",
                message,
                span,
                hint=say("add its unit beside `file:`, as in {example}", example=example),
            )
        if unit.dimensions != definition.type.unit.dimensions:
            message = say(
                "{name} is in {found}, but {wanted} is needed",
                name=definition.name,
                found=self.series.unit,
                wanted=definition.type.unit.spelt() or "number",
            )
            raise refusal("unit", message, span)
        self.factor = unit.factor
        self.phase = next(iter(self.series.values), 0) % self.series.step
        self.estimated: set[int] = set()

    def over(self, start: int, end: int) -> Any:
        step, values = self.series.step, self.series.values
        instants = range(start - (start - self.phase) % step, end, step)
        if absent := [instant for instant in instants if instant not in values]:
            return Missing(
                Lack("series", self.definition, self.index, None, (at, at + step), self.zone, self.span)
                for at in absent
            )
        self.estimated.update(self.series.estimated.intersection(instants))
        figures = [self.within_bounds(at, values[at] * self.factor) for at in instants]
        if self.definition.series and self.definition.series.adds_up:
            if len(figures) == 1 and end - start == step:
                return figures[0]
            shares = (Fraction(min(end, at + step) - max(start, at), step) for at in instants)
            return sum((figure * share for figure, share in zip(figures, shares, strict=True)), Fraction(0))
        return figures[0] if len(set(figures)) == 1 else not_constant(self.definition, self.span)

    def within_bounds(self, instant: int, figure: Fraction) -> Fraction:
        if complaint := self.words.out_of_bounds(self.definition, figure):
            message = say(
                "{complaint}, at {time}", complaint=complaint, time=f"{local_time(instant, self.zone):%Y-%m-%d %H:%M}"
            )
            raise refusal("range", message, self.span)
        return figure


def not_constant(definition: Definition, place: Span | None) -> Missing:
    message = say("{name} changes inside the hours over which a rule reads one value of it", name=definition.name)
    return Missing([problem("series", message, place, hint=say("give one value for each hour"))])
