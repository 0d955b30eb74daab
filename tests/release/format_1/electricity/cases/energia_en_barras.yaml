# A made-up home. Worked out apart: 16.7, 16.3 and 18 % more than the meter shows.
calculate: energia_en_barras
date: 2026-12-20
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura_inicial: 2026-01-31
  lectura_final: 2026-02-28
  consumo_periodo: {P1: 100 kWh, P2: 100 kWh, P3: 200 kWh}
expect:
  energia_en_barras[P1]: 116.7 kWh
  energia_en_barras[P2]: 116.3 kWh
  energia_en_barras[P3]: 236 kWh
