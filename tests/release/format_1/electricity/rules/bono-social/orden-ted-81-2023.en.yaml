"Financiación del bono social de 2023 tomada de un artículo de prensa; Som Energia la cifra en unos 14,04 € al año.":
  "The 2023 bono social financing comes from a press article; Som Energia puts it at about 14.04 € a year."
"No consta qué importe de financiación del bono social llevó el PVPC en 2023; se aplica el valor unitario de ese año.":
  "The bono social financing that the PVPC carried in 2023 is not established; that year's unit value is applied."
