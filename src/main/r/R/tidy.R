#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' An analysis's estimates as data frames
#'
#' `tidy()` has a row for each estimate, and the first is the effect, tau. `glance()` has one row for the analysis.
#' `as.data.frame()` is `tidy()`. Every number is the program's own, as in the report.
#'
#' @param x A [tauflow_fit].
#' @param conf.level The intervals' probability. For any but 0.95 they are quantiles of the draws, and `NA` for a row
#'   whose draws are not kept.
#' @param ... Unused.
#' @return The columns of `tidy()`:
#'
#' | Column | Meaning |
#' |---|---|
#' | `term` | A name for the row. Where the draws hold the quantity, it is their column's. |
#' | `estimate` | The posterior mean; for a ratio, the median |
#' | `std.error` | The posterior standard deviation |
#' | `conf.low`, `conf.high` | The equal-tailed credible interval |
#' | `component` | `overall`, `wave`, `regime`, `contrast`, `subgroup`, `sensitivity` or `other` |
#' | `measure` | What is estimated, by its key in `summary.json` |
#' | `wave` | The wave, counting the baseline as 0 |
#' | `group`, `reference` | The regime, subgroup or scenario, and what it is compared with |
#' | `outcome` | The outcome that the row belongs to |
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
tidy.tauflow_fit <- function(x, conf.level = 0.95, ...) { # nolint: object_name_linter.
  if (!is.numeric(conf.level) || length(conf.level) != 1L || !isTRUE(conf.level > 0 && conf.level < 1)) {
    refuse("settings", "The intervals' level must be a number between 0 and 1, such as 0.9.")
  }
  rows <- summary_rows(x$summary)
  rows$outcome <- x$summary[["estimand"]][["outcome"]] %||% NA_character_
  rows$term <- term_names(rows$measure, rows$group, rows$reference, rows$wave)
  rows <- rbind(rows, further_rows(x, rows))
  rows <- data.frame(
    term = make.unique(rows$term, sep = "_"),
    estimate = ifelse(endsWith(rows$measure, "_ratio"), rows$median, rows$mean),
    std.error = rows$sd, conf.low = rows$lower, conf.high = rows$upper,
    rows[c("component", "measure", "wave", "group", "reference", "outcome")],
    row.names = NULL
  )
  if (conf.level != 0.95) {
    limit <- function(share) vapply(x$draws, stats::quantile, 0, share, na.rm = TRUE)[rows$term]
    drawn <- ifelse(has_draws(rows, x), 1, NA)
    rows$conf.low <- drawn * limit((1 - conf.level) / 2)
    rows$conf.high <- drawn * limit((1 + conf.level) / 2)
  }
  rows
}

summaries <- c("mean", "sd", "median", "lower", "upper")

term_names <- function(measure, group, reference, wave) {
  parts <- cbind(measure, group, ifelse(is.na(reference), NA, paste("vs", reference)), wave)
  joined <- apply(parts, 1L, function(part) paste(part[!is.na(part)], collapse = "_"))
  gsub("[^\\p{L}\\p{N}]+", "_", joined, perl = TRUE)
}

# The rows of estimates.csv that are not among those `listed` under an older name.
further_rows <- function(fit, listed) {
  figures <- function(rows, keys) do.call(paste, lapply(rows[keys], signif, 10L))
  table <- fit$estimates
  known <- table$outcome %in% c(NA, listed$outcome)
  if (is.null(table) || all(repeated <- known & figures(table, summaries) %in% figures(listed, summaries))) {
    return(NULL)
  }
  table <- table[!repeated, ]
  blank <- function(text) ifelse(is.na(text), "", text)
  group <- trimws(gsub(" +", " ", paste(table$regime, blank(table$group), blank(table$scenario))))
  component <- ifelse(known[!repeated], "other", ifelse(is.na(table$reference), "regime", "contrast"))
  component[!is.na(table$group)] <- "subgroup"
  component[!is.na(table$scenario)] <- "sensitivity"
  named <- ifelse(is.na(table$outcome), table$measure, paste(table$outcome, table$measure))
  moments <- list(mean = colMeans(fit$draws, na.rm = TRUE), sd = vapply(fit$draws, stats::sd, 0, na.rm = TRUE))
  free <- !names(fit$draws) %in% listed$term & moments$sd > 0
  column <- names(fit$draws)[which(free)][match(figures(table, names(moments)), figures(moments, 1:2)[which(free)])]
  data.frame(
    table[c(summaries, "measure", "wave", "reference", "outcome")],
    group = group,
    component = component,
    term = ifelse(is.na(column), term_names(named, group, table$reference, table$wave), column)
  )
}

# Two labels can give one name, so a column counts only if its spread is the row's. Long tables keep five figures.
has_draws <- function(rows, fit) {
  spread <- vapply(fit$draws, stats::sd, 0, na.rm = TRUE)[rows$term]
  (abs(spread - rows$std.error) <= 1e-4 * rows$std.error + 1e-12) %in% TRUE
}

#' @rdname tidy.tauflow_fit
#' @export
as.data.frame.tauflow_fit <- function(x, ...) tidy(x, ...)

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
