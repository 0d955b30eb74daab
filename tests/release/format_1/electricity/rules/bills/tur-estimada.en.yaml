"Factura con consumo estimado": "Bill with estimated consumption"
