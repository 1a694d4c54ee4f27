# A file of clinic visits, binned to yearly waves. The tutorial explains each line.
name: pbcseq
data: pbcseq.csv
columns:
  id: id
  time: day
  death_time: futime
  died: status
  baseline: [age, sex, trt]
  confounders: [bili]
  exposure: ascites
  outcome: albumin
waves:
  at: [0, 365, 730, 1095]
  window: 182
codes:
  died: [2]
policies:
  exposure_reverts: ever
  unknown_vital_status: alive
