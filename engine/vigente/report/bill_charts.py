"""What a bill's charts show, found in its trace: the quantities that indexed lines put a price on, and its series."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from vigente.base.days import Period, local_time
from vigente.base.numbers import decimal_string, localised
from vigente.base.units import Unit
from vigente.core.expressions import Read
from vigente.core.intervals import midpoint
from vigente.core.program import Definition
from vigente.evaluate.missing import Missing
from vigente.evaluate.run import Outcome
from vigente.evaluate.trace import Step, steps_under
from vigente.report.assemble import label_of
from vigente.report.charts import COLOURS, Chart, Reading, over_days, time_chart
from vigente.report.pages import day_in_words
from vigente.report.working import factors_of

MOST_SLOTS_DRAWN = 3_000


class Bar(NamedTuple):
    """`parts` pairs a width, in percent, with a colour."""

    figure: str
    parts: list[tuple[int, int]]


class Breakdown(NamedTuple):
    """For each member, its quantity and the mean price that the lines in `legend` put on it."""

    quantity: str
    rows: list[tuple[str, Bar, Bar]]
    legend: list[tuple[str, int]]


class BillCharts:
    def __init__(self, outcome: Outcome, lang: str) -> None:
        self.outcome, self.lang, self.words = outcome, lang, outcome.evaluator.words
        self.members: dict[str, int] = {}
        self.member_at: dict[tuple[int, int], str] = {}
        self.breakdowns = list(self._breakdowns())
        self.series = list(self._series())

    def _label(self, words: str) -> str:
        return self.words.rule_text(words).render(self.lang)

    def _shown(self, value: Fraction, unit: Unit, decimals: int) -> str:
        figure = localised(decimal_string(value / unit.factor, at_most=decimals), self.lang)
        return f"{figure} {self.words.program.manifest.units.show(unit, self.lang)}"

    def _breakdowns(self) -> Iterator[Breakdown]:
        evaluator = self.outcome.evaluator
        priced: dict[Definition, list[tuple[Step, Fraction]]] = defaultdict(list)
        for _, step in self.outcome.lines:
            factors = factors_of(evaluator, step) if len(step.arguments) == 1 else []
            if [sign for sign, _, _ in factors] != ["×", "×"] or type(step.unrounded) is Missing:
                continue
            money = set(dict(step.definition.type.unit.dimensions))
            for _, expr, value in factors:
                kinds = set(dict(expr.type.unit.dimensions))
                if isinstance(expr, Read) and kinds and not kinds & money and type(value) is not Missing:
                    priced[evaluator.program.definitions[expr.key]].append((step, midpoint(value)))
        for quantity, lines in priced.items():
            yield from self._breakdown(quantity, lines)

    def _breakdown(self, quantity: Definition, lines: list[tuple[Step, Fraction]]) -> Iterator[Breakdown]:
        counted: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        charged: dict[str, dict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        for step, value in lines:
            member, label = str(step.arguments[0]), self._label(label_of(step))
            counted[member][label] += value
            charged[member][label] += midpoint(step.unrounded)
            self.members.setdefault(member, len(self.members))
            for read in steps_under([step], into_lines=False):
                if read.definition.series and read.moment.slot:
                    self.member_at.setdefault(read.moment.slot, member)
        amounts = {member: max(by_line.values()) for member, by_line in counted.items()}
        prices = {
            member: {label: amount / amounts[member] for label, amount in by_line.items()}
            for member, by_line in charged.items()
            if amounts[member] > 0
        }
        dearest = max((sum(by_line.values()) for by_line in prices.values()), default=0)
        if dearest <= 0:
            return
        labels = list(dict.fromkeys(label for by_line in prices.values() for label in by_line))
        unit, rows = quantity.type.unit, []
        price_unit = lines[0][0].definition.type.unit.times(unit.raised(-1))
        for member, by_line in prices.items():
            width = round(100 * amounts[member] / max(amounts.values()))
            parts = [(max(0, round(100 * price / dearest)), labels.index(label)) for label, price in by_line.items()]
            rows.append(
                (
                    member,
                    Bar(self._shown(amounts[member], unit, 3), [(width, self.members[member] % COLOURS)]),
                    Bar(self._shown(sum(by_line.values(), Fraction(0)), price_unit, 6), parts),
                )
            )
        legend = [(label, position) for position, label in enumerate(labels)]
        yield Breakdown(self._label(quantity.label or quantity.name), rows, legend)

    def _series(self) -> Iterator[Chart]:
        slots: dict[Definition, dict[tuple[int, int], Step]] = defaultdict(dict)
        for step in steps_under(step for _, step in self.outcome.lines):
            if step.definition.series and step.moment.slot and not step.arguments and type(step.value) is Fraction:
                slots[step.definition][step.moment.slot] = step
        for definition, read in slots.items():
            # A series that one rule reads by the hour and another by the quarter is drawn once.
            longest = max(end - start for start, end in read)
            steps = {slot: read[slot] for slot in sorted(read) if slot[1] - slot[0] == longest}
            adds_up, unit = definition.series and definition.series.adds_up, definition.type.unit
            yield time_chart(
                self._label(definition.label or definition.name),
                self.words.program.manifest.units.show(unit, self.lang),
                "bars" if adds_up else "steps",
                self._daily_totals(steps, unit) if adds_up else {"": self._rates(steps, unit)},
                self.lang,
            )

    def _daily_totals(self, steps: dict[tuple[int, int], Step], unit: Unit) -> dict[str, list[Reading]]:
        totals: dict[str, dict[date, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        for slot, step in steps.items():
            totals[self.member_at.get(slot, "")][step.moment.day] += step.value

        def reading(member: str, day: date, total: Fraction) -> Reading:
            caption = f"{day_in_words(day, self.lang)} {member}: {self._shown(total, unit, 3)}"
            return over_days(Period(day, day), total / unit.factor, caption)

        return {
            member: [reading(member, *entry) for entry in totals[member].items()]
            for member in (*self.members, "")
            if member in totals
        }

    def _rates(self, steps: dict[tuple[int, int], Step], unit: Unit) -> list[Reading]:
        if len(steps) > MOST_SLOTS_DRAWN:
            by_day: dict[date, list[Fraction]] = defaultdict(list)
            for step in steps.values():
                by_day[step.moment.day].append(step.value / unit.factor)
            return [over_days(Period(day, day), sum(rates, Fraction(0)) / len(rates)) for day, rates in by_day.items()]

        def time(instant: int) -> Fraction:
            local = local_time(instant, self.outcome.evaluator.time_zone())
            return local.toordinal() + Fraction(local.hour * 60 + local.minute, 24 * 60)

        return [Reading(time(start), time(end), step.value / unit.factor) for (start, end), step in steps.items()]
