# A made-up supply to boats, in the first month of 6.2TDVE. Worked out apart: 365 kW x each power price x 30/365,
# and 10000 kWh x each energy price.
calculate: factura_peajes
date: 2026-12-20
inputs:
  peaje: 6.2TDVE
  zona: peninsula
  lectura_inicial: 2025-03-31
  lectura_final: 2025-04-30
  uso_del_punto: embarcaciones
  potencia_contratada: {P1: 365 kW, P2: 365 kW, P3: 365 kW, P4: 365 kW, P5: 365 kW, P6: 365 kW}
  consumo_periodo: {P1: 0 kWh, P2: 0 kWh, P3: 0 kWh, P4: 10000 kWh, P5: 10000 kWh, P6: 10000 kWh}
  tipo_medida: 3
  excesos_cuartohorarios: {P4: 0 kW, P5: 0 kW, P6: 0 kW}
  reactiva: {P4: 0 kvarh, P5: 0 kvarh, P6: 0 kvarh}
expect:
  peaje_potencia: 202.97 EUR
  peaje_energia: 95.82 EUR
