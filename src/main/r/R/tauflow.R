#' Estimate a causal effect in a cohort with dropout and death
#'
#' `tauflow()` runs an analysis on a data frame. `check_tauflow()` takes the same arguments, fits nothing, and prints
#' who is in, who is out and how each column was read.
#'
#' # Settings
#'
#' Every setting of an analysis file is an argument. A block is a named list, as in `model = list(trees = 100)`, and
#' a list of values is a vector. A role of the `columns` block, such as `time` or `death_time`, is an argument of its
#' own. A setting may also go by the name that a message gives it, as in `model.trees = 100`. `NA` in a list of columns
#' stands for a wave without one. The keys `else` and `in` need backticks.
#'
#' # Columns
#'
#' * A factor is a category, even if its levels are numbers. As `wave`, a factor that is ordered, or whose levels are
#'   not in alphabetical order, gives the order of the waves. Levels never decide who is exposed: `codes` does.
#' * In a category, the text `"NA"` is a level, as is a factor's `"N/A"`, `"NaN"` or `"null"`, unless `missing`
#'   lists it.
#' * `Date` and `POSIXct` columns are days, in their own time zone. A `difftime` is a number in its own units.
#' * Columns from haven keep their value labels, so a setting may give a code or its label. Tagged and user-defined
#'   missing values are missing unless a setting lists them, as in `codes = list(dead = ".d")`.
#'
#' Only the columns that the settings name go to the program, through a pipe. It keeps the cohort in a private
#' temporary folder until R ends, or until [stop_tauflow()].
#'
#' @param data A data frame: a row for each wave, visit or interval of each person, or a row a person.
#'   A list of data frames is joined by `id`, and by `wave` or `time` where they have it.
#' @param id The column that identifies a person, or several that do so together, as in `c("site", "number")`.
#' @param wave The column of waves, in long data. For visits, give `time` and `waves` instead.
#' @param alive The column of vital status: 1 alive, 0 dead, `NA` unknown. For other forms, give `dead`, `status` or
#'   `death_time` instead.
#' @param baseline The covariates that are measured once.
#' @param confounders The time-varying confounders, in causal order.
#' @param exposure,outcome A column, or in wide data one for each wave. With no outcome, the question is survival.
#' @param regimes A named list of the ways of setting the exposure to compare, such as `list(always = 1, never = 0)`.
#'   The last is the reference.
#' @param sensitivity `"paper"`, or a named list of priors, such as `list(dropout_shift = list(uniform = c(-1, 0)))`.
#' @param sampling A named list of `chains`, `burn_in`, `draws`, `thin`, `pseudo_people` and `seed`. The seed is 1
#'   unless it is set here, and `set.seed()` has no effect.
#' @param preset `"recommended"`, or `"paper"` for the models of Josefsson and Daniels. `NULL` chooses as an analysis
#'   file without one does.
#' @param ... Any other setting, by name.
#' @param out A folder that is to keep the report, its plots, `summary.json`, `estimates.csv` and `draws.csv`.
#' @param state A folder that keeps the cohort and its fitted models, for later calls to reuse.
#' @param threads How many threads compute. By default one a core. It changes no result.
#' @param quiet Whether to hide the progress.
#' @param calibration The `out` folder of [calibrate_tauflow()] on the same data and settings, to add to the report.
#' @return `tauflow()` returns a [tauflow_fit]. `check_tauflow()` invisibly returns the lines that it printed, with
#'   data frames that `$` or `as.list()` gives: `waves`, `arms`, `exclusions`, `variables`, `policies`, `blanks`,
#'   `models` and `warnings`.
#' @seealso [tauflow-conditions], [install_tauflow()]
#' @examples
#' \dontrun{
#' fit <- tauflow(
#'   survival::pbcseq,
#'   id = "id", time = "day", death_time = "futime", died = "status",
#'   baseline = c("age", "sex", "trt"), confounders = "bili", exposure = "ascites", outcome = "albumin",
#'   waves = list(at = c(0, 365, 730, 1095), window = 182), codes = list(died = 2),
#'   policies = list(exposure_reverts = "ever", unknown_vital_status = "alive")
#' )
#' summary(fit)
#' plot(fit)
#' open_report(fit)
#' }
#' @export
tauflow <- function(data, id = NULL, wave = NULL, alive = NULL, baseline = NULL, confounders = NULL, exposure = NULL,
                    outcome = NULL, regimes = NULL, sensitivity = NULL, sampling = NULL,
                    preset = "recommended", ..., out = NULL, state = NULL, threads = NULL, quiet = FALSE,
                    calibration = NULL) {
  settings <- call_settings(environment(), list(...), substitute(data), !missing(preset))
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE, force = TRUE))
  folder <- if (is.null(out)) file.path(scratch, "results") else absolute_path(out, "out")
  flags <- c(
    paste0("--out=", folder),
    if (!is.null(state)) paste0("--state=", absolute_path(state, "state")),
    if (!is.null(calibration)) paste0("--calibration=", absolute_path(calibration, "calibration")),
    if (!is.null(threads)) paste0("--threads=", require_count(threads, "threads"))
  )
  analyse("run", data, settings, flags, scratch, quiet)
  fit <- read_tauflow(folder)
  fit$call <- repeatable(match.call())
  raise_warnings(fit_warnings(fit))
  fit
}

#' @rdname tauflow
#' @export
check_tauflow <- function(data, id = NULL, wave = NULL, alive = NULL, baseline = NULL, confounders = NULL,
                          exposure = NULL, outcome = NULL, regimes = NULL, sensitivity = NULL, sampling = NULL,
                          preset = "recommended", ..., out = NULL, state = NULL, threads = NULL,
                          quiet = FALSE, calibration = NULL) {
  settings <- call_settings(environment(), list(...), substitute(data), !missing(preset))
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE, force = TRUE))
  lines <- analyse("check", data, settings, character(), scratch, quiet)
  writeLines(lines[!is_warning(lines)])
  raise_warnings(warning_texts(lines))
  invisible(structure(c(lines), tables = check_tables(attr(lines, "result")), class = c("tauflow_check", "character")))
}

analyse <- function(command, data, settings, flags, scratch, quiet) {
  frames <- lapply(data_frames(data), columns_in_use, settings)
  file <- file.path(scratch, "analysis.json")
  writeLines(settings_json(with_factors(settings, do.call(c, unname(frames)))), file, useBytes = TRUE)
  run_program(c(command, file, flags), input_chunks(frames), quiet)
}

scratch_folder <- function() {
  folder <- tempfile("tauflow-", tmpdir = tempdir(check = TRUE))
  dir.create(folder, mode = "0700")
  folder
}
