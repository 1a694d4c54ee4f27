# Draws the descriptions in plots.json, which are the records of tauflow.report.plot, with base graphics.

draw_plots <- function(plots, style) {
  if (length(plots) > 1L) {
    earlier <- graphics::par(mfrow = grDevices::n2mfrow(min(length(plots), 9L)), mar = c(4.1, 4.1, 2.1, 1.1))
    on.exit(graphics::par(earlier))
  }
  for (plot in plots) {
    switch(plot[["kind"]],
      Chart = draw_chart(plot, style),
      ForestPlot = draw_forest(plot, style),
      refuse_newer(plot[["kind"]])
    )
  }
}

refuse_newer <- function(what) refuse("results", "This package cannot draw a ", what, ". Install a newer release.")

# A list of points as a data frame.
points_of <- function(data) {
  column <- function(key) vapply(data, function(point) as.double(point[[key]] %||% NA), 0)
  as.data.frame(lapply(stats::setNames(nm = c("x", "y", "low", "high")), column))
}

ends <- function(axis) c(axis[["from"]], axis[["to"]])

# A device that is not Unicode, such as pdf(), has no Greek letters.
drawable <- function(text) {
  if (names(grDevices::dev.cur()) %in% c("pdf", "postscript") || !l10n_info()[["UTF-8"]]) plain_text(text) else text
}

# Empty axes. The user's `style` overrides the description.
draw_frame <- function(plot, y, label, style, ...) {
  title <- drawable(plot[["title"]])
  frame <- list(
    x = ends(plot[["x"]]), y = y, type = "n", bty = "l", las = 1L, xaxs = "i", main = title,
    cex.main = min(1, 0.8 * graphics::par("fin")[1L] / graphics::strwidth(title, "inches", font = 2L)),
    xlab = drawable(plot[["x"]][["label"]]), ylab = drawable(label), ...
  )
  do.call(graphics::plot.default, utils::modifyList(frame, style), quote = TRUE)
}

draw_chart <- function(chart, style) {
  named <- Filter(function(series) nzchar(series[["name"]]) && length(series[["data"]]) > 0L, chart[["series"]])
  y <- ends(chart[["y"]])
  headroom <- 0.08 * diff(y) * ceiling(length(named) / 2)
  whole <- isTRUE(chart[["x"]][["whole"]]) && is.null(style[["xaxt"]])
  draw_frame(chart, y + c(0, headroom), chart[["y"]][["label"]], style, yaxs = "i", xaxt = if (whole) "n" else "s")
  if (whole) {
    graphics::axis(1L, Filter(function(tick) tick == round(tick), graphics::axTicks(1L)))
  }
  lapply(chart[["series"]], draw_series)
  if (length(named) > 0L) {
    field <- function(key) vapply(named, `[[`, "", key)
    symbols <- c(DOTS = 19L, SQUARES = 0L, BARS = 15L, OUTLINES = 0L)[field("mark")]
    graphics::legend(
      "top", drawable(field("name")),
      col = field("colour"), pch = symbols, lty = ifelse(is.na(symbols), 1L + (field("mark") == "GUIDE"), 0L),
      lwd = 2, bty = "n", ncol = min(2L, length(named)), cex = 0.85
    )
  }
}

draw_series <- function(series) {
  at <- points_of(series[["data"]])
  colour <- series[["colour"]]
  offset <- series[["offset"]]
  x <- at$x + offset
  dots <- function(symbol) {
    graphics::segments(x, at$low, x, at$high, col = colour, lwd = 2)
    graphics::points(x, at$y, col = colour, pch = symbol, bg = "white")
  }
  switch(series[["mark"]],
    LINE = graphics::lines(x, at$y, col = colour, lwd = 2),
    TRACE = graphics::lines(x, at$y, col = colour),
    GUIDE = graphics::lines(x, at$y, col = colour, lty = 2L),
    BAND = {
      graphics::polygon(c(x, rev(x)), c(at$low, rev(at$high)), col = grDevices::adjustcolor(colour, 0.2), border = NA)
      graphics::lines(x, at$y, col = colour, lwd = 2)
    },
    DOTS = dots(19L),
    SQUARES = dots(22L),
    BARS = graphics::rect(at$x - offset, at$low, x, at$high, col = colour, border = NA),
    OUTLINES = graphics::rect(at$x - offset, at$low, x, at$high, border = colour),
    refuse_newer(series[["mark"]])
  )
}

draw_forest <- function(forest, style) {
  rows <- forest[["rows"]]
  labels <- vapply(rows, `[[`, "", "label")
  margins <- graphics::par("mai")
  margins[2L] <- min(max(graphics::strwidth(drawable(labels), "inches")) + 0.4, graphics::par("fin")[1L] / 2)
  earlier <- graphics::par(mai = margins)
  on.exit(graphics::par(earlier))
  height <- rev(seq_along(rows))
  at <- points_of(lapply(rows, `[[`, "estimate"))
  draw_frame(forest, c(0.5, length(rows) + 0.5), "", style, yaxt = "n")
  graphics::axis(2L, height, drawable(labels), las = 1L, tick = FALSE)
  graphics::abline(v = 0, col = "grey50", lty = 2L)
  graphics::segments(at$low, height, at$high, height, lwd = 2, col = "#0072b2")
  graphics::points(at$y, height, pch = 19L, col = "#0072b2")
}

# The numbers in some descriptions.
plotted_numbers <- function(plots) {
  do.call(rbind, unname(each(plots, function(plot) {
    lapply(c(plot[["series"]], plot[["rows"]]), function(part) {
      at <- points_of(part[["data"]] %||% part["estimate"])
      data.frame(plot = rep(plot[["id"]], nrow(at)), series = rep(part[["name"]] %||% part[["label"]], nrow(at)), at)
    })
  })))
}
