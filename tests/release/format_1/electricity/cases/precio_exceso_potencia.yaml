# A made-up group that demands 100 kW all the time. P1 exists only in February, where paying it as excess is cheaper;
# the factor that ends this is 14.935084 x 150/365 / (0.171373 x 28), plus 20 %.
calculate: precio_exceso_potencia
date: 2026-12-20
inputs:
  peaje: 3.0TD
  zona: peninsula
  lectura_inicial: 2026-01-31
  lectura_final: 2026-06-30
  tipo_medida: 4
  curva_consumo: {start: 2026-02-01T00:00+01:00, minutes: 60, unit: kWh, values: [100], repeat: 3599}
expect:
  potencia_optimizada[P1]: 0 kW
  potencia_optimizada[P2]: 100 kW
  factor_de_exceso: 1.534924
tolerance: 0.000001
