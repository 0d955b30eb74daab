"Los peajes de 2025 proceden de copias públicas que coinciden (github.com/PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2025 tolls come from public copies that agree (github.com/PowerAvenger/epowerapp and others), not from the BOE."
"Las fuentes no recogen los precios de 2025 del autoconsumo a través de la red":
  "The sources lack the 2025 prices of self-consumption through the grid"
"Los peajes TDVE de 2025 proceden de una sola copia pública en GitHub, no del BOE.":
  "The 2025 TDVE tolls come from a single public copy on GitHub, not from the BOE."
"Los precios de exceso de enero a marzo de 2025 proceden de github.com/PowerAvenger/epowerapp, no del BOE.":
  "The excess prices of January to March 2025 come from github.com/PowerAvenger/epowerapp, not from the BOE."
"El precio diario de exceso de 2025 se ha deducido: el de los tipos 1 a 3 por 12/365, como en 2022-2024.":
  "The daily excess price of 2025 is derived: that of meter types 1 to 3 times 12/365, as in 2022-2024."
"Los precios de reactiva de 2025 no constan en las fuentes: se suponen iguales a los de 2024 y 2026.":
  "The sources lack the 2025 reactive prices: they are assumed equal to those of 2024 and 2026."
