"""A year's energy lines in PySAM's Utilityrate5: one model with an hourly buy rate, run for each load."""

import numpy as np
from common import PRICES, given, report
from PySAM import Utilityrate5

arrays = given()
regulated = np.add(PRICES["energy_toll"], PRICES["energy_charge"])[arrays["period"] - 1]
model = Utilityrate5.new()
model.assign(
    {
        "Lifetime": {"analysis_period": 1, "inflation_rate": 0, "system_use_lifetime_output": 0},
        "SystemOutput": {"gen": [0] * 8760, "degradation": [0]},
        "Load": {"load_escalation": [0]},
        "ElectricityRates": {
            "rate_escalation": [0],
            "ur_metering_option": 4,
            "ur_en_ts_buy_rate": 1,
            "ur_ts_buy_rate": (arrays["cost"] / 1e5 + regulated).tolist(),
            "ur_ec_tou_mat": [[1, 1, 1e38, 0, 0, 0]],
            "ur_ec_sched_weekday": [[1] * 24] * 12,
            "ur_ec_sched_weekend": [[1] * 24] * 12,
            "ur_dc_enable": 0,
        },
    }
)
loads = (arrays["energy"] / 1000).tolist()


def bill(load):
    model.Load.load = load
    model.execute(0)
    return model.Outputs.utility_bill_w_sys_year1


report(lambda: [bill(load) for load in loads])
