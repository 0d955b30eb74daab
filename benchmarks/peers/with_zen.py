"""The monthly bill in zen-engine: one expression node, loaded once and evaluated for each supply."""

import json

import zen
from common import PRICES, given, report


def by_period(quantity, prices, share=""):
    return " + ".join(f"round({quantity}{p} * {price:.6f}{share}, 2)" for p, price in enumerate(prices, 1))


SHARE = " * 30 / 365"
LINES = {
    "powerToll": by_period("power", PRICES["power_toll"], SHARE),
    "powerCharge": by_period("power", PRICES["power_charge"], SHARE),
    "margin": by_period("power", [PRICES["margin"]], SHARE),
    "energyToll": by_period("energy", PRICES["energy_toll"]),
    "energyCharge": by_period("energy", PRICES["energy_charge"]),
    "energyCost": "round((energy1 + energy2 + energy3) * cost, 2)",
    "socialBonus": f"round({PRICES['social_bonus']}{SHARE}, 2)",
}
LINES |= {
    "base": " + ".join(f"$.{name}" for name in LINES),
    "tax": f"round(max([$.base * {PRICES['tax_rate']}, (energy1 + energy2 + energy3) * {PRICES['tax_floor']}]), 2)",
    "rent": f"round({PRICES['meter_rent']} * 12{SHARE}, 2)",
    "vat": f"round(($.base + $.tax + $.rent) * {PRICES['vat']}, 2)",
    "total": "$.base + $.tax + $.rent + $.vat",
}
content = {"expressions": [{"id": name, "key": name, "value": formula} for name, formula in LINES.items()]}
graph = {
    "nodes": [
        {"id": "in", "name": "in", "type": "inputNode"},
        {"id": "bill", "name": "bill", "type": "expressionNode", "content": content},
        {"id": "out", "name": "out", "type": "outputNode"},
    ],
    "edges": [{"id": "a", "sourceId": "in", "targetId": "bill"}, {"id": "b", "sourceId": "bill", "targetId": "out"}],
}
decision = zen.ZenEngine().create_decision(json.dumps(graph))
arrays = given()
columns = {f"{name}{p}": row / 1000 for name in ("power", "energy") for p, row in enumerate(arrays[name], 1)}
columns["cost"] = arrays["cost"] / 1e6
supplies = [dict(zip(columns, row, strict=True)) for row in zip(*(c.tolist() for c in columns.values()), strict=True)]
report(lambda: [decision.evaluate(supply)["result"]["total"] for supply in supplies])
