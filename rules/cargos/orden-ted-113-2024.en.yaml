"Cargos de 2024 tomados de copias públicas concordantes (PowerAvenger/epowerapp y otras), no del BOE.":
  "The 2024 charges come from public copies that agree (PowerAvenger/epowerapp and others), not from the BOE."
"Se supone que los cargos de recarga de 2024 repiten los de 2023, como los demás; no se han visto publicados.":
  "The 2024 vehicle-charging charges are assumed to repeat those of 2023, as the others do; they were not seen in print."
