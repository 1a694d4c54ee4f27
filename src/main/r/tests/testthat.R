library(testthat)
library(tauflow)

test_check("tauflow")
