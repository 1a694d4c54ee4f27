test_that("an analysis's warnings are R's, and its result is its folder's", {
  fit <- shared_fit()
  expect_match(made$warnings, "poor convergence", all = FALSE)
  expect_identical(made$warnings, summary(fit)$warnings)
  expect_identical(read_tauflow(made$out), fit)
  expect_identical(glance(fit)$preset, "recommended")
})

test_that("tidy starts with tau, and each row agrees with the draws of its name", {
  fit <- shared_fit()
  rows <- tidy(fit)
  expect_identical(rows$term[1L], "tau")
  expect_identical(rows$estimate[1L], fit$summary$tau$mean)
  expect_setequal(rows$component, c("overall", "wave", "subgroup", "sensitivity"))
  drawn <- rows[rows$term %in% names(fit$draws), ]
  expect_true(all(c("effect_3", "tau_sex_male") %in% drawn$term))
  expect_equal(drawn$estimate, unname(colMeans(fit$draws[drawn$term], na.rm = TRUE)))
  expect_equal(drawn$conf.high, unname(vapply(fit$draws[drawn$term], stats::quantile, 0, 0.975, na.rm = TRUE)))
  expect_error(tidy(fit, conf.level = 0.9), "95%", class = "tauflow_settings_error")
})

test_that("the table of estimates starts with tau, and its names are as the user wrote them", {
  fit <- shared_fit()
  rows <- fit$estimates
  expect_identical(unlist(rows[1L, c("mean", "lower")]), unlist(fit$summary$tau[c("mean", "lower")]))
  expect_identical(rows$wave[rows$regime == "exposed" & rows$measure == "alive"], 1:3)
  expect_setequal(rows$group, c(NA, "sex=female", "sex=male"))

  folder <- withr::local_tempdir()
  file.copy(file.path(made$out, c("summary.json", "draws.csv")), folder)
  expect_null(read_tauflow(folder)$estimates)
  header <- readLines(file.path(made$out, "estimates.csv"), 1L)
  writeLines(c(header, "'=y,NA,a;''b,mean,1,,,1,,1,0,2"), file.path(folder, "estimates.csv"))
  expect_identical(unname(unlist(read_tauflow(folder)$estimates[1:3])), c("=y", "NA", "a;'b"))
})

test_that("posterior finds the chains, and the R-hat that glance gives", {
  skip_if_not_installed("posterior")
  fit <- shared_fit()
  draws <- posterior::as_draws_array(fit)
  expect_identical(dim(draws)[1:2], c(12L, 2L))
  expect_equal(posterior::rhat(posterior::extract_variable_matrix(draws, "tau")), glance(fit)$rhat)
  expect_identical(stats::nobs(fit), 400L)
})

test_that("it prints, plots and opens its report, also after being saved", {
  file <- withr::local_tempfile()
  saveRDS(shared_fit(), file)
  fit <- readRDS(file)
  expect_output(print(fit), "Among people who would be alive.*400 people, 4 waves")
  expect_output(print(summary(fit)), "By wave.*Subgroups.*Sensitivity analysis.*Warning: poor convergence")

  withr::local_pdf(NULL)
  expect_identical(plot(fit, main = "Memory")$term, c("effect_1", "effect_2", "effect_3", "tau"))
  expect_identical(plot(fit, "posterior")$tau, fit$draws$tau)
  expect_identical(plot(fit, "trace")$chain, rep(1:2, each = 12L))
  expect_identical(plot(fit, "subgroups")$term, c("tau", "tau_sex_female", "tau_sex_male"))
  expect_true("dropout_shift" %in% plot(fit, "sensitivity")$parameter)
  expect_error(plot(fit, "regimes"), "no regimes", class = "tauflow_settings_error")

  opened <- NULL
  withr::local_options(browser = function(address) opened <<- address)
  open_report(fit, browse = TRUE)
  expect_identical(readLines(opened, warn = FALSE), readLines(file.path(made$out, "report.html"), warn = FALSE))
})

test_that("refusals are errors of their kind, and leave no file", {
  data <- widowhood()
  before <- list.files(tempdir(), recursive = TRUE, include.dirs = TRUE, all.files = TRUE)
  # More than a pipe holds, which the program never reads.
  large <- data[rep(seq_len(nrow(data)), 30L), ]
  expect_error(on_widowhood(tauflow, large, model = list(tres = 1)), "model.trees", class = "tauflow_settings_error")
  expect_error(on_widowhood(checked, outcome = "memry"), "nearest is \"memory\"", class = "tauflow_data_error")
  data$memory[5L] <- Inf
  expect_error(on_widowhood(tauflow, data), "row 5.*memory", class = "tauflow_data_error")
  expect_identical(list.files(tempdir(), recursive = TRUE, include.dirs = TRUE, all.files = TRUE), before)
})

test_that("a folder that is incomplete or cut short is refused", {
  shared_fit()
  folder <- withr::local_tempdir()
  expect_error(read_tauflow(folder), "summary.json", class = "tauflow_results_error")
  file.copy(file.path(made$out, "summary.json"), folder)
  writeLines(utils::head(readLines(file.path(made$out, "draws.csv")), -1L), file.path(folder, "draws.csv"))
  expect_error(read_tauflow(folder), "cut short", class = "tauflow_results_error")
})

test_that("progress is one line at a console, which is cleared at the end", {
  progress <- new_progress(quiet = FALSE, redraw = TRUE)
  expect_message(progress$show(0.5, "draw 5 of 10"), "\r[==========          ] draw 5 of 10", fixed = TRUE)
  expect_message(progress$clear(), "^\r +\r$")
  expect_silent(new_progress(quiet = TRUE, redraw = TRUE)$show(0.5, "draw 5 of 10"))
})
