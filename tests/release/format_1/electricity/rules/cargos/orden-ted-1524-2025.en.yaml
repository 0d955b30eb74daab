"Cargos de 2026 tomados de copias públicas (andreusama/estalvia, PowerAvenger/epowerapp), no del BOE.":
  "The 2026 charges come from public copies (andreusama/estalvia, PowerAvenger/epowerapp), not from the BOE."
"Faltan los cargos de recarga de vehículos eléctricos de 2026.":
  "The 2026 charges for vehicle charging are missing."
"Financiación del bono social de 2026 tomada de copias públicas (PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2026 bono social financing comes from public copies (PowerAvenger/epowerapp and others), not from the BOE."
