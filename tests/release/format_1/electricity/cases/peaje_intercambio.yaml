# A made-up export. Worked out apart: P1 has 756 hours in 2026, so 90000 / 756 x 6.606205; and 90000 x 0.008427.
calculate: peaje_intercambio
date: 2026-12-20
inputs:
  peaje: 6.4TD
  zona: peninsula
  lectura_inicial: 2026-01-31
  lectura_final: 2026-02-28
  consumo_periodo: {P1: 90000 kWh, P2: 0 kWh, P3: 0 kWh, P4: 0 kWh, P5: 0 kWh, P6: 0 kWh}
expect:
  peaje_potencia_programada: 786.45 EUR
  peaje_energia: 758.43 EUR
