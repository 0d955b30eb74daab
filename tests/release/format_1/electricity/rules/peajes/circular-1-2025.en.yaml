"Potencias que minimizan la facturación del grupo, si ya se conocen":
  "Powers that minimise the group's bill, if already known"
"Demanda máxima del periodo": "Highest demand of the period"
"Facturación de una potencia contratada": "Bill for a contracted power"
"Facturación contratando la demanda máxima": "Bill when the highest demand is contracted"
"Excesos que se pagarían con una potencia contratada": "Excess that a contracted power would pay"
"Excesos de un mes con una potencia contratada": "One month's excess with a contracted power"
"Potencia más excesos": "Power plus excess"
"Precisión de la búsqueda": "Precision of the search"
"La potencia, n escalones más alta si la facturación sigue bajando allí":
  "The power, n steps higher if the bill is still falling there"
"Primeros cinco pasos de la búsqueda": "First five steps of the search"
"Resultado de la búsqueda": "Result of the search"
"El texto no fija cómo optimizar: se busca periodo a periodo, en kW enteros o milésimas de la demanda máxima, sin exigir potencias crecientes.":
  "The text does not say how to optimise: each period is searched on its own, in whole kW or thousandths of the highest demand, without requiring rising powers."
"Potencia optimizada": "Optimised power"
"Potencia que deja de pagarse al optimizar": "Power payments saved by optimising"
"Excesos con la potencia optimizada": "Excess with the optimised power"
"Factor que iguala las dos facturaciones": "Factor that makes the two bills equal"
"El texto no da fórmula: se toma el menor múltiplo de los precios vigentes que cumple las dos restricciones.":
  "The text gives no formula: the smallest multiple of the prices in force that meets both constraints is taken."
"Con las potencias optimizadas no hay excesos, y la comparación no determina un precio":
  "The optimised powers leave no excess, so the comparison fixes no price"
"Factor sobre los precios vigentes": "Factor on the prices in force"
"Nuevo precio del exceso, tipos 4 y 5": "New excess price, meter types 4 and 5"
"Nuevo precio del exceso, tipos 1, 2 y 3": "New excess price, meter types 1, 2 and 3"
"Precio vigente del exceso, tipos 4 y 5": "Excess price in force, meter types 4 and 5"
"Precio vigente del exceso, tipos 1, 2 y 3": "Excess price in force, meter types 1, 2 and 3"
"Precio del exceso de potencia, tipos 4 y 5": "Excess power price, meter types 4 and 5"
"Precio del exceso de potencia, tipos 1, 2 y 3": "Excess power price, meter types 1, 2 and 3"
"Facturación por la potencia demandada": "Amount for demanded power"
"Exceso de potencia": "Excess power"
"Superávit del transporte que no se imputa este año (LT); negativo si se libera el de otros":
  "Transmission surplus held back this year (LT); negative when an earlier one is released"
"Superávit de la distribución que no se imputa este año (LD); negativo si se libera el de otros":
  "Distribution surplus held back this year (LD); negative when an earlier one is released"
"Solo se pueden dejar sin imputar desvíos positivos, y no más de los que hay":
  "Only positive deviations may be held back, and no more than there are"
"Los peajes TDVE son solo para puntos de acceso público dedicados a recargar vehículos o a suministrar a embarcaciones":
  "TDVE tolls are only for public points used solely to charge vehicles or to supply boats"
