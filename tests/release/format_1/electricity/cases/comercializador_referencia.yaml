# Made-up retailer: too small to be obliged, large enough to apply.
calculate: comercializador_referencia
date: 2026-01-01
inputs:
  cor_clientes: 40000
  cor_clientes_grupo: 0
  cor_capital: 600000 EUR
  cor_antiguedad: 5 years
  cor_sancionado: false
  cor_clientes_traspasados: false
