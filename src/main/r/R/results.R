#' The result of an analysis
#'
#' A `tauflow_fit` holds all its results itself, so `saveRDS()` keeps them. It has no row of the cohort.
#'
#' * `$summary` is `summary.json` as a list.
#' * `$estimates` is `estimates.csv` as a data frame, with a row for each estimate. Release 0.3 and earlier wrote none.
#' * `$draws` is `draws.csv` as a data frame, with a row for each posterior draw.
#' * `$plots` is `plots.json`: a description of each of the report's plots, by name, which [plot()][plot.tauflow_fit]
#'   draws.
#' * `$report` is the bytes of `report.html`, which [open_report()] shows.
#'
#' `print()` gives the answer in words. `summary()` adds the estimates at the last wave, the cohort's flow and the
#' warnings. `posterior::as_draws()` and its relatives give the draws, by chain.
#'
#' @param x,object A result of [tauflow()], [read_tauflow()] or [fetch_tauflow()].
#' @param digits How many significant digits to print.
#' @param ... Unused.
#' @return `summary()` returns a list of the `answer`, the `estimates` from [tidy()][tidy.tauflow_fit], the `cohort` by
#'   wave, the `sampling` from [glance()][tidy.tauflow_fit], and the `warnings`. `as_draws()` returns a `draws_df`.
#' @seealso [plot.tauflow_fit()], [tidy.tauflow_fit()], [coef.tauflow_fit()], [methods_text()]
#' @name tauflow_fit
NULL

utf8_text <- function(bytes) `Encoding<-`(rawToChar(bytes), "UTF-8")

# `file` gives the bytes of a result's file, or NULL if it is absent and not `needed`.
new_fit <- function(summary, file) {
  text <- utf8_text(file("draws.csv", needed = TRUE))
  draws <- utils::read.csv(text = text, check.names = FALSE, colClasses = "numeric", encoding = "UTF-8")
  if (nrow(draws) != summary[["draws"]] || !endsWith(text, "\n")) {
    refuse("results", "draws.csv was cut short, or is of another run than summary.json. Run the analysis again.")
  }
  draws[c("chain", "draw")] <- lapply(draws[c("chain", "draw")], as.integer)
  estimates <- parse_estimates(file("estimates.csv"))
  plots <- parse_plots(file("plots.json"))
  fit <- list(summary = summary, estimates = estimates, draws = draws, plots = plots, report = file("report.html"))
  structure(fit, class = "tauflow_fit")
}

parse_plots <- function(bytes) {
  if (!is.null(bytes)) {
    plots <- parse_object(bytes)[["plots"]] %||% refuse("results", "plots.json is damaged. Run the analysis again.")
    stats::setNames(plots, vapply(plots, `[[`, "", "id"))
  }
}

parse_estimates <- function(bytes) {
  if (is.null(bytes)) {
    return(NULL)
  }
  if (!endsWith(utf8_text(bytes), "\n")) {
    refuse("results", "estimates.csv was cut short. Run the analysis again.")
  }
  classes <- rep(c("character", "integer", "character", "numeric"), c(4L, 1L, 2L, 5L))
  rows <- utils::read.csv(text = utf8_text(bytes), colClasses = classes, na.strings = "", encoding = "UTF-8")
  # The file has an apostrophe wherever a spreadsheet would start a formula.
  rows[classes == "character"] <- lapply(rows[classes == "character"], gsub, pattern = "(^|;)'", replacement = "\\1")
  rows
}

# NULL for anything but a JSON object.
parse_object <- function(bytes) {
  force(bytes)
  tryCatch(
    {
      text <- utf8_text(bytes)
      parsed <- jsonlite::parse_json(text, simplifyVector = TRUE, simplifyDataFrame = FALSE, simplifyMatrix = FALSE)
      if (is.list(parsed) && !is.null(names(parsed))) parsed
    },
    error = function(damaged) NULL
  )
}

parse_summary <- function(bytes, source) {
  summary <- parse_object(bytes)
  if (!all(c("name", "version", "state") %in% names(summary))) {
    refuse("results", source, " is not a summary from tauflow.")
  }
  summary
}

require_complete <- function(summary) {
  if (summary[["state"]] != "complete") {
    refuse(
      "results", summary[["name"]], " version ", summary[["version"]], " has no result, as its state is ",
      summary[["state"]], if (is.null(summary[["error"]])) "." else paste0(": ", summary[["error"]])
    )
  }
  summary
}

require_fit <- function(fit) {
  if (!inherits(fit, "tauflow_fit")) {
    refuse("settings", "`fit` must be a result of tauflow(), read_tauflow() or fetch_tauflow().")
  }
  fit
}

report_of <- function(fit) {
  require_fit(fit)$report %||% refuse("results", "This result has no report, as its folder had no report.html.")
}

fit_warnings <- function(fit) as.character(fit$summary[["warnings"]])

#' Get the result of an analysis that ran elsewhere
#'
#' `read_tauflow()` reads a results folder, as `tauflow run` or `tauflow(out = )` writes it. `fetch_tauflow()` asks a
#' running `tauflow serve`, and waits if the analysis is still running. An interrupt ends only the waiting. Neither
#' needs Java or the program.
#'
#' @param folder The folder that holds `summary.json` and `draws.csv`.
#' @return A [tauflow_fit].
#' @examples
#' \dontrun{
#' read_tauflow("widowhood-results")
#' fetch_tauflow("widowhood", url = "http://127.0.0.1:8080")
#' }
#' @export
read_tauflow <- function(folder) {
  file <- function(name, needed = FALSE) {
    path <- file.path(require_string(folder, "folder"), name)
    if (file.exists(path)) {
      readBin(path, "raw", file.size(path))
    } else if (needed) {
      refuse("results", "There is no ", path, ". Give the folder that a complete run wrote.")
    }
  }
  bytes <- file("summary.json", needed = TRUE)
  summary <- require_complete(parse_summary(bytes, file.path(folder, "summary.json")))
  new_fit(summary, file)
}

#' Open an analysis's report
#'
#' @param fit A [tauflow_fit].
#' @param file Where to write the report. By default, a temporary file.
#' @param browse Whether to show it in the browser.
#' @return The file's path, invisibly.
#' @examples
#' \dontrun{
#' open_report(read_tauflow("widowhood-results"))
#' }
#' @export
open_report <- function(fit, file = tempfile("tauflow-report-", fileext = ".html"), browse = interactive()) {
  writeBin(report_of(fit), require_string(file, "file"))
  if (browse) {
    utils::browseURL(normalizePath(file))
  } else if (missing(file)) {
    message("The report is in ", file)
  }
  invisible(file)
}
