calculate: water_bill
date: 2026-12-20
inputs:
  customer: home
  previous_reading: 2027-06-30
  present_reading: 2027-07-30
  water: 12 m3
expect:
  total: 28.00 GBP
