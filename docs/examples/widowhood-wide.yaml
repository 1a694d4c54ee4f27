# A wide file laid out like the RAND HRS file: a row for each person, and status codes.
name: widowhood-wide
data: widowhood-wide.dta
columns:
  id: hhidpn
  status: r{wave}iwstat
  baseline: [raage, ragender, raeduc]
  confounders: ["s{wave}ill"]
  exposure: r{wave}mstat
  outcome: r{wave}memory
codes:
  seen: [1]
  alive_unseen: [4]
  dead: [5, 6]
  unknown: [7, 9]
  not_enrolled: [0]
  exposed: [7]
