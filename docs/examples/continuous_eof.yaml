# A person-period file whose outcome is measured once, at the end of follow-up.
name: continuous_eof
data: continuous_eof.csv
file:
  rows: interval
columns:
  id: id
  wave: t0
  baseline: [L3]
  categorical: [L1]
  confounders: [L1, L2]
  exposure: A
  outcome: Y
regimes:
  always: 1
  natural: natural
  never: 0
