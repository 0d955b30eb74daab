# Made-up figures, in which all the transmission surplus is held back. Worked out apart:
# CT = 1500 - 100 + (-200 - 30 + 10 + 220); CD = 5000 + (40 - 340).
calculate: retribucion_peajes
date: 2025-12-01
inputs:
  retribucion_transporte: 1500 EUR
  saldo_interconexiones: 100 EUR
  revision_transporte: -200 EUR
  ingresos_transporte: {previsto: 1400 EUR, real: 1430 EUR}
  saldo_interconexiones_anterior: {previsto: 90 EUR, real: 80 EUR}
  laminacion_transporte: 220 EUR
  retribucion_distribucion: 5000 EUR
  revision_distribucion: 40 EUR
  ingresos_distribucion: {previsto: 4900 EUR, real: 5240 EUR}
expect:
  CT: 1400 EUR
  CD: 4700 EUR
