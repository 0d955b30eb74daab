"Límites de energía del bono social tomados de una copia del RD 897/2017 que pierde los ceros finales (leyabierta/leyes).":
  "The bono social energy limits come from a copy of RD 897/2017 that drops trailing zeros (leyabierta/leyes)."
