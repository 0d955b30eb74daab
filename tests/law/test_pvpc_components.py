"""Articles 7.4 and 9 to 12 of RD 216/2014 against REE's workbooks."""

from decimal import Decimal

import pytest
from python_calamine import CalamineWorkbook

import vigente

COLUMNS = {"CCOSh": 11, "CCOMh": 12, "CAPh": 13, "INTh": 14, "EDSRh": 15, "RFE": 17, "RMRv": 18, "CDSVh": 22}
COLUMNS |= {"pvpc_componente_intradiario": 27, "PMDh": 28}
TCU, PERD, CP, OC, SA, PM, GAS = 6, 7, 9, 10, 20, 26, 31
OTHER_BALANCING = (21, 23, 24, 25)
# In EUR/MWh. REE rounds the street levy to 0.001; SA to 0.01, and so two of its parts.
LEVY_ROUNDING, SA_ROUNDING = Decimal("0.00051"), Decimal("0.015")
DAYS = ["20210601", "20210717", "20220327", "20220614", "20220615", "20221030", "20221115"]


@pytest.fixture(scope="module")
def rules():
    return vigente.load()


def hours_of(shared, day):
    path = next((shared / "data/esios-detalle-xls").glob(f"*/*{day}.xls"))
    rows = CalamineWorkbook.from_path(path).get_sheet_by_name("Tabla de Datos PCB").to_python(skip_empty_area=False)
    for row in (row for row in rows if row[2] == "2.0TD"):
        yield {column: Decimal(f"{cell or 0:.10f}") for column, cell in enumerate(row) if column >= TCU}


def computed(rules, day, hour, balancing):
    prices = {name: hour[column] for name, column in COLUMNS.items()} | {"PMASh": balancing}
    prices |= {"EDCGASh": hour[GAS]} if GAS in hour else {}
    inputs = {name: f"{price:f} EUR/MWh" for name, price in prices.items()} | {"PERDh": f"{hour[PERD]:f} %"}
    case = {"calculate": "coste_produccion_pvpc", "date": f"{day[:4]}-{day[4:6]}-{day[6:]}", "inputs": inputs}
    return {value.name: value.value for value in rules.run(case).values}


@pytest.mark.parametrize("day", DAYS)
def test_the_cost_of_each_hour_from_its_components(rules, shared, day):
    hours = list(hours_of(shared, day))
    assert len(hours) == {"20220327": 23, "20221030": 25}.get(day, 24)
    for hour in hours:
        values = computed(rules, day, hour, hour[SA] - hour[COLUMNS["CDSVh"]])
        assert values["Pm"] == hour[PM]
        # The law puts the gas adjustment inside OC; the workbook shows it apart.
        assert abs(values["OC"] - hour[OC] - hour.get(GAS, 0)) <= LEVY_ROUNDING
        assert abs(values["CP"] - hour[CP]) <= LEVY_ROUNDING
        assert abs(values["TCU"] - hour[TCU]) <= LEVY_ROUNDING * (1 + hour[PERD] / 100)


def test_the_balancing_services_from_their_parts(rules, shared):
    """On some other days the workbook's own parts do not add up to its total."""
    for hour in hours_of(shared, DAYS[0]):
        values = computed(rules, DAYS[0], hour, sum(hour[column] for column in OTHER_BALANCING))
        assert abs(values["SA"] - hour[SA]) <= SA_ROUNDING
