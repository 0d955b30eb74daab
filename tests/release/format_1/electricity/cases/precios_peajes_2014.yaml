# A made-up system whose curves repeat one day through 2013. Expected figures: tests/law/method_2014.py.
# CT = 1000000 - 0.5 × (200000 + 0.3 × 10000) + 20000; CD = 4000000 - 0.5 × 50000.
calculate: precios_peajes_2014
date: 2015-01-01
inputs:
  c14_ejercicio: 1
  c14_curvas_desde: 2013-01-01
  c14_retribucion: {transporte: 1000000 EUR, distribucion: 4000000 EUR}
  c14_gestion_comercial: 90000 EUR
  c14_TSO: 20000 EUR
  c14_generacion_prevista: {transporte: 200 GWh, distribucion: 50 GWh}
  c14_bombeo_previsto: {transporte: 10 GWh, distribucion: 0 GWh}
  c14_consumidores: {2.0TD: 2000, 2.02TD: 500, 2.03TD: 100, 3.0TD: 300, 6.1TD: 60, 6.2TD: 25, 6.3TD: 10, 6.4TD: 5}
  c14_potencia_prevista:
    2.0TD: {P1: 6 MW}
    2.02TD: {P1: 7 MW}
    2.03TD: {P1: 7 MW}
    3.0TD: {P1: 9 MW, P2: 8 MW, P3: 9 MW}
    6.1TD: {P1: 8 MW, P2: 6 MW, P3: 7 MW, P4: 12 MW, P5: 10 MW, P6: 12 MW}
    6.2TD: {P1: 9 MW, P2: 7 MW, P3: 9 MW, P4: 9 MW, P5: 11 MW, P6: 11 MW}
    6.3TD: {P1: 8 MW, P2: 6 MW, P3: 7 MW, P4: 12 MW, P5: 11 MW, P6: 12 MW}
    6.4TD: {P1: 6 MW, P2: 9 MW, P3: 8 MW, P4: 8 MW, P5: 11 MW, P6: 11 MW}
  c14_energia_prevista:
    2.0TD: {P1: 9 GWh}
    2.02TD: {P1: 6 GWh, P2: 5 GWh}
    2.03TD: {P1: 3 GWh, P2: 2 GWh, P3: 5 GWh}
    3.0TD: {P1: 7 GWh, P2: 4 GWh, P3: 6 GWh}
    6.1TD: {P1: 7 GWh, P2: 3 GWh, P3: 7 GWh, P4: 4 GWh, P5: 8 GWh, P6: 6 GWh}
    6.2TD: {P1: 6 GWh, P2: 9 GWh, P3: 7 GWh, P4: 8 GWh, P5: 6 GWh, P6: 8 GWh}
    6.3TD: {P1: 8 GWh, P2: 2 GWh, P3: 8 GWh, P4: 4 GWh, P5: 5 GWh, P6: 2 GWh}
    6.4TD: {P1: 9 GWh, P2: 8 GWh, P3: 5 GWh, P4: 2 GWh, P5: 9 GWh, P6: 6 GWh}
  c14_perdidas:
    NT1: {NT0: 3 %}
    NT2: {NT0: 6 %, NT1: 3 %}
    NT3: {NT0: 9 %, NT1: 6 %, NT2: 3 %}
    NT4: {NT0: 12 %, NT1: 9 %, NT2: 6 %, NT3: 3 %}
  c14_balance_potencia:
    NT1:
      NT0: {P1: 22 MW, P2: 15 MW, P3: 12 MW, P4: 7 MW, P5: 23 MW, P6: 14 MW}
    NT2:
      NT1: {P1: 8 MW, P2: 30 MW, P3: 12 MW, P4: 6 MW, P5: 6 MW, P6: 30 MW}
    NT3:
      NT2: {P1: 27 MW, P2: 21 MW, P3: 11 MW, P4: 18 MW, P5: 23 MW, P6: 6 MW}
      NT1: {P1: 5 MW, P2: 20 MW, P3: 28 MW, P4: 8 MW, P5: 10 MW, P6: 21 MW}
    NT4:
      NT3: {P1: 14 MW, P2: 12 MW, P3: 26 MW, P4: 5 MW, P5: 21 MW, P6: 22 MW}
      NT2: {P1: 18 MW, P2: 6 MW, P3: 24 MW, P4: 8 MW, P5: 15 MW, P6: 9 MW}
      NT1: {P1: 13 MW, P2: 22 MW, P3: 20 MW, P4: 30 MW, P5: 30 MW, P6: 6 MW}
  c14_balance_energia:
    NT1:
      NT0: {P1: 16 GWh, P2: 12 GWh, P3: 11 GWh, P4: 8 GWh, P5: 22 GWh, P6: 8 GWh}
    NT2:
      NT1: {P1: 10 GWh, P2: 12 GWh, P3: 30 GWh, P4: 13 GWh, P5: 30 GWh, P6: 9 GWh}
    NT3:
      NT2: {P1: 5 GWh, P2: 20 GWh, P3: 25 GWh, P4: 23 GWh, P5: 17 GWh, P6: 6 GWh}
      NT1: {P1: 29 GWh, P2: 13 GWh, P3: 12 GWh, P4: 13 GWh, P5: 24 GWh, P6: 21 GWh}
    NT4:
      NT3: {P1: 21 GWh, P2: 18 GWh, P3: 6 GWh, P4: 20 GWh, P5: 15 GWh, P6: 29 GWh}
      NT2: {P1: 5 GWh, P2: 6 GWh, P3: 29 GWh, P4: 9 GWh, P5: 6 GWh, P6: 8 GWh}
      NT1: {P1: 6 GWh, P2: 7 GWh, P3: 20 GWh, P4: 6 GWh, P5: 27 GWh, P6: 7 GWh}
  c14_curva:
    2.0TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [40, 85, 79, 26, 57, 87, 70, 90, 84, 18, 87, 11, 70, 43, 80, 39, 34, 70, 79, 80, 70, 60, 91, 29]}
    2.02TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [39, 91, 29, 76, 59, 11, 95, 18, 30, 85, 15, 48, 13, 44, 70, 86, 59, 64, 60, 83, 66, 27, 56, 22]}
    2.03TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [14, 27, 73, 37, 43, 96, 65, 90, 48, 63, 74, 59, 83, 54, 78, 84, 62, 84, 39, 53, 97, 13, 45, 87]}
    3.0TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [95, 99, 30, 99, 51, 79, 83, 82, 23, 93, 37, 91, 83, 44, 46, 25, 18, 71, 91, 71, 21, 54, 18, 62]}
    6.1TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [29, 12, 47, 64, 63, 25, 15, 87, 88, 15, 58, 85, 52, 80, 45, 74, 40, 14, 49, 10, 19, 23, 86, 78]}
    6.2TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [14, 35, 62, 47, 88, 43, 29, 98, 15, 53, 50, 56, 27, 58, 58, 68, 76, 59, 92, 86, 97, 81, 23, 89]}
    6.3TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [74, 44, 65, 91, 40, 48, 65, 43, 76, 48, 80, 53, 11, 63, 84, 50, 12, 58, 88, 85, 90, 27, 17, 91]}
    6.4TD: {start: 2013-01-01T00:00+01:00, minutes: 60, unit: MWh, repeat: 365,
      values: [90, 52, 69, 55, 96, 55, 87, 45, 72, 12, 85, 17, 96, 12, 57, 42, 90, 68, 48, 85, 86, 50, 32, 56]}
expect:
  CT: 918500 EUR
  CD: 3975000 EUR
  ingresos_previstos: 4983500 EUR
  h[NT0,P1]: 103
  h[NT4,P6]: 559
