"IPC de la electricidad de octubre de 2026 tomado de una copia de los datos del INE (pablopardopazosgestan/cuadro-mando-precios-energia).":
  "The electricity CPI of October 2026 comes from a copy of INE data (pablopardopazosgestan/cuadro-mando-precios-energia)."
