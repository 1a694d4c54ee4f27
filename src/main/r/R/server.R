#' @rdname read_tauflow
#' @param name The analysis's name on the server.
#' @param url The server's address.
#' @param version Which version. By default, the latest.
#' @param token The server's read or write token, if it has any. By default `TAUFLOW_TOKEN`, or the text of the file
#'   that `TAUFLOW_TOKEN_FILE` names.
#' @param quiet Whether to hide the progress.
#' @export
fetch_tauflow <- function(name, url = Sys.getenv("TAUFLOW_URL", "http://127.0.0.1:8080"), version = NULL,
                          token = NULL, quiet = FALSE) {
  if (!grepl("^https?://", require_string(url, "url"))) {
    refuse("settings", "`url` must look like http://127.0.0.1:8080.")
  }
  token <- if (is.null(token)) environment_token() else require_string(token, "token")
  if (!grepl("^[A-Za-z0-9._~+/=-]*$", token, perl = TRUE)) {
    refuse("settings", "A token holds only letters, digits and ._~+/=-")
  }
  analysis <- paste0(sub("/+$", "", url), "/analyses/", curl::curl_escape(require_string(name, "name")))
  at <- function(number) paste0(analysis, "/versions/", require_count(number, "version"))
  summary <- await_summary(if (is.null(version)) analysis else at(version), if (is.null(version)) at, token, quiet)
  new_fit(summary, function(name, needed = FALSE) download(paste0(at(summary[["version"]]), "/", name), token, needed))
}

environment_token <- function() {
  file <- Sys.getenv("TAUFLOW_TOKEN_FILE")
  if (nzchar(Sys.getenv("TAUFLOW_TOKEN")) || !nzchar(file)) {
    return(Sys.getenv("TAUFLOW_TOKEN"))
  }
  if (!utils::file_test("-f", file)) {
    refuse("settings", "TAUFLOW_TOKEN_FILE names ", file, ", but there is no such file.")
  }
  trimws(paste(readLines(file, warn = FALSE), collapse = "\n"))
}

# Under a stream of uploads the latest version is never finished, so `at` pins the wait to the one that is latest now.
await_summary <- function(first, at, token, quiet) {
  address <- first
  progress <- new_progress(quiet)
  on.exit(progress$clear())
  repeat {
    summary <- parse_summary(download(address, token), address)
    if (!is.null(at)) {
      superseded <- summary[["state"]] == "superseded"
      address <- if (superseded) first else at(summary[["version"]])
      if (superseded) next
    }
    if (summary[["state"]] != "running") {
      return(require_complete(summary))
    }
    shares <- summary[["progress"]]
    if (summary[["draws"]] > 0L) {
      progress$show(shares[["draws"]] %||% 0, paste("draw", summary[["draws"]], "of", summary[["draws_planned"]]))
    } else {
      progress$show(shares[["burn_in"]] %||% 0, "burn-in")
    }
    Sys.sleep(0.5)
  }
}

download <- function(address, token, needed = TRUE) {
  # A redirect is not followed, so the token goes to no other server.
  handle <- curl::new_handle(followlocation = FALSE, connecttimeout = 10L)
  if (nzchar(token)) {
    curl::handle_setheaders(handle, Authorization = paste("Bearer", token))
  }
  reply <- tryCatch(curl::curl_fetch_memory(address, handle), error = function(failure) {
    refuse("results", "No answer from ", address, "; is tauflow serve running there? ", conditionMessage(failure))
  })
  if (reply$status_code == 404L && !needed) {
    return(NULL)
  }
  if (reply$status_code != 200L) {
    refuse(
      "results", address, " answered with status ", reply$status_code, ": ",
      parse_object(reply$content)[["error"]] %||% "it does not answer as tauflow does",
      if (reply$status_code == 401L) "\nGive the server's token as `token`, or in TAUFLOW_TOKEN."
    )
  }
  reply$content
}
