# A result's plots in base graphics.

plot.ipt_result <- function(x, type = "estimates", term = NULL, ...) {
  shown <- plot_data(x, type, term)
  before <- graphics::par(c("mfrow", "mar", "oma", "mgp", "cex"))
  on.exit(graphics::par(before))
  count <- length(shown$panels)
  graphics::par(mar = c(3.5, 3.8, 2, 1), mgp = c(2.3, 0.7, 0))
  if (shown$type == "along") {
    draw_along(shown)
    return(invisible(x))
  }
  shared_axis <- shown$axis
  if (count > 1) {
    lay_out_panels(count)
    shown$axis <- ""
  }
  switch(shown$type,
    estimates = for (panel in shown$panels) draw_estimates(panel, shown$axis),
    p_values = for (i in seq_len(count)) draw_p_values(shown, i),
    cells = draw_cells(x$cells)
  )
  if (count > 1) graphics::mtext(shared_axis, 1, 0.3, outer = TRUE, cex = graphics::par("cex"))
  invisible(x)
}

# Leaves room below the panels for one title of their axes.
lay_out_panels <- function(count) {
  graphics::par(mfrow = grDevices::n2mfrow(count), oma = c(1.5, 0, 0, 0), mar = c(2, 3.8, 2, 1))
  if (any(graphics::par("pin") < 0.2)) {
    stop_ipt("The plot's ", count, " panels do not fit this window. Enlarge it, or name a `term`.")
  }
}

# Widens a margin to hold labels, and returns the size at which they then fit.
fit_margin <- function(side, labels, extra_lines) {
  line <- graphics::par("csi")
  wanted <- max(graphics::strwidth(labels, "inches"))
  size <- min(1, 0.4 * graphics::par("fin")[3 - side] / wanted)
  graphics::par(mar = replace(graphics::par("mar"), side, size * wanted / line + extra_lines))
  size
}

draw_estimates <- function(panel, axis) {
  size <- fit_margin(2, panel$labels, 1.5)
  graphics::plot(
    NULL, xlim = panel$range, ylim = c(0.5, length(panel$labels) + 0.5), yaxt = "n",
    xlab = axis, ylab = "", main = panel$title
  )
  at <- estimate_points(panel)$at
  graphics::axis(2, at, panel$labels, las = 1, cex.axis = size, gap.axis = -1)
  graphics::abline(v = panel$null, lty = 2, col = "grey50")
  draw_sets(panel, function(at, value) list(x = value, y = at))
}

# Draws estimates and the pieces of their sets. `xy` turns a place and a value into coordinates.
draw_sets <- function(panel, xy) {
  colour <- line_colours[1]
  pieces <- set_pieces(panel)
  stroke <- function(draw, at, from, to, ...) {
    start <- xy(at, rep_len(from, length(at)))
    end <- xy(at, rep_len(to, length(at)))
    draw(start$x, start$y, end$x, end$y, col = colour, lwd = 2, ...)
  }
  stroke(graphics::segments, pieces$at, pieces$low, pieces$high)
  edge <- panel$range
  step <- diff(edge) / 50
  stroke(graphics::arrows, pieces$at[pieces$open_low], edge[1] + step, edge[1], length = 0.08)
  stroke(graphics::arrows, pieces$at[pieces$open_high], edge[2] - step, edge[2], length = 0.08)
  points <- estimate_points(panel)
  graphics::points(xy(points$at, points$estimate), pch = ifelse(points$empty, 4, 19), col = colour)
  empty <- points[points$empty, ]
  if (nrow(empty) > 0) {
    graphics::text(xy(empty$at, empty$estimate), labels = "empty set", pos = 3, cex = 0.8)
  }
}

# Draws terms along a column of numbers, as an event study does, over a caption.
draw_along <- function(shown) {
  caption <- shown$caption
  several <- length(shown$panels) > 1
  if (several) {
    lay_out_panels(length(shown$panels))
    graphics::par(mar = c(3.5, 3.3, 2, 1), oma = c(length(caption), 1.3, 0, 0))
  } else {
    graphics::par(mar = c(3.7 + length(caption), 4.6, 1, 1))
  }
  for (panel in shown$panels) {
    graphics::plot(
      NULL, xlim = panel$span, ylim = panel$range, xaxt = "n", las = 1,
      xlab = panel$axis, ylab = "", main = panel$title
    )
    graphics::axis(1, panel$ticks, panel$labels)
    graphics::abline(h = panel$null, lty = 2, col = "grey50")
    graphics::abline(v = panel$adoption, lty = 3, col = "grey50")
    draw_sets(panel, function(at, value) list(x = at, y = value))
    graphics::points(
      panel$reference, 0 * panel$reference, pch = 21, col = line_colours[1], bg = "white"
    )
  }
  size <- graphics::par("cex")
  graphics::mtext(shown$axis, 2, if (several) 0 else 3.4, outer = several, cex = size)
  if (length(caption) > 0) {
    size <- size * min(0.85, graphics::par("pin")[1] / max(graphics::strwidth(caption, "inches")))
    lines <- seq_along(caption) + if (several) -1 else 2.5
    graphics::mtext(caption, 1, lines, outer = several, adj = 0, cex = size)
  }
}

draw_p_values <- function(shown, index) {
  panel <- shown$panels[[index]]
  colours <- curve_colours(shown$panels)
  graphics::matplot(
    panel$grid, matrix(panel$p_values, length(panel$grid)), type = "l", lty = 1, lwd = 2,
    col = colours[panel$labels], ylim = c(0, 1), las = 1,
    xlab = shown$axis, ylab = "p-value", main = panel$title
  )
  graphics::abline(h = shown$alpha, lty = 3, col = "grey30")
  graphics::abline(v = panel$null, lty = 2, col = "grey50")
  if (index == 1 && length(colours) > 1) {
    graphics::legend("topleft", names(colours), col = colours, lwd = 2, bty = "n", cex = 0.8)
  }
}

draw_cells <- function(cells) {
  share <- kept_share(cells)
  size <- 0.8 * min(fit_margin(2, cells$rows, 2.5), fit_margin(1, cells$columns, 2.5))
  graphics::par(mar = replace(graphics::par("mar"), 3, 4))
  graphics::image(
    0:ncol(share) + 0.5, 0:nrow(share) + 0.5, t(share), zlim = c(0, 1),
    ylim = c(nrow(share), 0) + 0.5, col = grDevices::colorRampPalette(cell_colours)(64),
    axes = FALSE, xlab = "", ylab = ""
  )
  graphics::box()
  graphics::title(cells_title(cells), line = 2.3)
  for (side in 1:2) {
    labels <- cells[[c("columns", "rows")[side]]]
    places <- labelled_places(labels)
    graphics::axis(side, places, labels[places], las = 2, cex.axis = size)
    title <- cells[[c("column_title", "row_title")[side]]]
    graphics::mtext(title, side, line = graphics::par("mar")[side] - 1.3)
  }
  graphics::legend(
    mean(c(1, ncol(share))), 0.5, c(rev(names(cell_colours)), "no rows"),
    fill = c(rev(cell_colours), "white"), horiz = TRUE, bty = "n", xjust = 0.5, yjust = 0,
    xpd = TRUE, cex = 0.9
  )
}
