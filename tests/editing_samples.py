"""A small rule set with a yearly order, for the tests of editing."""

from helpers import norm, texts_of
from vigente.base.spelling import source_of
from vigente.checking.driver import check_rules

BASE = norm(
    """
    article 1
      list tarifas = 2.0TD ("2.0 TD"), 3.0TD ("3.0 TD")
      list periodos = P1 ("Periodo 1"), P2 ("Periodo 2"), P3 ("Periodo 3")
      parameter Te[tarifas, periodos]: €/kWh "Término de energía"
      parameter cuota: €/año "Cuota"
      input tarifa: tarifas
      rule doble[cuota in periodos]: €/kWh = 2 × Te[tarifa, cuota]
      calculation precios
        show Te[t, p] for t, p in Te
        show cuota
    """,
    numbers="es",
)
ORDER = norm(
    """
    annex I "Precios de 2026"
      secondary "De una copia."
      # Falta cotejarlo.
      set base.Te: €/MWh
        source "Página 3."
        | Grupo  | Periodo 1 | Periodo 2 | Periodo 3 |
        | 2.0 TD | 33,5      | 16,25     | –         |
        | 3.0 TD | 27,5      | 12,5      | 4,75      |
      set base.cuota = 6,5 €/año
      example "La cuota"
        on 2026-01-01
        expect base.cuota = 6,5 €/año
    """,
    id="precios-2026",
    numbers="es",
    published="2025-12-22",
    applies_from="2026-01-01",
    applies_until="2026-12-31",
    url="https://example.org/2026",
)


def order(body, id="precios-2027", **header):
    days = {"published": "2026-12-22", "applies_from": "2027-01-01", "applies_until": "2027-12-31"}
    return norm(body, id=id, numbers="es", **(days | header))


def checked(*more):
    return check_rules(texts_of(BASE, ORDER, *more))


def at_cursor(text):
    """The source and the offset of its ‸."""
    return source_of("precios-2027.norm", text.replace("‸", "")), text.index("‸")
