"Cargos de 2024 tomados de copias públicas concordantes (PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2024 charges come from public copies that agree (PowerAvenger/epowerapp and others), not from the BOE."
"Los cargos de recarga de 2024 proceden de una sola copia pública en GitHub, de repositorio no identificado, no del BOE.":
  "The 2024 vehicle-charging charges come from a single public copy on GitHub, in an unidentified repository, not from the BOE."
