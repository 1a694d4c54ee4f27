test_that("a server gives the object that a run does, to those with its token", {
  fit <- shared_fit()
  token <- "a-token-for-this-test"
  withr::local_envvar(TAUFLOW_TOKEN = token, TAUFLOW_WRITE_TOKEN = token)
  command <- program_command()
  log <- withr::local_tempfile()
  temporary <- withr::local_tempdir()
  server <- processx::process$new(
    command[1L], c(command[-1L], "serve", "--port", "0", "--state", file.path(temporary, "state")),
    stderr = log, env = c("current", TMPDIR = temporary)
  )
  withr::defer(server$kill_tree())
  announced <- function() grep("is serving", readLines(log, warn = FALSE), value = TRUE)
  eventually(function() length(announced()) > 0L || !server$is_alive())
  url <- sub(".* at ", "", announced())

  settings <- withr::local_tempfile(fileext = ".json")
  given <- list(
    name = "widowhood", columns = roles, sampling = quick, model = list(preset = "recommended"),
    sensitivity = "paper", subgroups = "sex", sensitivity_analysis = TRUE
  )
  jsonlite::write_json(given, settings, auto_unbox = TRUE)
  command_line("submit", settings, "--data", file.path(made$folder, "widowhood.csv"), "--url", url)

  fetched <- fetch_tauflow("widowhood", url, quiet = TRUE)
  expect_identical(fetched$draws, fit$draws)
  expect_identical(fetched$estimates, fit$estimates)
  expect_identical(fetched$plots, fit$plots)
  expect_identical(summary(fetched), summary(fit))
  expect_match(rawToChar(fetched$report), "<html")
  expect_identical(fetch_tauflow("widowhood", url, version = 1), fetched)

  refused <- function(message, ...) expect_error(fetch_tauflow(...), message, class = "tauflow_results_error")
  refused("404", "widowhood", url, version = 2)
  refused("404.*nothing", "nothing", url)
  refused("401", "widowhood", url, token = "not-the-servers-token")
  server$kill_tree()
  server$wait()
  refused("is tauflow serve running", "widowhood", url)
})
