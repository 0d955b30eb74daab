# 10:00 to 11:00 on 2021-06-01, from Red Eléctrica's PVPC_DETALLE_DD workbook, which rounds one component to 0.001.
calculate: coste_produccion_pvpc
date: 2021-06-01
inputs:
  PMDh: 90.5 EUR/MWh
  pvpc_componente_intradiario: 0.02 EUR/MWh
  PMASh: 1.93 EUR/MWh
  CDSVh: 0.17 EUR/MWh
  CCOMh: 0.02657 EUR/MWh
  CCOSh: 0.14429 EUR/MWh
  CAPh: 1.78 EUR/MWh
  INTh: 0 EUR/MWh
  EDSRh: 0 EUR/MWh
  RFE: 0.235 EUR/MWh
  RMRv: 0 EUR/MWh
  PERDh: 13.1 %
expect:
  Pm: 90.52 EUR/MWh
  SA: 2.1 EUR/MWh
  OC: 4.19486 EUR/MWh
  CP: 96.81486 EUR/MWh
  TCU: 109.49761 EUR/MWh
tolerance: 0.0005
