"Los peajes de 2021 proceden de copias públicas que coinciden (github.com/PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2021 tolls come from public copies that agree (github.com/PowerAvenger/epowerapp and others), not from the BOE."
"Las fuentes no recogen los precios de 2021 del autoconsumo a través de la red":
  "The sources lack the 2021 prices of self-consumption through the grid"
"Las fuentes no recogen los peajes TDVE de 2021.": "The sources lack the 2021 TDVE tolls."
"Precios de exceso de 2021 tomados de un ejemplo de la CNMC; hay facturas de 6.1TD de ese año con 1,4064 €/kW.":
  "The 2021 excess prices come from a CNMC example; some 6.1TD bills of that year show 1.4064 €/kW."
"Los coeficientes Kp de 2021 proceden de una sola copia pública en GitHub, con cuatro decimales.":
  "The 2021 Kp coefficients come from a single public copy on GitHub, with four decimals."
"El prorrateo de 2021, con meses de 30 días, procede de las respuestas de la CNMC (CNS/DE/1467/20).":
  "The 2021 proration, over months of 30 days, comes from the CNMC's answers (CNS/DE/1467/20)."
"Los precios de reactiva de 2021 proceden de una copia pública en GitHub y de las respuestas de la CNMC.":
  "The 2021 reactive prices come from a public copy on GitHub and from the CNMC's answers."
