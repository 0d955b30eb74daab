"IVA": "VAT"
"Tipo de IVA": "VAT rate"
"Mayor potencia contratada": "Highest contracted power"
"Perceptor del bono social como vulnerable severo": "Severely vulnerable holder of the bono social"
