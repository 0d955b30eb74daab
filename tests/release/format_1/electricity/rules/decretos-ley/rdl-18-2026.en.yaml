"Variación anual del IPC de la electricidad en junio de 2026": "Yearly change in the electricity CPI, June 2026"
"Se activa la rebaja de agosto": "The August cut is triggered"
"Variación anual del IPC de la electricidad en julio de 2026": "Yearly change in the electricity CPI, July 2026"
"Se activa la rebaja de septiembre": "The September cut is triggered"
