# Made-up supply and offer. Tolls of 15.63 and 13.21 EUR, and 300 kWh at 0.08.
calculate: factura_precio_fijo
date: 2026-12-20
inputs:
  peaje: 2.0A
  zona: peninsula
  lectura_inicial: 2017-03-31
  lectura_final: 2017-04-30
  potencia_contratada: {P1: 5 kW}
  consumo_periodo: {P1: 300 kWh}
  precio_fijo: 0.08 EUR/kWh
expect:
  energia_precio_fijo: 24.00 EUR
  total: 68.17 EUR
