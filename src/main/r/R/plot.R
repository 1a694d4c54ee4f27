#' Plot an analysis's result
#'
#' | `type` | Shows |
#' |---|---|
#' | `"effect"` | The effect at each wave and overall; with regimes, each contrast at each wave |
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
#' @return The numbers that were drawn, as a data frame, invisibly.
#' @examples
#' \dontrun{
#' fit <- read_tauflow("widowhood-results")
#' plot(fit)
#' plot(fit, "trace")
#' }
#' @export
plot.tauflow_fit <- function(x, type = c("effect", "posterior", "trace", "regimes", "subgroups", "sensitivity"),
                             measure = NULL, ...) {
  style <- list(...)
  invisible(switch(match.arg(type),
    effect = plot_effect(x, measure, style),
    posterior = plot_posterior(x, style),
    trace = plot_trace(x, style),
    regimes = plot_regimes(x, measure, style),
    subgroups = plot_subgroups(x, style),
    sensitivity = plot_sensitivity(x, style)
  ))
}

plot_effect <- function(fit, measure, style) {
  rows <- tidy(fit)
  target <- fit$summary[["estimand"]][["comparison"]][["target"]] %||% "effect"
  shown <- measure_rows(rows[rows$component %in% c("wave", "contrast"), ], measure %||% target)
  usual <- shown$measure[1L] == target
  label <- if (usual) effect_label(fit) else measure_label(shown$measure[1L])
  if (target != "effect") {
    series <- paste(regime_titles(fit, shown$group), "against", regime_titles(fit, shown$reference))
    null <- if (endsWith(shown$measure[1L], "_ratio")) 1 else if (shown$measure[1L] != "alive_under_both") 0
    return(draw_courses(shown, series, wave_labels(fit), label, null, style))
  }
  labels <- wave_labels(fit)
  series <- rep("", nrow(shown))
  if (usual) {
    shown <- rbind(shown, replace(rows[1L, ], "wave", length(labels)))
    labels <- c(labels, "All")
    series <- c(series, " ")
  }
  draw_courses(shown, series, labels, label, if (usual) 0, style)
}

plot_regimes <- function(fit, measure, style) {
  rows <- tidy(fit)
  rows <- rows[rows$component == "regime", ]
  if (nrow(rows) == 0L) {
    refuse("settings", "This analysis compares no regimes.")
  }
  shown <- measure_rows(rows, measure %||% intersect(c("risk", "mean", "alive"), rows$measure)[1L])
  label <- measure_label(shown$measure[1L])
  if (label == "Mean") {
    deaths <- any(summary(fit)$cohort$dead > 0L)
    label <- paste0("Mean ", fit$summary[["estimand"]][["outcome"]], if (deaths) ", survivors")
  }
  draw_courses(shown, regime_titles(fit, shown$group), wave_labels(fit), label, NULL, style)
}

plot_posterior <- function(fit, style) {
  tau <- tidy(fit)[1L, ]
  bins <- graphics::hist(fit$draws$tau, breaks = 40L, plot = FALSE)
  draw_frame(c(0, bins$breaks), c(0, bins$density), style, xlab = effect_label(fit), ylab = "Posterior density")
  graphics::plot(bins, freq = FALSE, col = translucent(series_colours(1L)), border = "white", add = TRUE)
  graphics::abline(v = 0, col = "grey50", lty = 2L)
  graphics::segments(tau$conf.low, 0, tau$conf.high, 0, lwd = 3)
  graphics::points(tau$estimate, 0, pch = 19L)
  fit$draws["tau"]
}

plot_trace <- function(fit, style) {
  draws <- fit$draws[c("chain", "draw", "tau")]
  draw_frame(draws$draw, draws$tau, style, xlab = "Draw", ylab = effect_label(fit))
  colours <- series_colours(max(draws$chain))
  for (chain in split(draws, draws$chain)) {
    graphics::lines(chain$draw, chain$tau, col = colours[chain$chain[1L]])
  }
  draws
}

plot_subgroups <- function(fit, style) {
  rows <- tidy(fit)
  shown <- rows[rows$measure == "tau" & rows$component %in% c("overall", "subgroup"), ]
  if (nrow(shown) == 1L) {
    refuse("settings", "This analysis has no `subgroups`.")
  }
  labels <- c("Everyone", shown$group[-1L])
  margins <- graphics::par("mai")
  margins[2L] <- min(max(graphics::strwidth(labels, "inches")) + 0.4, graphics::par("fin")[1L] / 2)
  earlier <- graphics::par(mai = margins)
  on.exit(graphics::par(earlier))
  height <- rev(seq_along(labels))
  across <- c(0, shown$conf.low, shown$conf.high)
  draw_frame(across, c(0.5, nrow(shown) + 0.5), style, xlab = effect_label(fit), ylab = "", yaxt = "n")
  graphics::axis(2L, height, labels, las = 1L, tick = FALSE)
  graphics::abline(v = 0, col = "grey50", lty = 2L)
  graphics::segments(shown$conf.low, height, shown$conf.high, height, lwd = 2, col = series_colours(1L))
  graphics::points(shown$estimate, height, pch = 19L, col = series_colours(1L))
  shown
}

plot_sensitivity <- function(fit, style) {
  curves <- fit$summary[["sensitivity_analysis"]][["curves"]]
  if (length(curves) == 0L) {
    refuse("settings", "This result has no sensitivity curves. Run it with `sensitivity_analysis = TRUE`.")
  }
  earlier <- graphics::par(mfrow = grDevices::n2mfrow(length(curves)), mar = c(4.1, 4.1, 2.1, 1.1))
  on.exit(graphics::par(earlier))
  do.call(rbind, lapply(curves, function(curve) {
    numbers <- function(key) vapply(curve[["points"]], function(point) as.double(point[[key]] %||% NA), 0)
    at <- data.frame(
      parameter = curve[["parameter"]], value = numbers("value"),
      estimate = numbers("mean"), conf.low = numbers("lower"), conf.high = numbers("upper")
    )
    label <- paste(c(measure_label(curve[["parameter"]]), Filter(nzchar, curve[["unit"]])), collapse = ", ")
    draw_frame(at$value, c(0, at$conf.low, at$conf.high), style, xlab = label, ylab = expression(tau))
    band <- translucent(series_colours(1L))
    graphics::polygon(c(at$value, rev(at$value)), c(at$conf.low, rev(at$conf.high)), col = band, border = NA)
    graphics::abline(h = 0, col = "grey50", lty = 2L)
    graphics::lines(at$value, at$estimate, lwd = 2, col = series_colours(1L))
    at
  }))
}

measure_rows <- function(rows, measure) {
  if (!require_string(measure, "measure") %in% rows$measure) {
    refuse("settings", "`measure` must be one of ", paste(unique(rows$measure), collapse = ", "), ".")
  }
  rows[rows$measure == measure, ]
}

# A regime that is named only by a number would not say what it is a value of.
regime_titles <- function(fit, names) {
  ifelse(is.na(suppressWarnings(as.numeric(names))), names, paste(fit$summary[["estimand"]][["exposure"]], "=", names))
}

effect_label <- function(fit) paste("Difference in", fit$summary[["estimand"]][["measure"]] %||% "the outcome")

measure_label <- function(key) sub("^(.)", "\\U\\1", gsub("_", " ", key, fixed = TRUE), perl = TRUE)

wave_labels <- function(fit) vapply(fit$summary[["cohort"]][["waves"]], `[[`, "", "label")
