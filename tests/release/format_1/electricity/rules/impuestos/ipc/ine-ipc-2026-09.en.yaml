"IPC de la electricidad de septiembre de 2026 tomado de una copia de los datos del INE (pablopardopazosgestan/cuadro-mando-precios-energia).":
  "The electricity CPI of September 2026 comes from a copy of INE data (pablopardopazosgestan/cuadro-mando-precios-energia)."
