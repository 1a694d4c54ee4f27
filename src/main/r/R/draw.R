# Okabe and Ito's colours, which colour-blind readers can tell apart.
series_colours <- function(count) {
  rep_len(c("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"), count)
}

translucent <- function(colour) grDevices::adjustcolor(colour, alpha.f = 0.35)

# Empty axes that span some values. The user's `style` overrides the defaults.
draw_frame <- function(x, y, style, ...) {
  frame <- list(x = range(x, finite = TRUE), y = range(y, finite = TRUE), type = "n", bty = "l", las = 1L, ...)
  do.call(graphics::plot.default, utils::modifyList(frame, style), quote = TRUE)
}

# Rows of tidy() over the waves, with a line for each series. `labels` names the waves from 0.
draw_courses <- function(rows, series, labels, label, null, style) {
  names <- unique(series)
  place <- match(series, names)
  listed <- any(nzchar(trimws(names)))
  colours <- series_colours(length(names))
  shapes <- rep_len(c(19L, 17L, 15L, 18L), length(names))
  x <- rows$wave + if (listed) (place - mean(seq_along(names))) * min(0.08, 0.5 / length(names)) else 0
  y <- range(null, rows$conf.low, rows$conf.high, finite = TRUE)
  headroom <- if (listed) 0.08 * diff(y) * length(names) else 0
  draw_frame(range(rows$wave) + c(-0.4, 0.4), y + c(0, headroom), style, xlab = "Wave", ylab = label, xaxt = "n")
  graphics::axis(1L, unique(rows$wave), labels[unique(rows$wave) + 1L])
  graphics::abline(h = null, col = "grey50", lty = 2L)
  for (k in seq_along(names)) {
    graphics::lines(x[place == k], rows$estimate[place == k], col = translucent(colours[k]))
  }
  graphics::segments(x, rows$conf.low, x, rows$conf.high, col = colours[place], lwd = 2)
  graphics::points(x, rows$estimate, col = colours[place], pch = shapes[place])
  if (listed) {
    graphics::legend("topleft", legend = names, col = colours, pch = shapes, bty = "n")
  }
  rows
}
