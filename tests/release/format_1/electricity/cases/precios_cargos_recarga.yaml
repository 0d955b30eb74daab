# Made-up forecasts and split. Expected figures: a separate calculation, for 876 hours of use a year.
calculate: precios_cargos_recarga
date: 2025-01-01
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
  cargos_reparto_recarga: {P1: 10 %, P2: 15 %, P3: 10 %, P4: 15 %, P5: 5 %, P6: 45 %}
expect:
  "Te[2VE,P1]": 0.186138 EUR/kWh
  "Tp[2VE,P1]": 0 EUR/kW/year
