"Los precios de exceso desde abril de 2025 proceden de github.com/PowerAvenger/epowerapp y otra copia pública, no del BOE.":
  "The excess prices from April 2025 come from github.com/PowerAvenger/epowerapp and another public copy, not from the BOE."
