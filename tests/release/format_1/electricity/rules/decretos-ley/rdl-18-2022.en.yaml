"Límites de energía del bono social tomados de Facua y de Endika/eslojusto, no del BOE.":
  "The bono social energy limits come from Facua and Endika/eslojusto, not from the BOE."
