# Made-up dates. The contract ends on 2016-06-15, and the switch is due by 2016-03-22.
calculate: plazos_pvpc
date: 2016-03-01
inputs:
  pvpc_inicio_contrato: 2015-06-16
  pvpc_solicitud_cambio: 2016-03-01
