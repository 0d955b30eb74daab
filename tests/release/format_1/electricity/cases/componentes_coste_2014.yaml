# Made-up costs of the two reference networks: 600 / 800 goes to power and the rest to energy.
calculate: componentes_coste_2014
date: 2015-01-01
inputs:
  c14_red_de_punta: {NT1: 600 EUR}
  c14_red_completa: {NT1: 800 EUR}
expect:
  ηD[NT1]: 75 %
  ηE[NT1]: 25 %
