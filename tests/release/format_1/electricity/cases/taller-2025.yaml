# An invented workshop whose maximeter passed its contracted power in March 2025.
calculate: factura_acceso
date: 2026-12-20
inputs:
  peaje: 3.0TD
  zona: peninsula
  lectura_inicial: 2025-02-28
  lectura_final: 2025-03-31
  potencia_contratada: {P1: 20 kW, P2: 20 kW, P3: 20 kW, P4: 20 kW, P5: 20 kW, P6: 20 kW}
  consumo_periodo: {P1: 0 kWh, P2: 1200 kWh, P3: 800 kWh, P4: 0 kWh, P5: 0 kWh, P6: 1000 kWh}
  tipo_medida: 4
  maximetro: {P1: 0 kW, P2: 25 kW, P3: 22 kW, P4: 0 kW, P5: 0 kW, P6: 18 kW}
  reactiva: {P1: 0 kvarh, P2: 0 kvarh, P3: 0 kvarh, P4: 0 kvarh, P5: 0 kvarh, P6: 0 kvarh}
