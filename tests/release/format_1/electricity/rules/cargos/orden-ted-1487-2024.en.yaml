"Cargos de 2025 tomados de copias públicas (andreusama/estalvia, PowerAvenger/epowerapp), no del BOE.":
  "The 2025 charges come from public copies (andreusama/estalvia, PowerAvenger/epowerapp), not from the BOE."
"Los cargos de recarga de 2025 proceden de una sola copia pública en GitHub, de repositorio no identificado, no del BOE.":
  "The 2025 vehicle-charging charges come from a single public copy on GitHub, in an unidentified repository, not from the BOE."
"Financiación del bono social de 2025 tomada de copias públicas (PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2025 bono social financing comes from public copies (PowerAvenger/epowerapp and others), not from the BOE."
