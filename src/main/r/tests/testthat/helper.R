quick <- list(chains = 2, burn_in = 30, draws = 24, thin = 1, pseudo_people = 512)

needs_program <- function() {
  skip_if(is.null(tryCatch(program_command(), tauflow_setup_error = function(missing) NULL)), "no tauflow program")
}

# A file of the checkout that TAUFLOW_CHECKOUT names, or of the shared folder beside it.
checkout_file <- function(...) {
  path <- Sys.glob(file.path(Sys.getenv("TAUFLOW_CHECKOUT", "absent"), ...))
  skip_if(length(path) == 0L, paste(file.path(...), "is absent"))
  path[1L]
}

command_line <- function(...) {
  command <- program_command()
  processx::run(command[1L], c(command[-1L], ...))
}

unwarned <- function(code) suppressWarnings(code, classes = "tauflow_warning")

checked <- function(...) {
  utils::capture.output(lines <- unwarned(check_tauflow(...)))
  lines
}

# The synthetic cohort, and one analysis of it that several tests share.
made <- new.env()

widowhood <- function() {
  needs_program()
  if (is.null(made$folder)) {
    made$folder <- tempfile("cohort")
    command_line("generate", "widowhood", "--people", "400", "--out", made$folder)
  }
  utils::read.csv(file.path(made$folder, "widowhood.csv"))
}

roles <- list(
  id = "id", wave = "wave", alive = "alive", baseline = c("age", "sex", "education"), confounders = "spouse_ill",
  exposure = "widowed", outcome = "memory"
)

on_widowhood <- function(verb, data = widowhood(), ...) {
  do.call(verb, c(list(data), utils::modifyList(c(roles, list(sampling = quick, quiet = TRUE)), list(...))))
}

shared_fit <- function() {
  if (is.null(made$fit)) {
    made$out <- tempfile("results & ")
    made$warnings <- character()
    made$fit <- withCallingHandlers(
      on_widowhood(
        tauflow,
        name = "widowhood", sensitivity = "paper", subgroups = "sex", sensitivity_analysis = TRUE, out = made$out
      ),
      tauflow_warning = function(warning) {
        made$warnings <- c(made$warnings, conditionMessage(warning))
        invokeRestart("muffleWarning")
      }
    )
  }
  made$fit
}

eventually <- function(holds) {
  deadline <- Sys.time() + 180
  while (!holds()) {
    if (Sys.time() > deadline) {
      stop("This never came to hold: ", deparse1(body(holds)))
    }
    Sys.sleep(0.1)
  }
}
