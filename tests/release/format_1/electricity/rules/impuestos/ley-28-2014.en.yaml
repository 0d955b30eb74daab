"Las exenciones y reducciones por el uso de la energía no están codificadas.":
  "Exemptions and reductions by use of the energy are not encoded."
