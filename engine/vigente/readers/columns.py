"""What each header means. Columns are known by their words, never by their position."""

import re
from typing import NamedTuple

from vigente.readers.measures import ANY, UNSTATED
from vigente.readers.words import DASHES, fold, squeeze

# For each role, the spellings of its header without accents, spaces or punctuation; the best first.
_ROLES = {
    "start": r"start(time|date|datetime|utc)?|(fecha|hora|fechahora|fechayhora)?(de)?(inicio|inicial|desde)|from|begin",
    "stamp": r"(fechay?hora|diahora|datetime|timestamp|instante)(local|lectura)?",
    "utc": r"(fechahora|datetime|timestamp|time|fecha)utc|utc",
    "end": r"end(time|date|datetime|utc)?|(fecha|hora|fechahora|fechayhora)?(de)?(fin|final|hasta)|to",
    "date": r"(fecha|dia|da|date|day|data)((de)?(lectura|consumo|medida)|[dma]+|[dmy]+)?|f(lectura|consumo)",
    "time": r"((n|no|num|numero)?(de)?horas?|hour|time|(tramo|franja)horari[oa]|intervalo|h)"
    r"((de)?(lectura|consumo|medida)|deldia|local|utc|h|hhmm|12[45]|023)?",
    "quarter": r"cuarto(dehora|horario)?|qh|quarter",
    "minute": r"minutos?|minute",
    "year": r"ano|ao|anio|anyo|year",
    "month": r"mes|month",
    "period": r"periodo?(horario|depotencia)?|tramo|franja",
    "unit": r"unidad(es)?(demedida)?|units?|ud",
    "summer": r"invver|verinv|verano.*|inviernoverano|estacion|season|dst|bandera.*|horarioverano",
    "supply": r"(codigo)?cups(2[02])?|suministro|puntodesuministro|supply",
    "method": r".*(metodo|obtencion|obtainmethod|estimad).*|method|estimated|tipo(de)?(lectura|consumo)|calidad|origen",
    "id": r"id|indicator(id)?|indicador",
    "name": r"name|nombre",
    "zone": r"geoname|zona",
    "zone_id": r"geoid",
    "tariff": r"peaje|tarifa",
    "peak": r"(maxpower|maxdemand|potenciamax|maximetro|potmax|demandamax|potenciademandada).*",
}
_OLD_TARIFFS = {"gen": "2.0A", "noc": "2.0DHA", "vhc": "2.0DHS"}
_DERIVED = (
    r"net[oa]?\b|autocons|self ?cons|acumul|lectura|indice|coste|importe|precio|eur\b|medi[ao]|maxim|anterior"
    r"|\b(gas|agua|m3|[rq][23])\b"
)
# Words that leave a price's header saying nothing of what it includes.
_PRICE_FILLER = re.compile(
    r"\b(precio|price|termino|energia|activa|facturacion|horario|tarifa|de|del|la|en|y|por|2 ?0 ?td"
    r"|c|cent|cts|centimos|eur|euros?|[km]wh)\b"
)
_PRICE_WORDS = {
    "total-price": r"pvpc( total)?|total( pvpc)?|(pvpc |total )?con peajes( cargos)?",
    "energy-cost": r"(pvpc|coste) sin peajes( cargos)?",
    "surplus-price": r"excedent[a-z]*( pvpc)?",
    UNSTATED: r"(coste)?",
}
_METERED = {
    "capacitive": r"capacitiv|\b(r4|q4)\b",
    "reactive": r"reactiv|inductiv|\b(r1|q1)\b",
    "export": r"vertid|excedent|export|surplus|salien|salida|inyec|^(as|ao)(\b|k?wh)",
    "generation": r"genera",
    "consumption": r"consum|kontsum|import|entrante|activa|comprad|^(ae|ai)(\b|k?wh)|^(energia|energy)$"
    r"|^(energia|energy|usage|medida|demanda|ea)? ?[km]?wh$",
}


class Column(NamedTuple):
    """A column of figures. One with `less` is its own figure less that of another column."""

    position: int
    header: str
    measure: str
    unit: str = ""
    zone: str = ""
    tariff: str = ""
    less: int | None = None


class Header(NamedTuple):
    roles: dict[str, int]
    columns: list[Column]

    @property
    def has_time(self) -> bool:
        return bool(self.roles.keys() & {"start", "stamp", "utc", "end", "date", "time"})

    @property
    def is_understood(self) -> bool:
        if "peak" in self.roles:
            return self.has_time or "period" in self.roles
        return self.has_time and bool(self.columns)


def unit_named(text: str) -> str:
    """The unit that ends or stands in a header, in the spelling that the rules use."""
    name = squeeze(text)
    if price := re.search(r"(c|cent|cts|centimos)?(?:de)?eur(?:os?)?(?:por|per)?([km])wh", name):
        in_cents = re.search(r"\b(c|cent|cts|centimos) ?(de )?eur", fold(text))
        return f"{'cent' if in_cents else 'EUR'}/{'kWh' if price[2] == 'k' else 'MWh'}"
    # A prefix may have been parted from its unit, as in `K Wh`; the `m` that ends a word is not one.
    words = fold(re.sub(r"(?<=[a-z])(?=[MG]W)", " ", text))
    if energy := re.search(r"(\b[kmg] ?|k|)(w ?h|v ?a ?r ?h?)(?![a-z])", words):
        prefix = {"k": "k", "m": "M", "g": "G"}.get(energy[1].strip(), "")
        return prefix + ("Wh" if energy[2][0] == "w" else "varh")
    if power := re.search(r"(\bk ?|k|\b)w$", words):
        return power[1].strip() + "W"
    return "%" if "%" in text else ""


def read_header(cells: list[str], wanted_column: str = "") -> Header:
    roles: dict[str, int] = {}
    columns = []
    for position, cell in enumerate(cells):
        if not cell or len(cell) > 200:
            continue
        name = squeeze(cell)
        role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, name)), None)
        if role in ("start", "end") and role in roles:
            roles[f"{role}_time"] = position
        elif role and not (role == "method" and unit_named(cell)):
            roles.setdefault(role, position)
        elif column := _value_column(position, cell):
            columns.append(column)
        elif wanted_column and name == squeeze(wanted_column):
            columns.append(Column(position, cell, ANY, unit_named(cell)))
    return Header(roles, _with_derived(columns))


def _value_column(position: int, cell: str) -> Column | None:
    unit = unit_named(cell)
    if match := re.fullmatch(r"(?:value|valor)\s*[\[(](.*)[\])]", cell, re.IGNORECASE):
        written = match[1].strip()
        same = squeeze(written) == squeeze(unit)
        return Column(position, cell, ANY, unit if unit and same else written)
    if re.fullmatch(r"(value|valor)(eur)?([km]?wh)?", squeeze(cell)):
        return Column(position, cell, ANY, unit)
    if price := _price_column(position, cell, unit):
        return price
    words = fold(cell)
    if re.search(_DERIVED, words):
        return None
    if signed := re.match(r"E?A ?([-+])(?![A-Za-z])", cell.translate(DASHES), re.IGNORECASE):
        return Column(position, cell, "consumption" if signed[1] == "+" else "export", unit)
    measure = next((measure for measure, pattern in _METERED.items() if re.search(pattern, words)), None)
    return Column(position, cell, measure, unit) if measure else None


def _price_column(position: int, cell: str, unit: str) -> Column | None:
    words, name = fold(cell), squeeze(cell)
    per_mwh = unit or "EUR/MWh"
    if match := re.fullmatch(r"(teu|cof|)(pcb|cym|gen|noc|vhc|2td)(?:eur[km]wh)?", name):
        measure = {"": "total-price", "teu": "tolls-and-charges", "cof": "profile"}[match[1]]
        zone = match[2] if match[2] in ("pcb", "cym") else ""
        tariff = _OLD_TARIFFS.get(match[2], "2.0TD")
        return Column(position, cell, measure, "number" if measure == "profile" else per_mwh, zone, tariff)
    if match := re.fullmatch(r"coef(?:iciente)?(?:de)?perfil(?:ado)?(?:p?([0-9])([0-9])(td(?:ve)?)|([a-d]))?", name):
        tariff = f"{match[1]}.{match[2]}{match[3].upper()}" if match[1] else ""
        old = {"a": "2.0A", "b": "2.0DHA", "c": "3.0A", "d": "2.0DHS"}.get(match[4], "")
        return Column(position, cell, "profile", "number", tariff=tariff or old)
    for pattern, measure in (
        (r"\bfeu\b", "total-price"),
        (r"\btcu\b", "energy-cost"),
        (r"\bteu\b", "tolls-and-charges"),
        (r"\bcp\b.*\bmwh\b", "production-cost"),
        (r"precio marginal.*espa", "market-price"),
    ):
        if re.search(pattern, words):
            return Column(position, cell, measure, per_mwh)
    if re.search(r"\bperd\b", words):
        return Column(position, cell, "losses", "%")
    if re.fullmatch(r"(precio|terminoenergia)?pvpc(20td)?(eur[km]wh)?", name):
        return Column(position, cell, "total-price", unit)
    if re.fullmatch(r"precio(de)?(la)?(energia)?excedent[a-z]*", name):
        return Column(position, cell, "surplus-price", unit)
    if re.fullmatch(r"(precio|price)(energia|horario)?(eur[km]wh)?", name):
        return Column(position, cell, UNSTATED, unit)
    if "/" in unit:
        rest = " ".join(_PRICE_FILLER.sub("", words).split())
        for measure, pattern in _PRICE_WORDS.items():
            if re.fullmatch(pattern, rest):
                return Column(position, cell, measure, unit)
    return None


def _with_derived(columns: list[Column]) -> list[Column]:
    if any(re.match(r"ai\b", fold(c.header)) for c in columns):  # beside importada, AE is exportada and not entrante
        columns = [c._replace(measure="export") if re.match(r"ae\b", fold(c.header)) else c for c in columns]
    measures = {column.measure for column in columns}
    if "export" not in measures:  # i-DE's GENERACION is what leaves through the meter
        columns = [c._replace(measure="export") if c.measure == "generation" else c for c in columns]
    columns = [column for column in columns if column.measure != "generation"]
    if "energy-cost" not in measures:
        tolls = {(c.zone, c.tariff, c.unit): c for c in columns if c.measure == "tolls-and-charges"}
        columns += [
            c._replace(header=f"{c.header} − {toll.header}", measure="energy-cost", less=toll.position)
            for c in columns
            if c.measure == "total-price" and (toll := tolls.get((c.zone, c.tariff, c.unit)))
        ]
    return columns
