"Financiación del bono social desde el 2026-06-26 tomada de copias públicas (Endika/eslojusto y otra); una factura real cambió el día 30.":
  "Bono social financing from 2026-06-26 comes from public copies (Endika/eslojusto and another); one real bill switched on the 30th."
