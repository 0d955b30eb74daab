# Made-up prices; a four-month contract, so power costs 97 % more. June 2015 has 22 working days.
# Power: 1.97 × 30 / 365 × (20 × 20, 12 × 20, 4 × 25) = 64.77 + 38.86 + 16.19.
# Energy: 10 kWh every hour, 176 hours each in P1 and P2 and 368 in P3: 52.80 + 35.20 + 18.40.
calculate: factura_peajes_2014
date: 2026-12-20
inputs:
  c14_peaje: 3.0TD
  c14_tension: 400 V
  c14_duracion_prevista: 4 month
  zona: peninsula
  lectura_inicial: 2015-05-31
  lectura_final: 2015-06-30
  potencia_contratada: {P1: 20 kW, P2: 20 kW, P3: 25 kW}
  curva_consumo: {start: 2015-06-01T00:00+02:00, minutes: 60, unit: kWh, values: [10], repeat: 720}
  c14_precio_potencia: {P1: 20 EUR/kW/year, P2: 12 EUR/kW/year, P3: 4 EUR/kW/year}
  c14_precio_energia: {P1: 0.03 EUR/kWh, P2: 0.02 EUR/kWh, P3: 0.005 EUR/kWh}
expect:
  peaje_potencia: 119.82 EUR
  peaje_energia: 106.40 EUR
  total: 226.22 EUR
