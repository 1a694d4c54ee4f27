# A person-period file with a first event, Y, and no deaths.
name: basicdata_nocomp
data: basicdata_nocomp.csv
file:
  rows: interval
columns:
  id: id
  wave: t0
  baseline: [L3]
  confounders: [L1, L2]
  exposure: A
  outcome: Y
model:
  outcome_type: event
regimes:
  always: 1
  natural: natural
  never: 0
