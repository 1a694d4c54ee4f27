# Times several questions of one cohort in one R process. Its argument is the workload's cohort.
library(tauflow)
cohort <- read.csv(commandArgs(TRUE)[1L])

ask <- function(label, ...) {
  seconds <- system.time(fit <- suppressWarnings(tauflow(
    cohort,
    id = "id", wave = "wave", alive = "alive", baseline = c("age", "sex", "education"), confounders = "spouse_ill",
    exposure = "widowed", outcome = "memory", quiet = TRUE, ...
  )))[["elapsed"]]
  cat(sprintf("%s: %.2f s, %d models fitted\n", label, seconds, fit$summary$models$fitted))
}

ask("the first call")
ask("the same call again")
ask("another prior", sensitivity = "paper")
ask("regimes, which have other models", regimes = list(always = 1, never = 0))
ask("other regimes", regimes = list(usual = "natural", never = 0))
