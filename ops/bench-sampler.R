# Measures dbarts on the data that SamplerBenchmark wrote, with the same figures.
# Arguments: the folder, the rows, the data sets, the burn-in, the kept sweeps.
arguments <- commandArgs(TRUE)
counts <- as.integer(arguments[2:5])

measure <- function(kind, set) {
  read <- function(part) as.matrix(read.csv(sprintf("%s/%s-%s-%d.csv", arguments[1], kind, part, set), header = FALSE))
  train <- read("train")
  test <- read("test")
  centre <- if (kind == "probit") qnorm(mean(train[, 11])) else 0
  options <- dbarts::dbartsControl(n.trees = 50L, n.chains = 1L, n.threads = 1L, useQuantiles = TRUE,
                                   keepTrainingFits = FALSE, updateState = FALSE)
  set.seed(set)
  sampler <- dbarts::dbarts(train[, 1:10], train[, 11], offset = centre, node.prior = normal(2), control = options)
  seconds <- sum(system.time(sampler$run(counts[3] - 1L, 1L))[1:2])
  fits <- replicate(counts[4], {
    sampler$run(0L, 1L)
    centre + as.vector(sampler$predict(test[, 1:10]))
  })
  c(counts[3] / seconds, sqrt(mean((rowMeans(fits) - test[, 11])^2)),
    median(apply(fits, 1, posterior::ess_bulk)) * 1000 / counts[4])
}

for (kind in c("continuous", "probit")) {
  figures <- rowMeans(sapply(seq_len(counts[2]), function(set) measure(kind, set)))
  cat(sprintf("dbarts %s %s %d rows: %.1f sweeps/s, held-out RMSE %.4f, ESS per 1,000 sweeps %.1f\n",
              packageVersion("dbarts"), kind, counts[1], figures[1], figures[2], figures[3]))
}
