# A real invoice, without its late interest. Figures from github.com/yuuues/hacs-curenergia.
calculate: factura_pvpc
date: 2026-12-20
inputs:
  peaje: 2.0TD
  zona: peninsula
  lectura_inicial: 2026-08-29
  lectura_final: 2026-09-28
  potencia_contratada: {P1: 4.6 kW, P2: 4.6 kW}
  consumo_periodo: {P1: 107.11 kWh, P2: 104.16 kWh, P3: 168.79 kWh}
  fecha_devengo: 2026-10-06
  coste_medio_energia: 0.139504 EUR/kWh
expect:
  peaje_potencia: 8.99 EUR
  cargo_potencia: 1.77 EUR
  margen_comercializacion: 1.18 EUR
  peaje_energia: 5.28 EUR
  cargo_energia: 8.77 EUR
  coste_energia: 53.02 EUR
  financiacion_bono_social: 0.74 EUR
  impuesto_electrico: 4.08 EUR
  alquiler_contador: 0.80 EUR
  iva: 17.77 EUR
  total: 102.40 EUR
