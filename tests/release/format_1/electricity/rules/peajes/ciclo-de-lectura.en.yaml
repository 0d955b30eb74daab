"Si el comercializador cambia dentro del ciclo, a cuál se factura":
  "If the retailer changes within the cycle, which one is billed"
"Lectura que abre el ciclo, si la factura es solo una parte de él":
  "Reading that opens the cycle, if the bill is only part of it"
"Lectura que cierra el ciclo, si la factura es solo una parte de él":
  "Reading that closes the cycle, if the bill is only part of it"
"Ciclo de lectura": "Reading cycle"
"Días del ciclo de lectura": "Days of the reading cycle"
"Los días facturados deben estar entre lectura_inicial_ciclo y lectura_final_ciclo":
  "The billed days must lie between lectura_inicial_ciclo and lectura_final_ciclo"
"Con cambio_comercializador hace falta el resto del ciclo: lectura_final_ciclo para el saliente, lectura_inicial_ciclo para el entrante":
  "cambio_comercializador needs the rest of the cycle: lectura_final_ciclo for the outgoing retailer, lectura_inicial_ciclo for the incoming one"
"Periodos que tiene cada temporada": "Periods that each season has"
"El periodo existe en la temporada": "The period exists in the season"
"El periodo existe en algún día facturado": "The period exists on some billed day"
"Días de las temporadas que tienen el periodo": "Days of the seasons that have the period"
"Al cambiar la temporada, el exceso de un periodo se factura solo por los días de las temporadas que lo tienen.":
  "When the season changes, a period's excess is billed only for the days of the seasons that have it."
"Días por los que se factura el exceso": "Days for which the excess is billed"
"Días cuyos excesos se miden juntos": "Days whose excesses are measured together"
"Exceso cuartohorario de los días medidos": "Quarter-hour excess of the measured days"
"Parte del ciclo que se factura": "Share of the cycle that is billed"
"El exceso cuartohorario se mide entero mientras no cambia el contrato y se prorratea por días sobre los del ciclo.":
  "The quarter-hour excess is measured whole while the contract is unchanged, and prorated by days over those of the cycle."
"La factura abarca más de un ciclo": "The bill spans more than one cycle"
"Suma de los excesos cuartohorarios de cada mes": "Sum of each month's quarter-hour excess"
"En una factura de más de 45 días, cada mes natural se toma como un ciclo de lectura.":
  "On a bill of more than 45 days, each calendar month is taken as a reading cycle."
"Exceso cuartohorario que se factura": "Quarter-hour excess billed"
"Mayor lectura del maxímetro en el periodo": "Highest maximeter reading in the period"
"Mes natural": "Calendar month"
"Potencia máxima en los días facturados del mes": "Peak demand in the month's billed days"
"El archivo del maxímetro no tiene, dentro de los días facturados, el máximo de cada mes en cada periodo: dé maximetro con las cifras de la factura":
  "The maximeter file does not have each month's peak of each period within the billed days: give maximetro as the invoice's figures"
"Energía reactiva neta de la curva": "Net reactive energy from the curve"
