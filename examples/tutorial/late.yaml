calculate: water_bill
inputs:
  customer: home
  previous_reading: 2027-01-31
  present_reading: 2027-07-30
  water: 12 m3
