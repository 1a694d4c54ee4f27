# A row for each 100 days, with that interval's treatment and then its death: survival over 38 intervals.
name: haartdat
data: haartdat.csv
file:
  rows: interval
columns:
  id: patient
  wave: tstart
  dead: event
  baseline: [sex, age]
  confounders: [cd4.sqrt]
  exposure: haartind
regimes:
  always: 1
  never: 0
