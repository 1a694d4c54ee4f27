stop_patience_ms <- 20000L

# Runs the program to its end, and returns its standard output, with any `result` as an attribute.
# Its class Attachment describes the exchange.
run_program <- function(arguments, next_chunk, scratch, quiet) {
  command <- program_command()
  process <- processx::process$new(
    command[1L], c(command[-1L], arguments),
    stdin = "|", stdout = "|", stderr = "|", encoding = "UTF-8", windows_hide_window = TRUE,
    env = child_environment(scratch)
  )
  heard <- new_listener(quiet)
  on.exit({
    heard$progress$clear()
    suspendInterrupts(stop_program(process, heard$started))
  })
  unsent <- next_chunk()
  while (process$is_incomplete_error() || process$is_incomplete_output()) {
    if (!is.null(unsent)) {
      unsent <- send(process, unsent, next_chunk, heard$started)
    }
    process$poll_io(if (is.null(unsent)) 200L else 2L)
    heard$output <- c(heard$output, process$read_output_lines())
    for (line in process$read_error_lines()) {
      hear(heard, line)
    }
  }
  process$wait()
  heard$progress$clear()
  raise_warnings(warning_texts(heard$other))
  require_success(process$get_exit_status(), heard)
  structure(heard$output, result = heard$result)
}

child_environment <- function(scratch) {
  ours <- c(TAUFLOW_ATTACHED = "1", TMPDIR = scratch)
  inherited <- unclass(Sys.getenv())
  c(inherited[!names(inherited) %in% names(ours)], ours)
}

# Writes what the pipe will take, and returns the rest.
send <- function(process, unsent, next_chunk, started) {
  while (started && !is.null(unsent)) {
    # A program that refuses its settings ends without reading, and says why on standard error.
    unsent <- tryCatch(process$write_input(unsent), error = function(closed) NULL)
    if (is.null(unsent) || length(unsent) > 0L) {
      break
    }
    unsent <- next_chunk()
  }
  unsent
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

new_listener <- function(quiet) {
  list2env(list(
    started = FALSE, quiet = quiet, progress = new_progress(quiet),
    output = character(), errors = character(), other = character()
  ))
}

hear <- function(heard, line) {
  event <- regmatches(line, regexec("^@tauflow ([a-z]+) (.*)$", line))[[1L]]
  if (length(event) == 0L) {
    heard$other <- c(heard$other, line)
    # Such as that a checkout is being built, which takes minutes.
    if (!heard$started && !heard$quiet && startsWith(line, "tauflow: ")) {
      message(line)
    }
  } else if (event[2L] == "started") {
    heard$started <- TRUE
  } else if (event[2L] == "error") {
    heard$errors <- c(heard$errors, event[3L])
  } else if (event[2L] == "result") {
    heard$result <- event[3L]
  } else if (event[2L] == "progress") {
    heard$progress$show(as.numeric(sub(" .*", "", event[3L])), sub("^[^ ]* ", "", event[3L]))
  }
}

require_success <- function(status, heard) {
  said <- paste(utils::tail(heard$other, 20L), collapse = "\n")
  if (!heard$started) {
    refuse("setup", "The tauflow program at ", tauflow_home(), " did not start, or is older than 0.3:\n", said)
  }
  if (status != 0L && length(heard$errors) == 0L) {
    refuse(NULL, "The tauflow program was stopped (status ", status, "), as when memory runs out.\n", said)
  }
  if (status != 0L) {
    refuse(switch(as.character(status), `2` = "settings", `3` = "data"), paste(heard$errors, collapse = "\n"))
  }
}

is_warning <- function(lines) startsWith(lines, "Warning: ")

warning_texts <- function(lines) sub("^Warning: ", "", lines[is_warning(lines)])
