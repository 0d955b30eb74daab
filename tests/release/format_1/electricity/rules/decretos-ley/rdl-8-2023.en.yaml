"En 2024 se cobran 2,299047 € al año por el bono social; si el factor de ajuste de 5,394483 los multiplica, serían 12,40 €.":
  "For 2024 the bono social financing is billed at 2.299047 € a year; if the adjustment factor of 5.394483 multiplies it, it would be 12.40 €."
