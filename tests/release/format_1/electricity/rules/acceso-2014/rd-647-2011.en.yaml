"Horas del peaje 2.0DHS, todo el año y en todas las zonas": "Hours of the 2.0DHS tariff, all year and in all zones"
