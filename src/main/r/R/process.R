end_of_output <- "\004"

# Runs a command of the program, and returns its standard output, with any `result` as an attribute.
# The program's classes Attachment and Session describe the exchange.
run_program <- function(arguments, next_chunk, quiet) {
  process <- session_process(arguments)
  heard <- new_listener(isTRUE(session$started), quiet)
  on.exit({
    heard$progress$clear()
    session$started <- heard$started
    if (!finished(heard)) {
      suspendInterrupts(stop_tauflow())
    }
  })
  exchange(process, arguments, next_chunk, heard)
  heard$progress$clear()
  raise_warnings(warning_texts(heard$other))
  require_success(heard$status %||% process$get_exit_status(), heard)
  structure(heard$output[heard$output != end_of_output], result = heard$result)
}

finished <- function(heard) !is.null(heard$status) && end_of_output %in% heard$output

# Sends the command and its data, and listens until the command or the program has ended.
exchange <- function(process, arguments, next_chunk, heard) {
  unsent <- c(charToRaw(enc2utf8(as.character(jsonlite::toJSON(arguments)))), as.raw(0L))
  while (!finished(heard) && (process$is_incomplete_error() || process$is_incomplete_output())) {
    if (!is.null(unsent)) {
      unsent <- send(process, unsent, next_chunk, heard$started)
    }
    process$poll_io(if (is.null(unsent) || !heard$started) 200L else 2L)
    heard$output <- c(heard$output, process$read_output_lines())
    for (line in process$read_error_lines()) {
      hear(heard, line)
    }
  }
  if (!finished(heard)) {
    process$wait()
  }
}

# Writes what the pipe will take, and returns the rest.
send <- function(process, unsent, next_chunk, started) {
  while (started && !is.null(unsent)) {
    # A program that has ended says why on standard error.
    unsent <- tryCatch(process$write_input(unsent), error = function(closed) NULL)
    if (is.null(unsent) || length(unsent) > 0L) {
      break
    }
    unsent <- next_chunk()
  }
  unsent
}

new_listener <- function(started, quiet) {
  list2env(list(
    started = started, quiet = quiet, progress = new_progress(quiet),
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
  } else if (event[2L] == "ready") {
    heard$started <- TRUE
  } else if (event[2L] == "done") {
    heard$status <- as.integer(event[3L])
  } else if (event[2L] == "error") {
    heard$errors <- c(heard$errors, event[3L])
  } else if (event[2L] == "result") {
    heard$result <- paste0(heard$result, event[3L])
  } else if (event[2L] == "progress") {
    heard$progress$show(as.numeric(sub(" .*", "", event[3L])), sub("^[^ ]* ", "", event[3L]))
  }
}

require_success <- function(status, heard) {
  said <- paste(utils::tail(heard$other, 20L), collapse = "\n")
  if (!heard$started) {
    refuse("setup", "The tauflow program at ", tauflow_home(), " did not start, or is older than 0.4:\n", said)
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
