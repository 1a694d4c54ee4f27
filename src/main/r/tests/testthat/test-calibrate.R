test_that("a calibration is printed and returned, and goes into the report of the same analysis alone", {
  folder <- withr::local_tempdir()
  linear <- function(verb, ...) unwarned(on_widowhood(verb, model.family = "linear", ...))
  expect_output(tested <- linear(calibrate_tauflow, replicates = 2, out = folder), "Too few replicates to tell")
  expect_identical(tested$tests$name, c("no effect", "known effect"))
  expect_equal(tested$sampling[names(quick)], quick)

  linear(tauflow, calibration = folder, out = folder)
  expect_match(readLines(file.path(folder, "report.html")), "section-calibration", all = FALSE)
  expect_error(on_widowhood(tauflow, calibration = folder), "other settings", class = "tauflow_settings_error")
})
