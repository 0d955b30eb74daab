"""Circular 3/2014 worked out in plain Python, apart from the rules, and made-up systems to try it on."""

import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from fractions import Fraction
from functools import cache
from zoneinfo import ZoneInfo

PERIODS = range(1, 7)
# Tariff: voltage level, power terms, energy terms.
GROUPS = {
    "2.0TD": (0, 1, 1),
    "2.02TD": (0, 1, 2),
    "2.03TD": (0, 1, 3),
    "3.0TD": (0, 3, 3),
    "6.1TD": (1, 6, 6),
    "6.2TD": (2, 6, 6),
    "6.3TD": (3, 6, 6),
    "6.4TD": (4, 6, 6),
}
LINKS = [(1, 0), (2, 1), (3, 2), (3, 1), (4, 3), (4, 2), (4, 1)]
ZONES = {
    "peninsula": ("Europe/Madrid", "AAACCBBBBBAA"),
    "canarias": ("Atlantic/Canary", "AABCCBBAAABB"),
    "baleares": ("Europe/Madrid", "ABBCBAAAABCB"),
    "ceuta": ("Africa/Ceuta", "AABCCBAABBBA"),
    "melilla": ("Africa/Ceuta", "ABBCBAAAABCB"),
}
HOLIDAYS = {(1, 1), (1, 6), (5, 1), (8, 15), (10, 12), (11, 1), (12, 6), (12, 8), (12, 25)}


@cache
def hours_of(year, zone="peninsula"):
    clock = ZoneInfo(ZONES[zone][0])
    start, end = (datetime(y, 1, 1, tzinfo=clock).astimezone(UTC) for y in (year, year + 1))
    return [(start + timedelta(hours=n)).astimezone(clock) for n in range((end - start) // timedelta(hours=1))]


def period_of(hour, terms, zone="peninsula"):
    if terms == 1:
        return 1
    if terms == 2:
        return 1 if 12 <= (hour - hour.dst()).hour < 22 else 2
    if hour.weekday() > 4 or (hour.month, hour.day) in HOLIDAYS or hour.hour < 8:
        return terms
    peak = hour.hour - (zone in ("ceuta", "melilla")) in (10, 11, 12, 13, 18, 19, 20, 21)
    if terms == 3:
        return 1 if peak else 2
    return {"A": 1 if peak else 2, "B": 3 if peak else 4, "C": 5}[ZONES[zone][1][hour.month - 1]]


def shares(balance):
    """Follow a unit that enters each level down the network: {level: {level that consumes it: share}}."""

    def follow(level, amount, reached):
        ways = {to: flow for (origin, to), flow in balance.items() if origin == level} or {level: 1}
        for to, flow in ways.items():
            part = amount * flow / sum(ways.values())
            if to == level:
                reached[level] += part
            else:
                follow(to, part, reached)
        return reached

    return {level: follow(level, Fraction(1), defaultdict(Fraction)) for level in range(5)}


@dataclass
class System:
    hours: list
    peak_hours: int
    curves: dict  # tariff -> kWh by hour
    power: dict  # (tariff, term) -> kW
    energy: dict  # (tariff, term) -> MWh
    consumers: dict
    power_flows: dict  # (from, to, period) -> kW
    energy_flows: dict  # (from, to, period) -> MWh
    losses: dict  # (from, to) -> %


def made_up_system(seed, year, peak_hours):
    draw = random.Random(seed).randint
    curves = {}
    for tariff in GROUPS:
        by_hour, by_month = [draw(200, 600) for _ in range(24)], [draw(0, 150) for _ in range(12)]
        curves[tariff] = [by_hour[h.hour] + by_month[h.month - 1] + draw(0, 300) for h in hours_of(year)]
    return System(
        hours_of(year),
        peak_hours,
        curves,
        power={(g, q + 1): draw(10**6, 10**8) for g, (_, n, _) in GROUPS.items() for q in range(n)},
        energy={(g, q + 1): draw(10**6, 10**7) for g, (_, _, n) in GROUPS.items() for q in range(n)},
        consumers={g: draw(10, 10**7) for g in GROUPS},
        power_flows={(i, j, p): draw(10**6, 10**8) for i, j in LINKS for p in PERIODS},
        energy_flows={(i, j, p): draw(10**6, 10**7) for i, j in LINKS for p in PERIODS},
        losses={(i, j): draw(1, 15) for i in range(5) for j in range(i)},
    )


def peak_counts(system):
    hours, counts = system.hours, {}
    for level in range(5):
        below = [
            (system.curves[g], 100 + system.losses.get((level, j), 0)) for g, (j, *_) in GROUPS.items() if j <= level
        ]
        demand = [sum(curve[n] * factor for curve, factor in below) for n in range(len(hours))]
        top = sorted(range(len(hours)), key=demand.__getitem__, reverse=True)[: system.peak_hours]
        counts[level] = Counter(period_of(hours[n], 6) for n in top)
    return counts


def _weights(system):
    """How each term of each tariff falls on the six periods, for power and for energy."""
    power, energy = {}, {}
    hours = system.hours
    six = [period_of(hour, 6) for hour in hours]
    length = Counter(six)
    for tariff, (_, power_terms, energy_terms) in GROUPS.items():
        overlap = Counter((period_of(hour, power_terms), p) for hour, p in zip(hours, six, strict=True))
        used = Counter()
        for hour, p, kwh in zip(hours, six, system.curves[tariff], strict=True):
            used[period_of(hour, energy_terms), p] += kwh
        for p in PERIODS:
            for q in range(1, power_terms + 1):
                power[tariff, q, p] = Fraction(overlap[q, p], length[p] or 1)
            for q in range(1, energy_terms + 1):
                energy[tariff, q, p] = Fraction(used[q, p], sum(used[q, r] for r in PERIODS) or 1)
    return power, energy


def _prices(system, costs, counts, forecast, weights, flows):
    by_level = {}
    for p in PERIODS:
        own = [sum(x * weights[g, q, p] for (g, q), x in forecast.items() if GROUPS[g][0] == i) for i in range(5)]
        paid = shares({(i, j): flows[i, j, p] for i, j in LINKS} | {(i, i): own[i] for i in range(1, 5)})
        for i in range(5):
            cost = sum(costs[k] * counts[k][p] / system.peak_hours * paid[k][i] for k in range(5))
            by_level[i, p] = cost and cost / own[i]
    return {(g, q): sum(by_level[GROUPS[g][0], p] * weights[g, q, p] for p in PERIODS) for g, q in forecast}


def prices(system, transmission, distribution, commercial):
    """Prices in EUR/kW/year and EUR/kWh by (tariff, term), from the three costs in euros."""
    costs = [distribution * Fraction(share, 10_000) for share in (3608, 4477, 972, 943)] + [Fraction(transmission)]
    for_power = [costs[0]] + [cost * 3 / 4 for cost in costs[1:]]
    for_energy = [whole - part for whole, part in zip(costs, for_power, strict=True)]
    counts = peak_counts(system)
    power_weights, energy_weights = _weights(system)
    network = _prices(system, for_power, counts, system.power, power_weights, system.power_flows)
    per_mwh = _prices(system, for_energy, counts, system.energy, energy_weights, system.energy_flows)
    power = {}
    for (tariff, term), price in network.items():
        extra = Fraction(commercial * system.consumers[tariff], sum(system.consumers.values()))
        base = sum(network[key] * kw for key, kw in system.power.items() if key[0] == tariff)
        power[tariff, term] = price + extra * price / base
    return power, {key: price / 1000 for key, price in per_mwh.items()}
