# Made-up contract. The cap is 5 % of 1500 kWh at 0.08.
calculate: penalizacion_precio_fijo
date: 2020-06-30
inputs:
  precio_fijo: 0.08 EUR/kWh
  energia_pendiente: 1500 kWh
  penalizacion_pactada: 30 EUR
expect:
  total: 6.00 EUR
