"Precio medio aritmético del mercado diario": "Arithmetic mean of the day-ahead price"
"Media mensual del mercado diario calculada con una copia de los precios de OMIE (PowerAvenger/epowerapp).":
  "The monthly day-ahead mean is computed from a copy of OMIE's prices (PowerAvenger/epowerapp)."
"Último día del mes anterior al del último día facturado":
  "Last day of the month before that of the last billed day"
"Precio medio del mercado diario del mes anterior": "Mean day-ahead price of the month before"
"El tipo de IVA depende de precio_mercado_mes_anterior, y las reglas no tienen la media de ese mes: indíquela en el caso.":
  "The VAT rate depends on precio_mercado_mes_anterior, and the rules lack that month's mean: give it in the case."
"Media mensual del mercado diario de 2021 tomada de los ficheros de REE o de noticias que citan a OMIE.":
  "The 2021 monthly day-ahead mean comes from REE's files or from news reports that quote OMIE."
