"Variación anual del IPC de la electricidad en septiembre de 2026":
  "Yearly change in the electricity CPI, September 2026"
"Se activa la rebaja de noviembre": "The November cut is triggered"
"Variación anual del IPC de la electricidad en octubre de 2026":
  "Yearly change in the electricity CPI, October 2026"
"Se activa la rebaja de diciembre": "The December cut is triggered"
