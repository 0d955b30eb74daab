"Valor de los excedentes, hora a hora": "Value of the surplus, hour by hour"
"Valor de la energía consumida de la red": "Value of the energy taken from the grid"
"La compensación de excedentes se salda como mucho cada mes; aquí se ha aplicado un solo tope a un periodo más largo":
  "Surplus is settled at least monthly; here one cap was applied to a longer period"
"Hay horas con consumo y excedentes a la vez: las curvas se facturan como vienen, y la norma pide el saldo neto de cada hora":
  "Some hours have both consumption and surplus: the curves are billed as given, and the law asks for each hour's net balance"
"Compensación de excedentes": "Surplus compensation"
"El mínimo del impuesto eléctrico se calcula sobre todo el consumo, aunque la energía compensada está exenta (Ley 38/1992, art. 94.9).":
  "The electricity tax floor is computed on all consumption, although compensated energy is exempt (Ley 38/1992, art. 94.9)."
