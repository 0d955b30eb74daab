"Liquidación del mecanismo de ajuste del gas": "Settlement of the gas adjustment mechanism"
"El primer día del ajuste del gas, y que pague la tasa de ocupación, salen de los libros PVPC_DETALLE_DD de REE.": "The gas adjustment's first day, and that it bears the occupation levy, come from REE's PVPC_DETALLE_DD workbooks."
