"Suministros inventados, de un año entero, en los que se mide el efecto de un cambio": "Made-up supplies, for a whole year, on which the effect of a change is measured"
"Muestras": "Samples"
"Un comercio durante 2026": "A shop through 2026"
"Un taller en alta tensión durante 2026": "A high-voltage workshop through 2026"
