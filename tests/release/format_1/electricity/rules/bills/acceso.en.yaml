"Falta maximetro: la factura no incluye los excesos de potencia que pueda haber":
  "maximetro is missing: the bill leaves out any excess power"
"Un punto de tipo 1, 2 o 3 necesita curva_consumo o excesos_cuartohorarios: la factura no incluye los excesos de potencia que pueda haber":
  "A meter of type 1, 2 or 3 needs curva_consumo or excesos_cuartohorarios: the bill leaves out any excess power"
"Falta reactiva: la factura no incluye la energía reactiva que pueda haber":
  "reactiva is missing: the bill leaves out any reactive energy"
"Con más de 50 kW el punto de medida es de tipo 1, 2 o 3, cuyos excesos siguen otra fórmula: revise tipo_medida":
  "Above 50 kW the meter is of type 1, 2 or 3, whose excess follows another formula: check tipo_medida"
"Un punto de tipo 5 solo paga excesos si no tiene interruptor: si lo tiene, indique control_por_maximetro: no":
  "A type 5 point pays for excess only if it has no breaker: if it has one, give control_por_maximetro: no"
"Hay un exceso de potencia en un periodo que no existe en los días facturados: revise maximetro y zona":
  "There is excess power in a period that the billed days do not have: check maximetro and zona"
"Hay una lectura de maximetro en un periodo de potencia que el peaje no tiene":
  "maximetro has a reading in a power period that the tariff does not have"
"Peajes y cargos de acceso": "Access tolls and charges"
"Potencia": "Power"
"Energía": "Energy"
"Excesos y reactiva": "Excess and reactive"
"Peajes de acceso, sin los cargos": "Access tolls, without the charges"
"Peaje de una importación o exportación, por su energía programada":
  "Toll on an import or export, by its scheduled energy"
"Energía en barras de central": "Energy at power-station busbars"
"Potencias de un contrato anterior con los peajes TD": "Powers of an earlier contract under the TD tariffs"
"Precio del exceso de potencia de un grupo tarifario": "Excess power price of a tariff group"
"Retribución de las redes que recuperan los peajes": "Network revenue that the tolls recover"
"Los peajes TD se facturan desde el 2021-06-01: la factura no puede tener días anteriores": "The TD tariffs are billed from 2021-06-01: the bill cannot have earlier days"
