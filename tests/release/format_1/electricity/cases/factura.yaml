# A household in January 2026, billed hour by hour.
# consumo.csv is made up. precios.csv holds the PVPC that Red Eléctrica de España published for the peninsula
# (ESIOS, indicator 1001; figures as archived in github.com/BryanVargas1107/pvpc-forecast).
calculate: factura_pvpc
date: 2026-12-20
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura_inicial: 2025-12-31
  lectura_final: 2026-01-31
  potencia_contratada: {P1: 4.6 kW, P2: 4.6 kW}
  curva_consumo: {file: consumo.csv}
  pvpc_horario: {file: precios.csv}
