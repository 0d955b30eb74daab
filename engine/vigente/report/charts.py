"""The geometry of a chart over time, as whole numbers on a grid that the page stretches to its width."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from fractions import Fraction
from typing import NamedTuple

from vigente.base.days import Period
from vigente.base.numbers import decimal_string, localised
from vigente.report.pages import day_in_words

GRID = 10_000
COLOURS = 7
UNNAMED_COLOUR = 3
MOST_TICKS = 6


class Reading(NamedTuple):
    """A figure that holds from `start` to `end`, counted in days as `date.toordinal` does."""

    start: Fraction
    end: Fraction
    figure: Fraction
    caption: str = ""


class Shape(NamedTuple):
    path: str
    colour: int
    caption: str = ""


class Chart(NamedTuple):
    """Ticks pair a place on the grid, from the left or from the top, with its label."""

    title: str
    unit: str
    kind: str
    shapes: list[Shape]
    legend: list[tuple[str, int]]
    across: list[tuple[int, str]]
    up: list[tuple[int, str]]


def over_days(days: Period, figure: Fraction, caption: str = "") -> Reading:
    return Reading(Fraction(days.first.toordinal()), Fraction(days.last.toordinal() + 1), figure, caption)


def time_chart(title: str, unit: str, kind: str, tracks: Mapping[str, Sequence[Reading]], lang: str) -> Chart:
    """`kind` is bars, which are stacked, or steps. Each track is in order of time and not empty."""
    readings = [reading for track in tracks.values() for reading in track]
    start, end = min(reading.start for reading in readings), max(reading.end for reading in readings)
    stacks: dict[Fraction, Fraction] = defaultdict(Fraction)
    for reading in readings:
        stacks[reading.start] += reading.figure
    levels = _levels([*(reading.figure for reading in readings), *(stacks.values() if kind == "bars" else ())])

    def x(time: Fraction) -> int:
        return round((time - start) * GRID / (end - start))

    def y(figure: Fraction) -> int:
        return round((levels[-1] - figure) * GRID / (levels[-1] - levels[0]))

    shapes, legend = [], []
    stacks.clear()
    for position, (name, track) in enumerate(tracks.items()):
        colour = position % COLOURS if name else UNNAMED_COLOUR
        legend += [(name, colour)] if name else []
        for before, (first, last, figure, caption) in zip([None, *track], track, strict=False):
            if kind == "bars":
                floor, gap = stacks[first], (last - first) / 10
                stacks[first] += figure
                path = f"M{x(first + gap)} {y(floor)}V{y(floor + figure)}H{x(last - gap)}V{y(floor)}Z"
            else:
                joined_to = before.figure if before and before.end == first else figure
                path = f"M{x(first)} {y(joined_to)}V{y(figure)}H{x(last)}"
            if caption or before is None:
                shapes.append(Shape(path, colour, caption))
            else:
                shapes[-1] = shapes[-1]._replace(path=shapes[-1].path + path)
    days = Period(date.fromordinal(int(start)), date.fromordinal(-(-end // 1) - 1))
    across = [(x(Fraction(day.toordinal())), label) for day, label in _marked_days(days, lang)]
    # A label at the very end would run off the chart.
    across = [tick for tick in across if tick[0] * 14 < GRID * 13]
    up = [(y(level), localised(decimal_string(level), lang)) for level in levels]
    return Chart(title, unit, kind, shapes, legend, across, up)


def _levels(figures: list[Fraction]) -> list[Fraction]:
    """Round figures, evenly spaced, that take in zero and all of `figures`."""
    low, high = min(Fraction(0), *figures), max(Fraction(0), *figures)
    if low == high:
        return [Fraction(0), Fraction(1)]
    power = Fraction(1)
    while power * 5 > high - low:
        power /= 10
    while power * 50 <= high - low:
        power *= 10
    step = next(power * times for times in (1, 2, 5, 10) if power * times * 5 >= high - low)
    return [step * count for count in range(low // step, -(-high // step) + 1)]


def _marked_days(days: Period, lang: str) -> list[tuple[date, str]]:
    years = [date(year, 1, 1) for year in range(days.first.year, days.last.year + 1)]
    if days.length > 800:
        marks, pattern = years, "y"
    elif days.length > 100:
        marks, pattern = [year.replace(month=month) for year in years for month in range(1, 13)], "MMM y"
    else:
        marks, pattern = [days.first + timedelta(count) for count in range(days.length)], "d MMM"
    marks = [day for day in marks if days.first <= day <= days.last]
    return [(day, day_in_words(day, lang, pattern)) for day in marks[:: -(-len(marks) // MOST_TICKS)]]
