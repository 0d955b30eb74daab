# A made-up shop in February 2026. Worked out apart: 20 kW x each power price x 28/365; 1000 kWh x each energy price;
# excess of 6 kW x 0.171373 x 28 days; 170 kvarh above 33 % x 0.041554.
calculate: factura_acceso
date: 2026-12-20
inputs:
  peaje: 3.0TD
  zona: peninsula
  lectura_inicial: 2026-01-31
  lectura_final: 2026-02-28
  potencia_contratada: {P1: 20 kW, P2: 20 kW, P3: 20 kW, P4: 20 kW, P5: 20 kW, P6: 20 kW}
  consumo_periodo: {P1: 1000 kWh, P2: 1000 kWh, P3: 0 kWh, P4: 0 kWh, P5: 0 kWh, P6: 1000 kWh}
  tipo_medida: 4
  maximetro: {P1: 26 kW, P2: 18 kW, P6: 12 kW}
  reactiva: {P1: 500 kvarh, P2: 200 kvarh, P6: 100 kvarh}
expect:
  peaje_potencia: 43.43 EUR
  cargo_potencia: 23.04 EUR
  peaje_energia: 39.92 EUR
  cargo_energia: 65.25 EUR
  exceso_potencia: 28.79 EUR
  energia_reactiva: 7.06 EUR
  total: 207.49 EUR
