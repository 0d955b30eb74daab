"""The same bills written by hand in int64, in cents: the limit of speed, and a separate check of every amount."""

import json
from datetime import timedelta
from fractions import Fraction
from functools import cache
from math import prod
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

PRICES = json.loads(Path(__file__).with_name("prices.json").read_text(encoding="utf-8"))
YEAR_SHARE = Fraction(30, 365)
BLOCK = 2**13


@cache
def folded(factors):
    return (100 * prod(map(Fraction, factors))).as_integer_ratio()


def cents(whole, *factors):
    """whole × the factors, in euros. Nothing here is negative."""
    numerator, denominator = folded(factors)
    return (whole * numerator + denominator // 2) // denominator


def monthly_block(watts, watt_hours, cost):
    def power(prices):
        return sum(cents(own, "1/1000", price, YEAR_SHARE) for own, price in zip(watts, prices, strict=False))

    def energy(prices):
        return sum(cents(own, "1/1000", price) for own, price in zip(watt_hours, prices, strict=True))

    used = watt_hours.sum(axis=0)
    lines = {
        "peaje_potencia": power(PRICES["power_toll"]),
        "cargo_potencia": power(PRICES["power_charge"]),
        "margen_comercializacion": power([PRICES["margin"]]),
        "peaje_energia": energy(PRICES["energy_toll"]),
        "cargo_energia": energy(PRICES["energy_charge"]),
        "coste_energia": cents(used * cost, "1e-9"),
        "financiacion_bono_social": cents(1, PRICES["social_bonus"], YEAR_SHARE),
    }
    base = sum(lines.values())
    tax = np.maximum(cents(base, "1/100", PRICES["tax_rate"]), cents(used, "1/1000", PRICES["tax_floor"]))
    rent = cents(12, PRICES["meter_rent"], YEAR_SHARE)
    vat = cents(base + tax + rent, "1/100", PRICES["vat"])
    return lines | {"impuesto_electrico": tax, "alquiler_contador": rent, "iva": vat, "total": base + tax + rent + vat}


def monthly(power, energy, cost):
    lines = {}
    for block in (slice(start, start + BLOCK) for start in range(0, len(cost), BLOCK)):
        for name, amounts in monthly_block(power[:, block], energy[:, block], cost[block]).items():
            if name not in lines:
                lines[name] = np.empty(len(cost), np.int32)
            lines[name][block] = amounts
    return lines


def periods(start, hours):
    times = ((start + timedelta(hours=n)).astimezone(ZoneInfo("Europe/Madrid")) for n in range(hours))
    return np.array(
        [
            3 if t.weekday() > 4 or f"{t:%m-%d}" in PRICES["holidays"] else PRICES["period_of_hour"][t.hour]
            for t in times
        ]
    )


def hourly(watt_hours, cost, period):
    """The three lines that read the curve."""
    used = [np.einsum("ij,j->i", watt_hours, (period == p).astype(np.int64)) for p in (1, 2, 3)]
    tolls, charges = (
        sum(cents(own, "1/1000", price) for own, price in zip(used, PRICES[name], strict=True))
        for name in ("energy_toll", "energy_charge")
    )
    energy_cost = cents(np.einsum("ij,j->i", watt_hours, cost), "1e-8")
    return {"peaje_energia": tolls, "cargo_energia": charges, "coste_energia": energy_cost}
