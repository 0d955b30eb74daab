# An invented household: its tolls and charges for September 2021.
calculate: factura_acceso
date: 2026-12-20
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura_inicial: 2021-08-31
  lectura_final: 2021-09-30
  potencia_contratada: {P1: 4.6 kW, P2: 4.6 kW}
  consumo_periodo: {P1: 100 kWh, P2: 80 kWh, P3: 120 kWh}
