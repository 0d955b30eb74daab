# Made-up costs. The unit remuneration is 1.05 % of 60 EUR/MWh.
calculate: costes_comercializacion
date: 2017-01-01
inputs:
  RCEF: 3 EUR/kW/year
  RCFtovp: 0.05 EUR/kW/year
  RMRf: 0 EUR/kW/year
  pvpc_precio_unico: 60 EUR/MWh
expect:
  RTCEF: 3.05 EUR/kW/year
  Runitaria_calculada: 0.00063 EUR/kWh
