"""What a column can hold, and the zones and tariffs that prices are published for."""

from typing import NamedTuple

from vigente.base.text import Text, say
from vigente.readers.words import squeeze

PUBLISHERS_TIME_ZONE = "Europe/Madrid"

# The project's own layout serves whatever is asked; a bare `precio` serves nothing until `holds` says what it is.
ANY = "any"
UNSTATED = "unstated"


class Measure(NamedTuple):
    description: Text
    metered: bool = False
    usual_input: str = ""


MEASURES = {
    "consumption": Measure(say("energy consumed"), True, "curva_consumo"),
    "export": Measure(say("energy exported"), True, "curva_excedentes"),
    "reactive": Measure(say("inductive reactive energy"), True, "reactiva"),
    "capacitive": Measure(say("capacitive reactive energy"), True),
    "peak": Measure(say("maximum demand readings"), True, "maximetro"),
    "energy-cost": Measure(say("the cost of energy with losses and without tolls (TCU)"), False, "coste_horario"),
    "total-price": Measure(say("the total PVPC price, with tolls and charges (FEU)"), False, "pvpc_horario"),
    "tolls-and-charges": Measure(say("tolls and charges (TEU)")),
    "production-cost": Measure(say("the production cost without losses (CP)")),
    "losses": Measure(say("the loss coefficient (PERD)")),
    "surplus-price": Measure(say("the price of surplus energy"), False, "precio_horario_excedentes"),
    "market-price": Measure(say("the day-ahead market price, without losses or tolls")),
    "profile": Measure(say("profile coefficients"), False, "perfil_consumo"),
}

# REE publishes one price for each of these two groups.
ZONES = {"peninsula": "pcb", "baleares": "pcb", "canarias": "pcb", "ceuta": "cym", "melilla": "cym"}
GEO_IDS = {"8741": "peninsula", "8742": "canarias", "8743": "baleares", "8744": "ceuta", "8745": "melilla", "3": ""}

INDICATORS = {
    "1001": ("total-price", "2.0TD"),
    "10391": ("total-price", "2.0TD"),
    "1013": ("total-price", "2.0A"),
    "1014": ("total-price", "2.0DHA"),
    "1015": ("total-price", "2.0DHS"),
    "1739": ("surplus-price", ""),
    "600": ("market-price", ""),
}


def is_metered(measure: str) -> bool:
    return measure in MEASURES and MEASURES[measure].metered


def describe(measure: str) -> Text:
    if measure in MEASURES:
        return MEASURES[measure].description
    if measure == ANY:
        return say("values for any input")
    if measure == UNSTATED:
        return say("a price that does not say whether it includes tolls or losses")
    if measure.isdigit():
        return say("ESIOS indicator {number}", number=measure)
    return say("a series of {measure}", measure=measure)


def zone_named(text: str) -> str:
    """A zone, a group of zones, "" for all of Spain, or the text itself for somewhere else."""
    name = squeeze(text)
    if name in GEO_IDS:
        return GEO_IDS[name]
    if name in ("espana", "espaa", "spain"):
        return ""
    return {"pennsula": "peninsula", "illesbalears": "baleares", "islasbaleares": "baleares"}.get(name, name)


def time_zone_of(zone: str) -> str:
    return "Atlantic/Canary" if zone == "canarias" else PUBLISHERS_TIME_ZONE


def zone_group(zone: str) -> str:
    return ZONES.get(zone, zone)
