"El límite de 10 kW inclusive para el IVA reducido se toma de Endika/eslojusto, no del BOE.":
  "The inclusive 10 kW limit for reduced VAT comes from Endika/eslojusto, not from the BOE."
