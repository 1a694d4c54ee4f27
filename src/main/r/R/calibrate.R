#' Test your model settings on your own cohort
#'
#' Gives the cohort an invented exposure whose effect is known, runs your models on it, and prints their bias and
#' coverage with a verdict. It cannot test confounding that was never measured.
#'
#' @param data A data frame, as for [tauflow()].
#' @param ... The columns and settings of [tauflow()], by name.
#' @param sampling A named list, as for [tauflow()]. What it leaves out is that of one short chain.
#' @param preset As for [tauflow()].
#' @param replicates How many exposures to invent.
#' @param out A folder that is to keep `calibration.json` and `calibration.html`.
#' @param threads How many threads compute. By default one a core. It changes no result.
#' @param quiet Whether to hide the progress.
#' @return `calibration.json` as a list, invisibly.
#' @export
calibrate_tauflow <- function(data, ..., sampling = NULL, preset = "recommended", replicates = 20, out = NULL,
                              threads = NULL, quiet = FALSE) {
  arguments <- list2env(formals(tauflow)[vapply(formals(tauflow), is.null, NA)])
  list2env(list(data = data, sampling = sampling, preset = preset), arguments)
  settings <- call_settings(arguments, list(...), substitute(data), !missing(preset))
  scratch <- scratch_folder()
  on.exit(unlink(scratch, recursive = TRUE, force = TRUE))
  folder <- if (is.null(out)) file.path(scratch, "results") else absolute_path(out, "out")
  amounts <- vapply(settings[["sampling"]], format, "", scientific = FALSE)
  flags <- c(
    paste0("--out=", folder),
    paste0("--replicates=", require_count(replicates, "replicates")),
    sprintf("--set=sampling.%s=%s", names(amounts), amounts),
    if (!is.null(threads)) paste0("--threads=", require_count(threads, "threads"))
  )
  lines <- analyse("calibrate", data, settings, flags, scratch, quiet)
  writeLines(lines[!is_warning(lines)])
  raise_warnings(warning_texts(lines))
  invisible(jsonlite::read_json(file.path(folder, "calibration.json"), simplifyVector = TRUE))
}
