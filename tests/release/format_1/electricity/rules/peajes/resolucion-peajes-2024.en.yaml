"Los peajes de 2024 proceden de copias públicas que coinciden (github.com/PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2024 tolls come from public copies that agree (github.com/PowerAvenger/epowerapp and others), not from the BOE."
"Las fuentes no recogen los precios de 2024 del autoconsumo a través de la red":
  "The sources lack the 2024 prices of self-consumption through the grid"
"Los peajes TDVE de 2024 proceden de una sola copia pública en GitHub, no del BOE.":
  "The 2024 TDVE tolls come from a single public copy on GitHub, not from the BOE."
"Los precios de exceso de 2024 proceden de una sola copia pública de las tablas del BOE, en GitHub.":
  "The 2024 excess prices come from a single public copy of the BOE's tables, on GitHub."
"Los precios de reactiva de 2024 proceden de una sola copia pública de las tablas del BOE, en GitHub.":
  "The 2024 reactive prices come from a single public copy of the BOE's tables, on GitHub."
