# Made-up amounts: -20 EUR/MWh, with 14 % of losses, on 1000 kWh.
calculate: devolucion_dif
date: 2014-07-01
inputs:
  ImpC: -300000000 EUR
  DemTot: 15000 GWh
  PERDp: {P1: 14 %}
  consumo_periodo: {P1: 1000 kWh}
expect:
  total: -22.80 EUR
