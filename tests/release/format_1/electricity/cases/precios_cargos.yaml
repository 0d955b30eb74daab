# Made-up forecasts. Expected figures: a separate calculation with the coefficients of the annex.
calculate: precios_cargos
date: 2026-01-01
inputs:
  cargos_totales: 4000000000 EUR
  energia_prevista:
    1: {P1: 5000 GWh, P2: 5000 GWh, P3: 5000 GWh}
    2: {P1: 5000 GWh, P2: 5000 GWh, P3: 5000 GWh, P4: 5000 GWh, P5: 5000 GWh, P6: 5000 GWh}
    3: {P1: 5000 GWh, P2: 5000 GWh, P3: 5000 GWh, P4: 5000 GWh, P5: 5000 GWh, P6: 5000 GWh}
    4: {P1: 5000 GWh, P2: 5000 GWh, P3: 5000 GWh, P4: 5000 GWh, P5: 5000 GWh, P6: 5000 GWh}
    5: {P1: 5000 GWh, P2: 5000 GWh, P3: 5000 GWh, P4: 5000 GWh, P5: 5000 GWh, P6: 5000 GWh}
    6: {P1: 5000 GWh, P2: 5000 GWh, P3: 5000 GWh, P4: 5000 GWh, P5: 5000 GWh, P6: 5000 GWh}
  potencia_prevista:
    1: {P1: 10 GW*year, P2: 10 GW*year}
    2: {P1: 10 GW*year, P2: 10 GW*year, P3: 10 GW*year, P4: 10 GW*year, P5: 10 GW*year, P6: 10 GW*year}
    3: {P1: 10 GW*year, P2: 10 GW*year, P3: 10 GW*year, P4: 10 GW*year, P5: 10 GW*year, P6: 10 GW*year}
    4: {P1: 10 GW*year, P2: 10 GW*year, P3: 10 GW*year, P4: 10 GW*year, P5: 10 GW*year, P6: 10 GW*year}
    5: {P1: 10 GW*year, P2: 10 GW*year, P3: 10 GW*year, P4: 10 GW*year, P5: 10 GW*year, P6: 10 GW*year}
    6: {P1: 10 GW*year, P2: 10 GW*year, P3: 10 GW*year, P4: 10 GW*year, P5: 10 GW*year, P6: 10 GW*year}
expect:
  "Te[1,P1]": 0.134760 EUR/kWh
  "Tp[1,P1]": 9.179571 EUR/kW/year
