"""The monthly bill in OpenFisca: a variable for each line, dated parameters, one vectorised simulation."""

import numpy as np
from common import PRICES, given, report
from openfisca_core.entities import build_entity
from openfisca_core.parameters import ParameterNode
from openfisca_core.periods import DateUnit
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

MONTH = "2025-09"
Supply = build_entity(key="supply", plural="supplies", label="Supply", is_person=True)
system = TaxBenefitSystem([Supply])
flat = {name: value for name, value in PRICES.items() if isinstance(value, float)}
for name in ("power_toll", "power_charge", "energy_toll", "energy_charge"):
    flat |= {f"{name}_{p}": price for p, price in enumerate(PRICES[name], 1)}
system.parameters = ParameterNode("", data={k: {"values": {"2025-01-01": {"value": v}}} for k, v in flat.items()})


def variable(name, formula=None):
    members = {"value_type": float, "entity": Supply, "definition_period": DateUnit.MONTH}
    system.add_variable(type(name, (Variable,), members | ({"formula": formula} if formula else {})))


def by_period(quantity, price, count, yearly):
    def formula(supply, period, parameters):
        share, prices = period.size_in_days / 365 if yearly else 1, parameters(period)
        amounts = (supply(f"{quantity}_{p}", period) * (prices[f"{price}_{p}"] * share) for p in range(1, count + 1))
        return sum(np.round(amount, 2) for amount in amounts)

    return formula


def rounded(amount):
    def formula(supply, period, parameters):
        return np.round(amount(lambda name: supply(name, period), parameters(period), period.size_in_days / 365), 2)

    return formula


def added(*names):
    return lambda supply, period, parameters: sum(supply(name, period) for name in names)


LINES = {
    "power_toll": by_period("power", "power_toll", 2, True),
    "power_charge": by_period("power", "power_charge", 2, True),
    "margin": rounded(lambda read, law, share: read("power_1") * (law.margin * share)),
    "energy_toll": by_period("energy", "energy_toll", 3, False),
    "energy_charge": by_period("energy", "energy_charge", 3, False),
    "energy_cost": rounded(lambda read, law, share: read("energy") * read("cost")),
    "social_bonus": rounded(lambda read, law, share: law.social_bonus * share),
}
LINES |= {
    "energy": added("energy_1", "energy_2", "energy_3"),
    "base": added(*LINES),
    "tax": rounded(lambda read, law, share: np.maximum(read("base") * law.tax_rate, read("energy") * law.tax_floor)),
    "rent": rounded(lambda read, law, share: law.meter_rent * 12 * share),
    "taxable": added("base", "tax", "rent"),
    "vat": rounded(lambda read, law, share: read("taxable") * law.vat),
    "total": added("taxable", "vat"),
}
arrays = given()
inputs = {f"{name}_{p}": row / 1000 for name in ("power", "energy") for p, row in enumerate(arrays[name], 1)}
inputs = {name: array.astype(np.float32) for name, array in (inputs | {"cost": arrays["cost"] / 1e6}).items()}
for name, formula in (dict.fromkeys(inputs) | LINES).items():
    variable(name, formula)


def simulate():
    simulation = SimulationBuilder().build_default_simulation(system, count=len(inputs["cost"]))
    for name, array in inputs.items():
        simulation.set_input(name, MONTH, array)
    return simulation.calculate("total", MONTH)


report(simulate)
