# Another R, in the middle of an analysis that would take hours.
endless_analysis <- function(temporary, frame = parent.frame()) {
  skip_if_not_installed("callr")
  skip_on_os("windows")
  arguments <- c(list(widowhood()), roles, list(sampling = list(burn_in = 1e6, thin = 1e4, chains = 1), threads = 1))
  session <- callr::r_bg(
    function(arguments) {
      outcome <- tryCatch(do.call(tauflow::tauflow, arguments), interrupt = function(signal) "interrupted")
      list(outcome, list.files(tempdir(), "tauflow", all.files = TRUE))
    },
    list(arguments),
    env = c(callr::rcmd_safe_env(), TMPDIR = temporary), cleanup_tree = TRUE
  )
  withr::defer(session$kill_tree(), frame)
  said <- character()
  eventually(function() any(grepl("^burn-in", said <<- c(said, session$read_error_lines()))) || !session$is_alive())
  expect_match(said, "^burn-in \\d+%", all = FALSE)
  eventually(function() length(kafka_logs(temporary)) > 0L)
  session
}

kafka_logs <- function(folder) list.files(folder, "\\.log$", recursive = TRUE)

test_that("an interrupt stops the program, leaves no rows, and reaches the caller", {
  temporary <- withr::local_tempdir()
  session <- endless_analysis(temporary)
  session$interrupt()
  eventually(function() !session$is_alive())
  expect_identical(session$get_result(), list("interrupted", character()))
  expect_length(session$kill_tree(), 0L)
})

test_that("when R is killed, the program removes its rows by itself", {
  temporary <- withr::local_tempdir()
  session <- endless_analysis(temporary)
  session$signal(tools::SIGKILL)
  eventually(function() length(list.files(temporary, "tauflow-state", recursive = TRUE, include.dirs = TRUE)) == 0L)
  expect_length(kafka_logs(temporary), 0L)
})
