"Coeficiente de la base": "Coefficient on the base"
"Tipo del impuesto eléctrico": "Electricity tax rate"
"Uso industrial a efectos del impuesto eléctrico": "Industrial use, for the electricity tax"
"Cuota mínima": "Minimum tax"
"Impuesto sobre la electricidad": "Electricity tax"
"Las exenciones y reducciones por el uso de la energía no están codificadas.":
  "Exemptions and reductions by use of the energy are not encoded."
