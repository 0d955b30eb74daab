"La rebaja del 80 % de los peajes de los consumidores electrointensivos no está codificada.":
  "The 80 % cut in tolls for electro-intensive consumers is not encoded."
"Variación anual del IPC de la electricidad en abril de 2026": "Yearly change in the electricity CPI, April 2026"
"La rebaja sigue en vigor": "The cut still applies"
