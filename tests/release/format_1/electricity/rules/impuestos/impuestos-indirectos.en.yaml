"Tipo de IGIC (Canarias) o de IPSI (Ceuta y Melilla), donde no rige el IVA":
  "IGIC (Canarias) or IPSI (Ceuta and Melilla) rate, where VAT does not apply"
"Tipo de IGIC o de IPSI del alquiler del contador": "IGIC or IPSI rate on the meter rent"
"IGIC o IPSI": "IGIC or IPSI"
"En la Península y Baleares rige el IVA: sobra tipo_impuesto_indirecto":
  "VAT applies in the peninsula and Baleares: tipo_impuesto_indirecto does not belong in the case"
