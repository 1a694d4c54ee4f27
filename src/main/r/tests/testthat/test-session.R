results <- function(fit) fit[c("estimates", "draws")]

test_that("later calls need no start and no refit, and give what a first call would", {
  ask <- function(...) unwarned(on_widowhood(tauflow, name = "asked", ...))
  stop_tauflow()
  first <- ask()
  running <- session$process$get_pid()
  expect_gt(first$summary$models$fitted, 0L)

  expect_identical(results(ask()), results(first))
  expect_error(ask(exposure = "absent"), class = "tauflow_error")
  withr::with_dir(withr::local_tempdir(), {
    doubtful <- ask(sensitivity = "paper", out = "here")
    expect_true(file.exists(file.path("here", "report.html")))
  })
  expect_identical(doubtful$summary$models$fitted, 0L)
  expect_identical(doubtful$summary$version, 1L)
  expect_false(identical(results(doubtful), results(first)))
  fewer <- ask(data = subset(widowhood(), id > 1))
  expect_identical(fewer$summary$cohort$people, first$summary$cohort$people - 1L)
  expect_identical(session$process$get_pid(), running)

  folder <- session$folder
  stop_tauflow()
  expect_false(dir.exists(folder))
  expect_identical(results(ask(sensitivity = "paper")), results(doubtful))
})

test_that("a forked R leaves its parent's program alone", {
  skip_on_os("windows")
  on_widowhood(checked)
  running <- session$process
  child <- parallel::mcparallel(on_widowhood(checked))
  expect_identical(c(parallel::mccollect(child)[[1L]]), c(on_widowhood(checked)))
  expect_identical(session$process$get_pid(), running$get_pid())
})

test_that("the program ends with R, and leaves no rows", {
  skip_if_not_installed("callr")
  temporary <- withr::local_tempdir()
  other <- callr::r_bg(
    function(arguments) class(suppressWarnings(do.call(tauflow::tauflow, arguments))),
    list(c(list(widowhood()), roles, list(sampling = quick, quiet = TRUE))),
    env = c(callr::rcmd_safe_env(), TMPDIR = temporary), cleanup_tree = TRUE
  )
  eventually(function() !other$is_alive())
  expect_identical(other$get_result(), "tauflow_fit")
  expect_length(list.files(temporary, recursive = TRUE), 0L)
  expect_length(other$kill_tree(), 0L)
})
