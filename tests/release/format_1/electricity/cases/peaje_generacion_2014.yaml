# A made-up plant: 0.5 EUR/MWh × (12500 - 380) MWh.
calculate: peaje_generacion_2014
date: 2026-12-20
inputs:
  lectura_inicial: 2016-02-29
  lectura_final: 2016-03-31
  c14_energia_bruta: 12500 MWh
  c14_consumos_propios: 380 MWh
expect:
  total: 6060.00 EUR
