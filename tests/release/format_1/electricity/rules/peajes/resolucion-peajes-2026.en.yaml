"Los peajes de 2026 proceden de copias públicas que coinciden (github.com/PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2026 tolls come from public copies that agree (github.com/PowerAvenger/epowerapp and others), not from the BOE."
"Las fuentes no recogen los precios de 2026 del autoconsumo a través de la red":
  "The sources lack the 2026 prices of self-consumption through the grid"
"Los peajes TDVE de 2026 proceden de una sola copia pública en GitHub, no del BOE.":
  "The 2026 TDVE tolls come from a single public copy on GitHub, not from the BOE."
"La Circular 3/2020 prevé los peajes TDVE hasta 2025; las fuentes dan los de potencia de 2026, pero no la prórroga ni los de energía.":
  "Circular 3/2020 provides TDVE tolls up to 2025; the sources give the 2026 power prices, but neither the extension nor the energy prices."
"Los precios de exceso de 2026 proceden de github.com/PowerAvenger/epowerapp y, hasta 6.1TD, de github.com/andreusama/estalvia.":
  "The 2026 excess prices come from github.com/PowerAvenger/epowerapp and, up to 6.1TD, from github.com/andreusama/estalvia."
"Los precios de reactiva de 2026 proceden de github.com/andreusama/estalvia, no del BOE.":
  "The 2026 reactive prices come from github.com/andreusama/estalvia, not from the BOE."
"La energía de 6.2TD a 6.4TD en 2026 se ha deducido: el total con cargos de github.com/PowerAvenger/epowerapp, menos los cargos.":
  "The 2026 energy prices of 6.2TD to 6.4TD are derived: the total with charges in github.com/PowerAvenger/epowerapp, less the charges."
