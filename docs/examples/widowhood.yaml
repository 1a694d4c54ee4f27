# A long file: a row for each person and wave. The same settings read it as CSV, xlsx, Stata, SPSS or SAS.
name: widowhood
data: widowhood.csv
columns:
  id: id
  wave: wave
  alive: alive
  baseline: [age, sex, education]
  confounders: [spouse_ill]
  exposure: widowed
  outcome: memory
