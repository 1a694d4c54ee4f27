cohort_file <- function(name) checkout_file("..", "shared", "cohorts", name)

for (example in c("nhefs", "aids-cd4", "pbcseq")) {
  test_that(paste(example, "gives the command line's numbers, to the last bit"), {
    needs_program()
    skip_if_not_installed("yaml")
    file <- checkout_file("docs", "examples", paste0(example, ".yaml"))
    settings <- yaml::read_yaml(file)
    data <- cohort_file(settings$data)
    preset <- if (example == "pbcseq") "paper" else "recommended"
    folder <- withr::local_tempdir()
    command_line(
      "run", file, "--data", data, "--out", folder, "--set", paste0("model.preset=", preset),
      "--set", paste0("sampling=", jsonlite::toJSON(quick, auto_unbox = TRUE))
    )
    expected <- read_tauflow(folder)

    settings$model$preset <- NULL
    arguments <- c(settings$columns, settings[!names(settings) %in% c("data", "columns", "sampling")])
    cohort <- utils::read.csv(data, stringsAsFactors = TRUE)
    fit <- unwarned(do.call(tauflow, c(list(cohort, sampling = quick, preset = preset, quiet = TRUE), arguments)))

    expect_identical(fit$draws, expected$draws)
    expect_identical(summary(fit), summary(expected))
    expect_identical(fit$summary$provenance$data_hash, expected$summary$provenance$data_hash)

    rows <- tidy(fit)
    drawn <- rows[rows$term %in% names(fit$draws), ]
    expect_true(all(rows$term[rows$component %in% c("regime", "contrast")] %in% drawn$term))
    centre <- function(term, ratio) (if (ratio) stats::median else mean)(fit$draws[[term]], na.rm = TRUE)
    expect_equal(drawn$estimate, unname(mapply(centre, drawn$term, endsWith(drawn$measure, "_ratio"))))
    withr::local_pdf(NULL)
    expect_equal(utils::tail(plot(fit)$estimate, 1L), rows$estimate[1L])
    expect_identical(rows[rows$component != "other", ], tidy(replace(fit, "estimates", list(NULL))))
    if (example == "aids-cd4") {
      expect_setequal(plot(fit, "regimes", measure = "alive")$group, c("ddI", "ddC"))
    }
  })
}

test_that("the manual's analyses are ready to run", {
  needs_program()
  skip_if_not_installed("survival")
  pages <- c(checkout_file("README.md"), checkout_file("docs", "r.md"))
  manual <- paste(unlist(lapply(pages, readLines, encoding = "UTF-8")), collapse = "\n")
  blocks <- regmatches(manual, gregexpr("(?s)(?<=```r\n).*?(?=```)", manual, perl = TRUE))[[1L]]
  calls <- Filter(function(call) startsWith(deparse(call)[1L], "fit <- tauflow("), parse(text = blocks))
  expect_gte(length(calls), 5L)
  stand_ins <- list(tauflow = checked, read.csv = function(name) utils::read.csv(cohort_file(name)))
  for (call in calls) {
    expect_match(eval(call, stand_ins), "is ready to run", all = FALSE)
  }
})
