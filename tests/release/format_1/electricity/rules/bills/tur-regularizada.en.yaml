"Factura con lectura real, que regulariza las estimadas": "Bill with a real reading, which settles the estimated ones"
