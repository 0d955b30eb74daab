"""A household's case from its meter file, its price file and its contracted power."""

from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from vigente.base.numbers import decimal_string
from vigente.base.problems import refusal
from vigente.base.series import Series, SeriesRequest
from vigente.base.text import Text, say
from vigente.readers.clock_changes import local_day
from vigente.readers.figures import figure_of
from vigente.readers.measures import ANY, MEASURES, PUBLISHERS_TIME_ZONE, time_zone_of
from vigente.readers.selection import SAY_WHAT_IT_HOLDS, SeriesFiles
from vigente.readers.words import quoted, squeeze

CALCULATION, TARIFF, ZONE = "factura_pvpc", "2.0TD", "peninsula"
CURVE = MEASURES["consumption"].usual_input


class Household(NamedTuple):
    """`inputs` has all but the two files. `price_input` is the input that the prices serve."""

    inputs: dict[str, Any]
    price_input: str
    assumed: list[Text]

    def case(self, meter: object, prices: object) -> dict[str, Any]:
        return {"calculate": CALCULATION, "inputs": {CURVE: meter, self.price_input: prices, **self.inputs}}


def tariff_of(others: Mapping[str, Any]) -> str:
    return str(others.get("peaje", TARIFF))


def read_curve(meter: SeriesFiles, zone: str) -> Series:
    return meter.select(SeriesRequest(CURVE, "consumption", time_zone_of(zone)))


def read_prices(prices: SeriesFiles, zone: str, tariff: str) -> tuple[str, Series]:
    """The cost without tolls if every file has it, since the law and not the file then gives the tolls."""
    with_cost, with_total = (
        {id(t.table) for t in prices.tracks if t.measure == m} for m in ("energy-cost", "total-price")
    )
    if any(track.measure == ANY for track in prices.tracks):
        message = say("{name} does not say whether its prices include tolls", name=prices.name)
        raise refusal("file-measure", message, hint=SAY_WHAT_IT_HOLDS)
    measure = "energy-cost" if with_cost and with_cost >= with_total else "total-price"
    name = MEASURES[measure].usual_input
    return name, prices.select(SeriesRequest(name, measure, time_zone_of(zone), (zone, tariff)))


def billed_days(curve: Series, prices: Series, zone: str, first: date | None, last: date | None) -> tuple[date, date]:
    """What is not given runs to the edge of the whole days that both series have. Gaps inside are not skipped."""
    if first and last:
        return first, last
    metered, priced = _whole_days(curve, time_zone_of(zone)), _whole_days(prices, PUBLISHERS_TIME_ZONE)
    common = sorted(day for day in metered & priced if (first or day) <= day <= (last or day))
    if not common:
        message = say(
            "no whole day has both readings ({metered}) and prices ({priced})",
            metered=_extent(metered),
            priced=_extent(priced),
        )
        raise refusal("missing-hours", message)
    return first or common[0], last or common[-1]


def _whole_days(series: Series, time_zone: str) -> set[date]:
    zone = ZoneInfo(time_zone)
    slots = Counter(datetime.fromtimestamp(start, zone).date() for start in series.values)
    return {day for day, count in slots.items() if count * series.step == local_day(day, zone).minutes * 60}


def _extent(days: set[date]) -> Text:
    return say("from {first} to {last}", first=min(days), last=max(days)) if days else say("none")


def household(
    meter: SeriesFiles,
    price_input: str,
    days: tuple[date, date],
    powers: Sequence[str],
    zone: str,
    others: Mapping[str, Any],
) -> Household:
    periods = ("P1", "P2") if squeeze(tariff_of(others)) == squeeze(TARIFF) else ("P1",)
    if len(powers) > len(periods):
        raise refusal("case", say("the tariff has {count} contracted powers", count=len(periods)))
    inputs = {
        "peaje": TARIFF,
        "zona": zone,
        "lectura_inicial": (days[0] - timedelta(1)).isoformat(),
        "lectura_final": days[1].isoformat(),
        "potencia_contratada": dict(zip(periods, map(_kilowatts, [*powers, powers[0]]), strict=False)),
    }
    if repeated := others.keys() & {*inputs, CURVE, price_input} - {"peaje"}:
        raise refusal("case", say("{name} has a flag of its own", name=min(repeated)))
    assumed = [
        say(
            "billing {first} to {last}: tariff {tariff}, zone {zone}, prices as {input}",
            first=days[0],
            last=days[1],
            tariff=tariff_of(others),
            zone=zone,
            input=price_input,
        )
    ]
    export = MEASURES["export"].usual_input
    if export not in others and _exports(meter):
        assumed.append(say("the meter file has exported energy, which is not credited without {input}", input=export))
    return Household(inputs | dict(others), price_input, assumed)


def _exports(meter: SeriesFiles) -> bool:
    tracks = meter.of_supply([track for track in meter.tracks if track.measure in ("consumption", "export")])
    cells = (t.table.grid.rows[row][t.column.position] for t in tracks if t.measure == "export" for row in t.rows)
    return any(digit in "123456789" for cell in cells for digit in cell)


def _kilowatts(text: str) -> str:
    """No household has thousands of kW or fractions of a watt, so `3.450` is not ambiguous here."""
    figure = figure_of(text.strip())
    unit = squeeze(figure.unit) if figure else ""
    if not figure or unit not in ("", "kw", "w") or min(figure.by_mark.values()) <= 0:
        raise refusal("number", say("{value} is not a power; write it as 4,6 or 4.6 kW", value=quoted(text)))
    value = max(figure.by_mark.values()) / 1000 if unit == "w" else min(figure.by_mark.values())
    return f"{decimal_string(value)} kW"
