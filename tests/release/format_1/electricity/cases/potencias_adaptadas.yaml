# A made-up 3.0A contract. Its third power is lower than its second, so P6 rises to P5.
calculate: potencias_adaptadas
date: 2021-06-01
inputs:
  peaje: 3.0TD
  potencia_peaje_anterior: {P1: 20 kW, P2: 25 kW, P3: 18 kW}
expect:
  potencia_adaptada[P1]: 20 kW
  potencia_adaptada[P2]: 25 kW
  potencia_adaptada[P6]: 25 kW
