written <- function(..., frame = data.frame()) {
  local_copy <- tauflow
  body(local_copy) <- quote(call_settings(environment(), list(...), substitute(data), !missing(preset)))
  jsonlite::parse_json(settings_json(with_factors(local_copy(frame, ...), frame)))
}

test_that("every setting of the analysis file can be given, in its block or by its full name", {
  schema <- jsonlite::read_json(checkout_file("docs", "analysis.schema.json"))$properties
  expect_setequal(column_roles, names(schema$columns$properties))
  for (block in setdiff(names(schema), "data")) {
    expect_identical(do.call(written, stats::setNames(list(list(key = "x")), block))[[block]]$key, "x")
    expect_identical(do.call(written, stats::setNames(list("x"), paste0(block, ".key")))[[block]]$key, "x")
  }
  for (role in column_roles) {
    expect_identical(do.call(written, stats::setNames(list("x"), role))$columns[[role]], "x")
  }
})

test_that("vectors, lists, dates and blanks become what the analysis file would hold", {
  settings <- written(
    outcome = c(before = "wt71", NA, after = "wt82"),
    regimes = list(late = c(0, 1), rule = list(when = list(sbp = c(min = 139.5)), then = TRUE, `else` = "natural")),
    waves = list(at = as.Date(c("2020-01-31", "2021-01-31"))),
    sampling = c(seed = 2^53, pseudo_people = 1e5),
    sensitivity = list(dropout_shift = list(-1)),
    policies = list(skipped_item = NULL)
  )
  expect_identical(settings$columns$outcome, list("wt71", NULL, "wt82"))
  expect_identical(settings$regimes$late, list("0", "1"))
  rule <- list(when = list(sbp = list(min = "139.5")), then = "TRUE", `else` = "natural")
  expect_identical(settings$regimes$rule, rule)
  expect_identical(settings$waves$at, list("2020-01-31", "2021-01-31"))
  expect_identical(settings$sampling, list(seed = "9007199254740992", pseudo_people = "100000"))
  expect_identical(settings$sensitivity$dropout_shift, list("-1"))
  expect_null(settings$policies)
})

test_that("a decimal comma in the session changes no setting and no cell", {
  withr::local_options(OutDec = ",")
  expect_identical(written(waves = list(window = 0.5))$waves$window, "0.5")
  expect_identical(column_cells(0.5, "x"), "0.5")
})

test_that("the preset is the recommended one unless another is given", {
  expect_identical(written(model = list(trees = 9))$model, list(trees = "9", preset = "recommended"))
  expect_identical(written(preset = "paper")$model$preset, "paper")
  expect_identical(written(model = list(preset = "paper"))$model$preset, "paper")
  expect_null(written(preset = NULL)$model)
})

test_that("a setting that is unnamed, repeated or not a name is refused", {
  refused <- function(message, ...) expect_error(written(...), message, class = "tauflow_settings_error")
  refused("model.preset is given twice", preset = "paper", model = list(preset = "recommended"))
  refused("columns.id is given twice", id = "a", columns = list(id = "b"))
  refused("sensitivity.dropout_shift is given twice", sensitivity = "paper", sensitivity.dropout_shift = 1)
  refused("Every entry of `regimes` needs a name", regimes = list(always = 1, 0))
  refused("names of columns", id = 1:5)
  refused("not of a formula", filters = list(age = ~age))
  expect_error(tauflow(matrix(1)), "must be a data frame", class = "tauflow_settings_error")
})

test_that("factors of numbers are categories, but for a yes-or-no exposure and what is declared continuous", {
  frame <- data.frame(site = factor(1:3), dose = factor(1:3), a = factor(c(0, 1, 1)), ill1 = factor(1:3), sex = "f")
  settings <- written(
    baseline = c("site", "dose", "sex"), confounders = "ill{wave}", exposure = "a", continuous = "dose", frame = frame
  )
  expect_identical(settings$columns$categorical, list("site", "ill{wave}"))
  expect_identical(written(exposure = "dose", frame = frame)$columns$categorical, "dose")
})

test_that("a factor orders the waves only if someone chose its order", {
  use <- function(visit, ...) unlist(written(wave = "visit", ..., frame = data.frame(visit))$waves$use)
  names <- c("entry", "6 months", "12 months")
  expect_identical(use(factor(names, c(names, "never"))), names)
  expect_null(use(factor(names)))
  expect_identical(use(factor(names, names), waves = list(use = names[1:2])), names[1:2])
})
