# A person-period file with a first event, Y, and a competing death, D.
# For the risk if nobody died, add --set estimand.competing=removed.
name: basicdata
data: basicdata.csv
file:
  rows: interval
columns:
  id: id
  wave: t0
  dead: D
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
