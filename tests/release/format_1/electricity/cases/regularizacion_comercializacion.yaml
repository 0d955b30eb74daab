# Made-up supply, for all of 2015: 4 kW x (3.113 - 4), and 3000 kWh x 0.002246.
calculate: regularizacion_comercializacion
date: 2026-12-20
inputs:
  peaje: 2.0A
  zona: peninsula
  lectura_inicial: 2014-12-31
  lectura_final: 2015-12-31
  potencia_contratada: {P1: 4 kW}
  consumo_periodo: {P1: 3000 kWh}
expect:
  regularizacion_potencia: -3.55 EUR
  regularizacion_energia: 6.74 EUR
  total: 3.19 EUR
