# The same trial with no outcome column, so the question is survival.
# Nothing is needed from the later visits, so every recorded death counts.
name: aids-death
data: aids.csv
columns:
  id: patient
  time: obstime
  death_time: Time
  died: death
  baseline: [gender, prevOI, AZT, CD4]
  exposure: drug
waves:
  at: [0, 3, 6, 9, 12]
  window: 0
codes:
  exposed: [ddI]
  unexposed: [ddC]
