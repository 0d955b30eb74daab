# Made-up prices that change on 1 July. The first reading day is billed and the last is not: 11 + 19 days.
# Power: 3.3 × 12 / 365 × (1.65 × 11 + 1.72 × 19) = 5.5147. Energy: 496 / 62 × (0.115 × 11 + 0.125 × 19) = 29.12.
calculate: factura_estimada
date: 2026-12-20
inputs:
  lectura_inicial: 2010-06-20
  lectura_final: 2010-07-20
  potencia_contratada: {P1: 3.3 kW}
  precio_potencia_tur:
    - {from: 2010-01-01, value: 1.65 EUR/kW/month}
    - {from: 2010-07-01, value: 1.72 EUR/kW/month}
  precio_energia_tur:
    - {from: 2010-01-01, value: {P1: 0.115 EUR/kWh}}
    - {from: 2010-07-01, value: {P1: 0.125 EUR/kWh}}
  consumo_anterior: {P1: 496 kWh}
  dias_anterior: 62 day
expect:
  termino_potencia: 5.51 EUR
  termino_energia: 29.12 EUR
  total: 34.63 EUR
