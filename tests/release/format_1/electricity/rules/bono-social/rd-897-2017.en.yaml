"El titular está en la categoría": "The holder is in the category"
"Descuento del bono social": "Bono social discount"
"Días facturados en la categoría": "Billed days in the category"
"Descuento de la factura por los días en la categoría": "Discount on the bill for the days in the category"
"Porcentaje de descuento": "Discount rate"
"Término de energía sin descuento": "Energy term before the discount"
"Importe de la energía por encima del límite": "Amount for the energy above the limit"
"Descuento por bono social": "Bono social discount"
"Si los servicios sociales pagan al menos la mitad de la factura, el consumidor en riesgo de exclusión no paga el resto":
  "If social services pay at least half of the bill, a consumer at risk of exclusion does not pay the rest"
"Límite anual de energía con descuento": "Yearly limit of discounted energy"
"Límites de energía del bono social tomados de la prensa (La Rioja, 25 de septiembre de 2018), no del BOE.":
  "The bono social energy limits come from the press (La Rioja, 25 September 2018), not from the BOE."
"Parte del límite anual que toca al periodo": "The period's share of the yearly limit"
"Energía con derecho a descuento": "Energy entitled to the discount"
"La factura empieza antes del RD 897/2017: se le aplica entera el 25 % anterior, sin límite de energía.":
  "The bill starts before RD 897/2017: the earlier 25 % is applied to all of it, with no energy limit."
