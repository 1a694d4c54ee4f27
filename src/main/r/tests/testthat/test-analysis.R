test_that("an analysis's warnings are R's, and its result is its folder's", {
  fit <- shared_fit()
  expect_match(made$warnings, "poor convergence", all = FALSE)
  expect_identical(made$warnings, summary(fit)$warnings)
  expect_identical(unclass(read_tauflow(made$out)), unclass(fit)[names(fit) != "call"])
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
  expect_identical(as.data.frame(fit), rows)
})

test_that("coef, confint and vcov are those of the draws, at any level", {
  fit <- shared_fit()
  terms <- c("tau", "effect_1", "effect_2", "effect_3", "tau_sex_female", "tau_sex_male")
  expect_equal(coef(fit), colMeans(fit$draws[terms]))
  expect_equal(vcov(fit), stats::cov(fit$draws[terms]))
  expect_equal(confint(fit, 2, level = 0.5)["effect_1", "25 %"], unname(stats::quantile(fit$draws$effect_1, 0.25)))
  expect_identical(confint(fit)["tau", "97.5 %"], fit$summary$tau$upper)
  narrow <- tidy(fit, conf.level = 0.9)
  expect_equal(narrow$conf.high[1L], unname(stats::quantile(fit$draws$tau, 0.95)))
  expect_true(all(is.na(narrow$conf.low[narrow$component == "sensitivity"])))
  expect_error(tidy(fit, conf.level = 90), "between 0 and 1", class = "tauflow_settings_error")
  expect_error(confint(fit, "tao"), "no term tao", class = "tauflow_settings_error")
})

test_that("update repeats the call, which holds no rows and no folder", {
  fit <- shared_fit()
  expect_false(any(c("data", "out") %in% names(fit$call)))
  expect_error(update(fit, subgroups = NULL), "Give `data`", class = "tauflow_settings_error")
  cohort <- widowhood()
  again <- unwarned(update(fit, data = cohort, sensitivity_analysis = NULL))
  expect_identical(again$call$data, quote(cohort))
  expect_null(again$summary$sensitivity_analysis)
  expect_equal(again$draws$tau, fit$draws$tau)
})

test_that("the methods and the baseline table are values", {
  fit <- shared_fit()
  expect_match(methods_text(fit)[1L], "^We used Bayesian G-computation.*outcome's")
  table <- baseline_table(fit)
  first <- widowhood()[widowhood()$wave == 0L, ]
  expect_equal(table$mean[table$variable == "age" & table$group == "All"], mean(first$age), tolerance = 0.01)
  expect_equal(table$count[table$level == "male" & table$group == "All"], sum(first$sex == "male"))
})

test_that("a plot or an outcome that the package has never heard of is shown", {
  shared_fit()
  folder <- withr::local_tempdir()
  file.copy(file.path(made$out, c("summary.json", "draws.csv", "estimates.csv")), folder)
  cat("mood,exposed,unexposed,mean,2,,,3,1,3,1,5\n", file = file.path(folder, "estimates.csv"), append = TRUE)
  plots <- gsub("\"cohort\"", "\"novel\"", readLines(file.path(made$out, "plots.json"), encoding = "UTF-8"))
  writeLines(plots, file.path(folder, "plots.json"), useBytes = TRUE)
  fit <- read_tauflow(folder)
  expect_identical(nrow(tidy(fit)), nrow(tidy(shared_fit())) + 1L)
  added <- utils::tail(tidy(fit), 1L)
  expect_identical(added$term, "mood_mean_exposed_vs_unexposed_2")
  expect_identical(c(added$estimate, added$conf.high), c(3, 5))
  withr::local_pdf(NULL)
  expect_identical(plot(fit, "novel")$y[1L], 400)
  for (name in names(fit$plots)) {
    expect_silent(plot(fit, name))
  }
})

test_that("a folder with no descriptions, as release 0.3 wrote it, gives the same rows and plots them", {
  fit <- shared_fit()
  folder <- withr::local_tempdir()
  file.copy(file.path(made$out, c("summary.json", "draws.csv")), folder)
  earlier <- read_tauflow(folder)
  expect_identical(tidy(earlier), tidy(fit))
  withr::local_pdf(NULL)
  for (type in c("effect", "posterior", "trace", "subgroups", "sensitivity")) {
    expect_identical(plot(earlier, type), plot(fit, type))
  }
  expect_error(plot(earlier, "regimes"), "no regimes", class = "tauflow_settings_error")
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
  expect_setequal(plot(fit, "regimes")$series, c("exposed", "unexposed"))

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
