# One row a person: quitting smoking, and weight eleven years later.
# One exposure column makes a single assignment, so its two values are the regimes.
name: nhefs
data: nhefs.csv
columns:
  id: seqn
  baseline: [sex, race, age, education, smokeintensity, smokeyrs, exercise, active]
  categorical: [education, exercise, active]
  exposure: qsmk
  outcome: [wt71, wt82]   # wave by wave; "outcome: wt82_71" with wt71 in baseline asks the same
