"Límites de energía del bono social tomados de una copia del RD 897/2017 que pierde los ceros finales (leyabierta/leyes).":
  "The bono social energy limits come from a copy of RD 897/2017 that drops trailing zeros (leyabierta/leyes)."
"El consumo pasa del límite del bono social; si quedó energía con descuento sin consumir en los doce meses anteriores, indíquela en bono_social_energia_pendiente":
  "Consumption is above the bono social limit; if discountable energy went unused in the twelve months before, give it as bono_social_energia_pendiente"
