"Facturación eléctrica en España": "Electricity billing in Spain"
