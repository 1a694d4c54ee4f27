# Prints the CPU seconds that gfoRmula takes for basicdata: its estimate, and each bootstrap sample.
# Arguments: the file, and how many samples to measure.
arguments <- commandArgs(TRUE)
samples <- as.integer(arguments[2])
people <- data.table::fread(arguments[1])
waves <- max(people$t0) + 1
static <- function(level) list(c(gfoRmula::static, rep(level, waves)))

seconds <- function(nsamples) {
  sum(system.time(gfoRmula::gformula(
    obs_data = people, id = "id", time_name = "t0", time_points = waves, basecovs = "L3",
    covnames = c("L1", "L2", "A"), covtypes = c("binary", "bounded normal", "binary"),
    histories = c(gfoRmula::lagged), histvars = list(c("L1", "L2", "A")),
    covparams = list(covmodels = c(L1 ~ lag1_A + lag1_L1 + lag1_L2 + L3 + t0,
                                   L2 ~ lag1_A + L1 + lag1_L1 + lag1_L2 + L3 + t0,
                                   A ~ lag1_A + L1 + L2 + lag1_L1 + lag1_L2 + L3 + t0)),
    outcome_name = "Y", outcome_type = "survival", ymodel = Y ~ A + L1 + L2 + L3 + lag1_A + lag1_L1 + lag1_L2 + t0,
    compevent_name = "D", compevent_model = D ~ A + L1 + L2 + L3 + lag1_A + lag1_L1 + lag1_L2 + t0,
    intvars = list("A", "A"), interventions = list(static(0), static(1)),
    nsimul = 10000, nsamples = nsamples, seed = 1, threads = 1, show_progress = FALSE
  ))[1:2])
}

invisible(seconds(0))
once <- seconds(0)
cat(once, (seconds(samples) - once) / samples, "\n")
