format: 1
title: Facturación eléctrica en España
language: es
time_zone: Europe/Madrid
reviewed_up_to: 2026-12-31
shared: [suministro]
citation_links:
  boe: https://www.boe.es/buscar/doc.php?id={}
# In pint's notation. hour, day, month, year and % are built in, each time unit as a dimension of its own.
units:
  - EUR = [money] = € = euro = euros = eur
  - kW = [power] = kw = KW
  - W = kW / 1000
  - MW = 1000 * kW
  - GW = 1000 * MW
  - kWh = kW * hour = kwh = KWh = KWH
  - Wh = kWh / 1000
  - MWh = 1000 * kWh
  - GWh = 1000 * MWh
  - kvarh = [reactive_energy] = kVArh = kVARh = kVarh
  - varh = kvarh / 1000 = VArh
  - kV = [voltage]
  - V = kV / 1000
  - "@alias hour = hora = horas"
  - "@alias day = día = días = dia = dias"
  - "@alias month = mes = meses"
  - "@alias year = año = años"
unit_names:
  es: {EUR: €, day: días, month: mes, year: año, hour: h, kvarh: kVArh}
  en: {EUR: €, day: days, hour: h}
