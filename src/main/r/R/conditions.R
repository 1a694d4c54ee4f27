#' Errors and warnings
#'
#' Every error has the class `tauflow_error`, and all but an unforeseen one have another before it.
#'
#' | Class | Cause |
#' |---|---|
#' | `tauflow_settings_error` | An argument or a setting is wrong. |
#' | `tauflow_data_error` | The data are at fault. A row's number is its position in the data frame. |
#' | `tauflow_setup_error` | Java or the program is missing, or too old. |
#' | `tauflow_results_error` | A folder or a server has no complete results. |
#'
#' Each of an analysis's warnings is an R warning of class `tauflow_warning`. They are also kept in the result, and
#' `summary()` prints them.
#'
#' @name tauflow-conditions
NULL

refuse <- function(kind, ...) {
  classes <- c(if (!is.null(kind)) paste0("tauflow_", kind, "_error"), "tauflow_error")
  stop(errorCondition(paste0(...), class = classes))
}

raise_warnings <- function(texts) {
  for (text in texts) {
    warning(warningCondition(text, class = "tauflow_warning"))
  }
}

require_string <- function(value, argument) {
  if (!is.character(value) || length(value) != 1L || is.na(value) || !nzchar(value)) {
    refuse("settings", "`", argument, "` must be a single string.")
  }
  value
}

require_count <- function(value, argument) {
  if (!is.numeric(value) || length(value) != 1L || !isTRUE(value >= 1 && value < 2^31 && value == round(value))) {
    refuse("settings", "`", argument, "` must be a whole number, 1 or more.")
  }
  sprintf("%d", as.integer(value))
}

`%||%` <- function(value, otherwise) if (is.null(value)) otherwise else value
