# Made-up dates.
calculate: plazos_pvpc
date: 2016-03-01
inputs:
  pvpc_inicio_contrato: 2015-06-16
  pvpc_solicitud_cambio: 2016-03-01
expect:
  fin_del_contrato: 2016-06-15
  limite_del_cambio: 2016-03-22
