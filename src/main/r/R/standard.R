# The rows of tidy() and the values of plot() that scripts have known since release 0.3. They come from summary.json and
# draws.csv, which every release wrote.

summary_rows <- function(summary) {
  # Where there are contrasts, `waves` only repeats the first.
  by_wave <- if (length(summary[["contrasts"]]) == 0L) wave_rows(summary[["waves"]], "wave")
  rows <- c(
    estimate_rows(with_bounds(summary)[c("tau", "mean_exposed", "mean_unexposed", "risk_ratio", bounds)], "overall"),
    by_wave,
    each(summary[["regimes"]], function(regime) wave_rows(regime[["waves"]], "regime", regime[["name"]])),
    each(summary[["contrasts"]], function(it) wave_rows(it[["waves"]], "contrast", it[["regime"]], it[["reference"]])),
    each(summary[["subgroups"]], subgroup_rows),
    each(summary[["sensitivity_analysis"]][["table"]], function(it) estimate_rows(it, "sensitivity", it[["scenario"]]))
  )
  as.data.frame(lapply(stats::setNames(nm = names(rows[[1L]])), function(name) unname(sapply(rows, `[[`, name))))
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
    numbers <- lapply(stats::setNames(nm = summaries), function(key) as.double(estimates[[measure]][[key]] %||% NA))
    c(numbers, list(component = component, measure = measure, wave = wave, group = group, reference = reference))
  })
}

# NULL where the analysis has none.
standard_numbers <- function(fit, type, measure) {
  rows <- tidy(fit)
  rows <- rows[rows$outcome %in% c(NA, rows$outcome[1L]), ]
  of_measure <- function(components, usual) {
    part <- rows[rows$component %in% components, ]
    if (!is.null(measure) && !require_string(measure, "measure") %in% part$measure) {
      refuse("settings", "`measure` must be one of ", toString(unique(part$measure)), ".")
    }
    part[part$measure %in% (measure %||% intersect(usual, part$measure)[1L]), ]
  }
  numbers <- switch(type,
    effect = {
      shown <- of_measure(c("wave", "contrast"), c("effect", fit$summary[["estimand"]][["comparison"]][["target"]]))
      rbind(shown, if (shown$measure[1L] == "effect") rows[1L, ])
    },
    regimes = of_measure("regime", c("risk", "mean", "alive")),
    subgroups = if ("subgroup" %in% rows$component) rows[rows$measure == "tau" & rows$component != "sensitivity", ],
    posterior = fit$draws["tau"],
    trace = fit$draws[c("chain", "draw", "tau")],
    sensitivity = do.call(rbind, lapply(fit$summary[["sensitivity_analysis"]][["curves"]], function(curve) {
      keys <- c(value = "value", estimate = "mean", conf.low = "lower", conf.high = "upper")
      column <- function(key) vapply(curve[["points"]], function(point) as.double(point[[key]] %||% NA), 0)
      data.frame(parameter = curve[["parameter"]], lapply(keys, column))
    }))
  )
  if (NROW(numbers) > 0L) numbers
}

# Descriptions of those numbers, for a result that has none of its own.
plain_plots <- function(numbers, type) {
  axis <- function(label, ...) list(label = label, from = min(..., na.rm = TRUE), to = max(..., na.rm = TRUE))
  chart <- function(labels, mark, group, x, y, low = y, high = y, offset = 0) {
    points <- split(Map(list, x = x, y = y, low = low, high = high), group)
    series <- Map(
      function(data, k) list(name = "", mark = mark, colour = k + 1L, offset = offset, data = data),
      points, seq_along(points)
    )
    list(
      kind = "Chart", title = "", series = series,
      x = axis(labels[1L], x - offset, x + offset), y = axis(labels[2L], low, high)
    )
  }
  if (type == "posterior") {
    bins <- graphics::hist(numbers$tau, breaks = 40L, plot = FALSE)
    list(chart(c("tau", "Draws"), "BARS", 1L, bins$mids, bins$counts, low = 0, offset = 0.46 * diff(bins$breaks)[1L]))
  } else if (type == "trace") {
    list(chart(c("Draw", "tau"), "TRACE", numbers$chain, numbers$draw, numbers$tau))
  } else if (type == "sensitivity") {
    lapply(split(numbers, numbers$parameter), function(at) {
      chart(c(at$parameter[1L], "tau"), "BAND", 1L, at$value, at$estimate, at$conf.low, at$conf.high)
    })
  } else {
    estimates <- Map(list, y = numbers$estimate, low = numbers$conf.low, high = numbers$conf.high)
    across <- axis("Estimate, with its 95% interval", grDevices::extendrange(c(0, numbers$conf.low, numbers$conf.high)))
    rows <- Map(list, label = numbers$term, estimate = estimates)
    list(list(kind = "ForestPlot", title = "", x = across, rows = rows))
  }
}
