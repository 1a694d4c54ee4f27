stop_patience_ms <- 20000L

# This R process's running copy of the program: its `process`, its private `folder`, and what it was started with.
session <- new.env()

#' Stop the program that R keeps running
#'
#' The first analysis starts the tauflow program, and later ones use it, so they need no start, and reuse the models
#' of the one before. It keeps the cohort in a private folder under `tempdir()`. It stops, and removes that folder,
#' when R ends or is killed, and when a call is interrupted. `stop_tauflow()` does the same at once, which frees its
#' memory. No result depends on the calls that came before it.
#'
#' @return `NULL`, invisibly.
#' @examples
#' stop_tauflow()
#' @export
stop_tauflow <- function() {
  # A forked R inherits its parent's session, which is not its own to stop.
  if (identical(session$pid, Sys.getpid())) {
    stop_program(session$process, isTRUE(session$started))
    unlink(session$folder, recursive = TRUE, force = TRUE)
  }
  rm(list = ls(session), envir = session)
  invisible()
}

# The running program, which is started anew if it would not do as a new one would.
session_process <- function(arguments) {
  variables <- unclass(Sys.getenv())
  setup <- list(tauflow_home(), variables[grepl("^(TAUFLOW_|JAVA_HOME$|PATH$)", names(variables))])
  threads <- if (arguments[1L] == "run") grep("^--threads=", arguments, value = TRUE) else session$threads
  usable <- identical(session$pid, Sys.getpid()) && session$process$is_alive() && dir.exists(session$folder) &&
    identical(session$setup, setup) && identical(session$threads %||% threads, threads)
  if (!usable) {
    stop_tauflow()
    start_session(variables)
  }
  session$setup <- setup
  session$threads <- threads
  session$process
}

start_session <- function(variables) {
  command <- program_command()
  session$folder <- scratch_folder()
  ours <- c(TAUFLOW_ATTACHED = "1", TMPDIR = session$folder)
  # processx would kill it before it had removed its rows. It ends by itself when its input closes.
  session$process <- processx::process$new(
    command[1L], c(command[-1L], "session"),
    stdin = "|", stdout = "|", stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE, cleanup = FALSE,
    env = c(variables[!names(variables) %in% names(ours)], ours)
  )
  session$pid <- Sys.getpid()
  # Registered after the process's own finalizers, so that it runs before them.
  reg.finalizer(session, function(ended) stop_tauflow(), onexit = TRUE)
}

# Closing its input asks the program to stop. Until it has started it has no rows, and is not listening.
stop_program <- function(process, started) {
  if (process$is_alive() && started) {
    close(process$get_input_connection())
    process$wait(stop_patience_ms)
  }
  if (process$is_alive()) {
    process$kill_tree()
    process$wait(stop_patience_ms)
  }
}

# The program keeps the working directory that R had when it started.
absolute_path <- function(path, argument) {
  path <- path.expand(require_string(path, argument))
  rooted <- if (on_windows()) "^([A-Za-z]:|[/\\\\])" else "^/"
  if (grepl(rooted, path)) path else file.path(getwd(), path)
}
