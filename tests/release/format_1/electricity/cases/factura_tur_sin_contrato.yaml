# Made-up supply of 12 kW. Tolls, charges and the rest of the PVPC add up to 98.93 EUR, and 20 % goes on top.
calculate: factura_tur_sin_contrato
date: 2026-12-20
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura_inicial: 2026-08-29
  lectura_final: 2026-09-28
  potencia_contratada: {P1: 12 kW, P2: 12 kW}
  consumo_periodo: {P1: 107.11 kWh, P2: 104.16 kWh, P3: 168.79 kWh}
  coste_medio_energia: 0.139504 EUR/kWh
expect:
  recargo_ultimo_recurso: 19.79 EUR
  impuesto_electrico: 6.07 EUR
  total: 151.96 EUR
