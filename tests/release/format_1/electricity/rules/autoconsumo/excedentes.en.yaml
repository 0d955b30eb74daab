"Curva de energía excedentaria": "Surplus energy curve"
"Precio horario de la energía excedentaria": "Hourly price of surplus energy"
"Energía excedentaria del periodo": "Surplus energy of the period"
"Precio medio de la energía excedentaria": "Mean price of surplus energy"
"El caso trae excedentes que compensar": "The case has surplus to compensate"
"Los excedentes se dan como curva_excedentes con precio_horario_excedentes, o como energia_excedentaria con precio_medio_excedentes":
  "Give surplus as curva_excedentes with precio_horario_excedentes, or as energia_excedentaria with precio_medio_excedentes"
"No hay compensación de excedentes antes del 2019-04-07 (RD 244/2019)":
  "There is no surplus compensation before 2019-04-07 (RD 244/2019)"
