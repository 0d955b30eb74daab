# A made-up pumped-storage plant: 0.5 EUR/MWh × (9000 + 0.3 × 12000) MWh.
calculate: peaje_bombeo_2014
date: 2026-12-20
inputs:
  lectura_inicial: 2016-02-29
  lectura_final: 2016-03-31
  c14_energia_bruta: 9000 MWh
  c14_consumo_bombeo: 12000 MWh
expect:
  total: 6300.00 EUR
