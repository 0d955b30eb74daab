# Made-up supply. The PVPC terms add up to 48.12 EUR, and 25 % comes off.
calculate: factura_tur_vulnerable
date: 2026-12-20
inputs:
  peaje: 2.0A
  zona: peninsula
  lectura_inicial: 2017-03-31
  lectura_final: 2017-04-30
  potencia_contratada: {P1: 5 kW}
  consumo_periodo: {P1: 300 kWh}
  coste_medio_energia: 0.06 EUR/kWh
  bono_social: vulnerable
expect:
  descuento_bono_social: -12.03 EUR
  total: 46.88 EUR
