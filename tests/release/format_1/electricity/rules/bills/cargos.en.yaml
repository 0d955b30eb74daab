"Precio del término de energía": "Price of the energy term"
"Precio del término de potencia": "Price of the power term"
"Precios de los cargos": "Prices of the charges"
"Precios de los cargos de recarga de vehículos eléctricos": "Prices of the vehicle-charging charges"
