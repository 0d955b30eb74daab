# Made-up hour: 50 MWh left over, at 40 EUR/MWh.
calculate: cierre_energia
date: 2015-01-15
inputs:
  cierre_generacion: 1200 MWh
  cierre_demanda: 1000 MWh
  PERDh: 15 %
  PMDh: 40 EUR/MWh
expect:
  total: 2000.00 EUR
