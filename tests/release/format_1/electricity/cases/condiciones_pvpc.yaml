# Made-up supply. One period over 10 kW is enough to lose the right.
calculate: condiciones_pvpc
date: 2026-01-01
inputs:
  peaje: 2.0TD
  potencia_contratada: {P1: 9 kW, P2: 12 kW}
