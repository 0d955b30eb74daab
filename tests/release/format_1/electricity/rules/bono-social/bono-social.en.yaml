"Condición reconocida para el bono social": "Recognised status for the bono social"
"Hogar, a efectos del límite de energía del bono social": "Household, for the bono social energy limit"
"Energía con derecho a descuento no consumida en los doce meses anteriores":
  "Discountable energy left unused in the twelve months before"
