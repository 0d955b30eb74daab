"Rige el incremento de los descuentos": "The raised discounts apply"
