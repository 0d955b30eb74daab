# The bill after factura_estimada.yaml: the meter shows less than was estimated, so money goes back to the bank account.
# Power: 3.3 × 12 / 365 × (1.65 × 11 + 1.72 × 49) - 5.51 = 5.6030.
# Energy: 120 × (0.115 × 11 + 0.125 × 49) / 60 - 29.12 = -14.34.
calculate: factura_regularizada
date: 2026-12-20
inputs:
  lectura_inicial: 2010-06-20
  lectura_final: 2010-08-19
  potencia_contratada: {P1: 3.3 kW}
  precio_potencia_tur:
    - {from: 2010-01-01, value: 1.65 EUR/kW/month}
    - {from: 2010-07-01, value: 1.72 EUR/kW/month}
  precio_energia_tur:
    - {from: 2010-01-01, value: {P1: 0.115 EUR/kWh}}
    - {from: 2010-07-01, value: {P1: 0.125 EUR/kWh}}
  consumo_periodo: {P1: 120 kWh}
  pagos_potencia: 5.51 EUR
  pagos_energia: {P1: 29.12 EUR}
  tur_domiciliada: true
expect:
  termino_potencia: 5.60 EUR
  termino_energia: -14.34 EUR
  total: -8.74 EUR
  exceso_abonado: 8.74 EUR
