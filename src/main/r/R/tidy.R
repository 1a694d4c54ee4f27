#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' An analysis's estimates as data frames
#'
#' `tidy()` has a row for each estimate, and the first is the effect, tau. `glance()` has one row for the analysis.
#' Every number is the program's own, as in the report.
#'
#' @param x A [tauflow_fit].
#' @param ... Unused. Intervals are always 95%, so any other `conf.level` is refused: take quantiles of the draws.
#' @return The columns of `tidy()`:
#'
#' | Column | Meaning |
#' |---|---|
#' | `term` | A name for the row. Where the draws hold the quantity, it is their column's. |
#' | `estimate` | The posterior mean; for a ratio, the median |
#' | `std.error` | The posterior standard deviation |
#' | `conf.low`, `conf.high` | The equal-tailed 95% credible interval |
#' | `component` | `overall`, `wave`, `regime`, `contrast`, `subgroup` or `sensitivity` |
#' | `measure` | What is estimated, by its key in `summary.json` |
#' | `wave` | The wave, counting the baseline as 0 |
#' | `group`, `reference` | The regime, subgroup or scenario, and what it is compared with |
#'
#' `glance()` gives `nobs` (the people analysed), `waves`, `chains`, `draws`; tau's `rhat`, `ess_bulk`, `ess_tail`,
#' `mcse` and `probability_negative`; how many `warnings` there are; and the `preset`, `seed` and `tauflow` release.
#' @examples
#' \dontrun{
#' fit <- read_tauflow("widowhood-results")
#' tidy(fit)[1, ]
#' glance(fit)
#' }
#' @export
tidy.tauflow_fit <- function(x, ...) {
  if (!isTRUE(all.equal(list(...)[["conf.level"]] %||% 0.95, 0.95))) {
    refuse("settings", "The intervals are 95%. For another level, take quantiles of posterior::as_draws(x).")
  }
  summary <- x$summary
  by_wave <- if (length(summary[["regimes"]]) == 0L) wave_rows(summary[["waves"]], "wave")
  rows <- c(
    estimate_rows(with_bounds(summary)[c("tau", "mean_exposed", "mean_unexposed", "risk_ratio", bounds)], "overall"),
    by_wave,
    each(summary[["regimes"]], function(regime) wave_rows(regime[["waves"]], "regime", regime[["name"]])),
    each(summary[["contrasts"]], function(it) wave_rows(it[["waves"]], "contrast", it[["regime"]], it[["reference"]])),
    each(summary[["subgroups"]], subgroup_rows),
    each(summary[["sensitivity_analysis"]][["table"]], function(it) estimate_rows(it, "sensitivity", it[["scenario"]]))
  )
  columns <- lapply(stats::setNames(nm = names(rows[[1L]])), function(name) unname(sapply(rows, `[[`, name)))
  columns$term <- make.unique(gsub("[^\\p{L}\\p{N}]+", "_", columns$term, perl = TRUE), sep = "_")
  as.data.frame(columns)
}

bounds <- c("bound_low", "bound_high")

with_bounds <- function(holder) {
  c(holder, stats::setNames(list(holder[["bounds"]][["low"]], holder[["bounds"]][["high"]]), bounds))
}

each <- function(items, rows_of) unlist(lapply(items, rows_of), recursive = FALSE)

wave_rows <- function(waves, ...) each(waves, function(at) estimate_rows(with_bounds(at), ..., wave = at[["wave"]]))

subgroup_rows <- function(subgrouping) {
  named <- function(level) if (is.null(level)) NA_character_ else paste0(subgrouping[["column"]], ": ", level)
  each(
    c(subgrouping[["levels"]], subgrouping[["differences"]]),
    function(it) estimate_rows(it, "subgroup", named(it[["level"]]), named(it[["reference"]]))
  )
}

# A row for each of an object's estimates.
estimate_rows <- function(holder, component, group = NA_character_, reference = NA_character_, wave = NA_integer_) {
  estimates <- Filter(function(value) is.list(value) && "median" %in% names(value), holder)
  lapply(names(estimates), function(measure) {
    number <- function(key) as.double(estimates[[measure]][[key]] %||% NA)
    parts <- c(measure, group, if (!is.na(reference)) c("vs", reference), wave)
    list(
      term = paste(parts[!is.na(parts)], collapse = "_"),
      estimate = number(if (endsWith(measure, "_ratio")) "median" else "mean"),
      std.error = number("sd"), conf.low = number("lower"), conf.high = number("upper"),
      component = component, measure = measure, wave = wave, group = group, reference = reference
    )
  })
}

#' @rdname tidy.tauflow_fit
#' @export
glance.tauflow_fit <- function(x, ...) {
  summary <- x$summary
  provenance <- summary[["provenance"]]
  diagnostics <- stats::setNames(nm = c("rhat", "ess_bulk", "ess_tail", "mcse", "probability_negative"))
  data.frame(
    nobs = summary[["cohort"]][["people"]],
    waves = length(summary[["cohort"]][["waves"]]),
    chains = max(x$draws$chain),
    draws = summary[["draws"]],
    lapply(diagnostics, function(key) as.double(summary[["tau"]][[key]] %||% NA)),
    warnings = length(fit_warnings(x)),
    preset = provenance[["settings"]][["model"]][["preset"]] %||% NA_character_,
    seed = provenance[["seed"]],
    tauflow = provenance[["tauflow"]]
  )
}

#' @rdname tauflow_fit
#' @exportS3Method posterior::as_draws
as_draws.tauflow_fit <- function(x, ...) { # nolint: object_name_linter.
  draws <- x$draws
  names(draws)[1:2] <- c(".chain", ".iteration")
  posterior::as_draws_df(draws)
}

#' @importFrom stats nobs
#' @export
nobs.tauflow_fit <- function(object, ...) glance(object)$nobs
