# An invented household: its regulated bill for March 2015.
calculate: factura_pvpc
date: 2026-12-20
inputs:
  peaje: 2.0A
  zona: peninsula
  lectura_inicial: 2015-02-28
  lectura_final: 2015-03-31
  potencia_contratada: {P1: 4.6 kW}
  consumo_periodo: {P1: 300 kWh}
  coste_medio_energia: 0.07 EUR/kWh
