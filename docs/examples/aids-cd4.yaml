# A trial of two drugs, with visits at fixed months: CD4 among those who would live on either.
name: aids-cd4
data: aids.csv
columns:
  id: patient
  time: obstime
  death_time: Time
  died: death
  baseline: [gender, prevOI, AZT]
  exposure: drug
  outcome: CD4
waves:
  at: [0, 2, 6, 12]
  window: 0
model:
  survival_after_dropout: observed   # those who stop coming die far sooner, and their deaths are recorded
codes:
  exposed: [ddI]
  unexposed: [ddC]
