#' Plot an analysis's result
#'
#' Draws any plot of the report. `names(x$plots)` lists them, and the start of a name, such as `"natural-course"`,
#' draws all that begin so. These `type`s serve for every analysis, and for results of release 0.3 or earlier:
#'
#' | `type` | Shows |
#' |---|---|
#' | `"effect"` | The effect at each wave; with regimes, each contrast at each wave |
#' | `"posterior"` | The draws of tau, with their mean and 95% interval |
#' | `"trace"` | Each chain's draws of tau, in order |
#' | `"regimes"` | Each regime's course over the waves |
#' | `"subgroups"` | Tau in each subgroup |
#' | `"sensitivity"` | Tau over each sensitivity parameter; it needs `sensitivity_analysis = TRUE` |
#'
#' Bars and bands are 95% credible intervals. For plots of your own, use [tidy()][tidy.tauflow_fit].
#'
#' @param x A [tauflow_fit].
#' @param type Which plot.
#' @param measure For `"effect"` and `"regimes"`, a `measure` of `tidy()` to show in place of the usual one.
#' @param ... Graphical parameters for the frame, such as `main`, `xlab` or `ylim`.
#' @return The numbers that were drawn, as a data frame, invisibly: for a `type` in the table, rows of `tidy()` or of
#'   the draws, and otherwise each `plot`'s `series` with its `x`, `y`, `low` and `high`.
#' @examples
#' \dontrun{
#' fit <- read_tauflow("widowhood-results")
#' plot(fit)
#' plot(fit, "natural-course")
#' }
#' @export
plot.tauflow_fit <- function(x, type = "effect", measure = NULL, ...) {
  ids <- as.character(names(x$plots))
  standard <- names(standard_plots)[pmatch(require_string(type, "type"), names(standard_plots))]
  if (is.na(standard)) {
    plots <- x$plots[if (type %in% ids) type else ids[startsWith(ids, type)]]
    numbers <- NULL
  } else {
    numbers <- standard_numbers(x, standard, measure)
    plots <- x$plots[standard_ids(ids, standard, measure)]
    if (length(plots) == 0L && !is.null(numbers)) {
      plots <- plain_plots(numbers, standard)
    }
  }
  if (length(plots) == 0L) {
    refuse("settings", "This result has no ", type, " plot. Its plots are: ", toString(union("effect", ids)), ".")
  }
  draw_plots(plots, list(...))
  invisible(numbers %||% plotted_numbers(plots))
}

# The plots of the report that each standard type may stand for.
standard_plots <- c(
  effect = "^(effects$|contrasts-)", posterior = "^posterior$", trace = "^traces$", regimes = "^(means$|regimes-)",
  subgroups = "^subgroups$", sensitivity = "^sensitivity-(?!table|contours)"
)

# The report has tau's measure first, and numbers the further charts that many regimes need.
standard_ids <- function(ids, type, measure) {
  found <- grep(standard_plots[[type]], ids, value = TRUE, perl = TRUE)
  if (!type %in% c("effect", "regimes")) {
    return(found)
  }
  charts <- sub("-[0-9]+$", "", found)
  found[if (is.null(measure)) charts == charts[1L] else sub("^[a-z]+-", "", charts) == chartr("_", "-", measure)]
}
