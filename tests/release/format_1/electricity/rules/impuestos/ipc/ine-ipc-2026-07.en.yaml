"IPC de la electricidad de julio de 2026 tomado de una copia de los datos del INE (pablopardopazosgestan/cuadro-mando-precios-energia).":
  "The electricity CPI of July 2026 comes from a copy of INE data (pablopardopazosgestan/cuadro-mando-precios-energia)."
