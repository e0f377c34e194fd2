# What the plots show, for base graphics and ggplot2 alike.

line_colours <- c(
  "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"
)
cell_colours <- c(`none kept` = "#E69F00", `all kept` = "#0072B2")
most_axis_labels <- 25

plot_data <- function(fit, type, term) {
  ask_result(fit, "plot", list(type = type, term = term), whole = TRUE)
}

# Where each estimate of a panel stands: along its axis, or from the top down.
estimate_points <- function(panel) {
  at <- if (is.null(panel[["places"]])) rev(seq_along(panel$estimate)) else panel$places
  data.frame(at = at, estimate = panel$estimate, empty = panel$empty)
}

# The pieces of a panel's confidence sets, with unbounded ends cut at its edge.
set_pieces <- function(panel) {
  data.frame(
    at = estimate_points(panel)$at[panel$line + 1],
    low = pmax(panel$low, panel$range[1]), high = pmin(panel$high, panel$range[2]),
    open_low = panel$low %in% -Inf, open_high = panel$high %in% Inf
  )
}

curve_colours <- function(panels) {
  labels <- unique(unlist(lapply(panels, `[[`, "labels")))
  stats::setNames(rep_len(line_colours, length(labels)), labels)
}

# The share of each bin's rows that the test kept, NaN where it has none.
kept_share <- function(cells) {
  matrix(cells$kept / cells$observed, length(cells$rows), byrow = TRUE)
}

cells_title <- function(cells) {
  count <- function(x) formatC(sum(x), format = "d", big.mark = ",")
  paste(count(cells$kept), "of", count(cells$observed), "rows kept")
}

labelled_places <- function(labels) {
  seq(1, length(labels), by = ceiling(length(labels) / most_axis_labels))
}
