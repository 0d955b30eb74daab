"El IPC que decide la rebaja no se ha publicado": "The CPI that decides the cut is not yet published"
"Aún no se conoce el IPC del que depende el tipo de este mes; se supone que la cláusula no cambia nada.":
  "The CPI on which this month's rate depends is not yet known; the clause is assumed to change nothing."
