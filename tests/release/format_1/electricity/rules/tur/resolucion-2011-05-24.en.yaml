"La potencia contratada cambió y aún no hay histórico con la nueva": "The contracted power changed and there is no history with the new one yet"
"El consumo entre las dos últimas lecturas reales fue nulo": "Consumption between the last two real readings was nil"
"Tras un cambio de potencia se estima como sin histórico, según El Día de 2011-05-31; falta el texto del BOE.": "After a change of power the estimate ignores history, according to El Día of 2011-05-31; the BOE text is missing."
"Tras un consumo real nulo se estima cero, según El Día de 2011-05-31; falta el texto del BOE.": "After nil real consumption the estimate is zero, according to El Día of 2011-05-31; the BOE text is missing."
