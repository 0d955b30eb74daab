# Made-up balances. A level's flow to itself is its own demand.
# NT0 takes 3/4 of NT1's power, NT1 4/5 of NT2's: NT0 pays 0.6 of NT2. For energy, 3/5 of NT1.
calculate: coeficientes_red_2014
date: 2015-01-01
inputs:
  c14_balance_potencia:
    NT1:
      NT1: {P1: 1 MW, P2: 1 MW, P3: 1 MW, P4: 1 MW, P5: 1 MW, P6: 1 MW}
      NT0: {P1: 3 MW, P2: 3 MW, P3: 3 MW, P4: 3 MW, P5: 3 MW, P6: 3 MW}
    NT2:
      NT2: {P1: 1 MW, P2: 1 MW, P3: 1 MW, P4: 1 MW, P5: 1 MW, P6: 1 MW}
      NT1: {P1: 4 MW, P2: 4 MW, P3: 4 MW, P4: 4 MW, P5: 4 MW, P6: 4 MW}
    NT3:
      NT3: {P1: 2 MW, P2: 2 MW, P3: 2 MW, P4: 2 MW, P5: 2 MW, P6: 2 MW}
      NT2: {P1: 5 MW, P2: 5 MW, P3: 5 MW, P4: 5 MW, P5: 5 MW, P6: 5 MW}
      NT1: {P1: 3 MW, P2: 3 MW, P3: 3 MW, P4: 3 MW, P5: 3 MW, P6: 3 MW}
    NT4:
      NT4: {P1: 1 MW, P2: 1 MW, P3: 1 MW, P4: 1 MW, P5: 1 MW, P6: 1 MW}
      NT3: {P1: 4 MW, P2: 4 MW, P3: 4 MW, P4: 4 MW, P5: 4 MW, P6: 4 MW}
      NT2: {P1: 3 MW, P2: 3 MW, P3: 3 MW, P4: 3 MW, P5: 3 MW, P6: 3 MW}
      NT1: {P1: 2 MW, P2: 2 MW, P3: 2 MW, P4: 2 MW, P5: 2 MW, P6: 2 MW}
  c14_balance_energia:
    NT1:
      NT1: {P1: 2 GWh, P2: 2 GWh, P3: 2 GWh, P4: 2 GWh, P5: 2 GWh, P6: 2 GWh}
      NT0: {P1: 3 GWh, P2: 3 GWh, P3: 3 GWh, P4: 3 GWh, P5: 3 GWh, P6: 3 GWh}
    NT2:
      NT2: {P1: 2 GWh, P2: 2 GWh, P3: 2 GWh, P4: 2 GWh, P5: 2 GWh, P6: 2 GWh}
      NT1: {P1: 4 GWh, P2: 4 GWh, P3: 4 GWh, P4: 4 GWh, P5: 4 GWh, P6: 4 GWh}
    NT3:
      NT3: {P1: 3 GWh, P2: 3 GWh, P3: 3 GWh, P4: 3 GWh, P5: 3 GWh, P6: 3 GWh}
      NT2: {P1: 5 GWh, P2: 5 GWh, P3: 5 GWh, P4: 5 GWh, P5: 5 GWh, P6: 5 GWh}
      NT1: {P1: 3 GWh, P2: 3 GWh, P3: 3 GWh, P4: 3 GWh, P5: 3 GWh, P6: 3 GWh}
    NT4:
      NT4: {P1: 2 GWh, P2: 2 GWh, P3: 2 GWh, P4: 2 GWh, P5: 2 GWh, P6: 2 GWh}
      NT3: {P1: 4 GWh, P2: 4 GWh, P3: 4 GWh, P4: 4 GWh, P5: 4 GWh, P6: 4 GWh}
      NT2: {P1: 3 GWh, P2: 3 GWh, P3: 3 GWh, P4: 3 GWh, P5: 3 GWh, P6: 3 GWh}
      NT1: {P1: 2 GWh, P2: 2 GWh, P3: 2 GWh, P4: 2 GWh, P5: 2 GWh, P6: 2 GWh}
expect:
  α[potencia,NT2,NT0,P1]: 0.6
  α[potencia,NT4,NT0,P6]: 0.54
  α[energia,NT1,NT0,P1]: 0.6
