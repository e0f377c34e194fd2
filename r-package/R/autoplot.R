# A result's plots in ggplot2.

utils::globalVariables(".data")

autoplot.ipt_result <- function(object, type = "estimates", # nolint: object_name_linter.
                                term = NULL, ...) {
  shown <- plot_data(object, type, term)
  layers <- switch(shown$type,
    estimates = estimates_layers(shown),
    along = along_layers(shown),
    p_values = p_values_layers(shown),
    cells = cells_layers(object$cells)
  )
  ggplot2::ggplot() + ggplot2::theme_bw() + layers
}

# Stacks a table from each panel, with the panel's title beside it.
stack_panels <- function(panels, table) {
  titles <- vapply(panels, `[[`, "", "title", USE.NAMES = FALSE)
  do.call(rbind, lapply(unname(panels), function(panel) {
    rows <- table(panel)
    rows$panel <- factor(rep(panel$title, nrow(rows)), titles)
    rows
  }))
}

panel_layers <- function(shown) {
  nulls <- stack_panels(shown$panels, function(panel) data.frame(null = panel$null))
  list(
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$null), nulls, linetype = 2, colour = "grey50"
    ),
    if (nzchar(shown$panels[[1]]$title)) ggplot2::facet_wrap("panel", scales = "free_x"),
    ggplot2::xlab(shown$axis)
  )
}

estimates_layers <- function(shown) {
  labels <- shown$panels[[1]]$labels
  c(panel_layers(shown), set_layers(shown, "x", "y"), list(
    ggplot2::scale_y_continuous(
      NULL, rev(seq_along(labels)), NULL, labels = labels, limits = c(0.5, length(labels) + 0.5)
    )
  ))
}

# Estimates and the pieces of their sets, with values on the aesthetic `value` and places on `at`.
set_layers <- function(shown, value, at) {
  mapping <- function(...) {
    columns <- lapply(c(...), function(column) bquote(.data[[.(column)]]))
    names(columns) <- c(value, at, paste0(c(value, at), "end"))[seq_along(columns)]
    do.call(ggplot2::aes, columns)
  }
  pieces <- stack_panels(shown$panels, set_pieces)
  points <- stack_panels(shown$panels, estimate_points)
  segments <- function(rows, ...) {
    ggplot2::geom_segment(
      mapping("low", "at", "high", "at"), pieces[rows, ],
      colour = line_colours[1], na.rm = TRUE, ...
    )
  }
  arrow <- function(ends) ggplot2::arrow(length = ggplot2::unit(2, "mm"), ends = ends)
  list(
    segments(seq_len(nrow(pieces))),
    segments(pieces$open_low, arrow = arrow("first")),
    segments(pieces$open_high, arrow = arrow("last")),
    ggplot2::geom_point(
      mapping("estimate", "at"), points,
      colour = line_colours[1], shape = ifelse(points$empty, 4, 19), size = 2, na.rm = TRUE
    ),
    ggplot2::geom_text(
      mapping("estimate", "at"), points[points$empty, ],
      label = "empty set", hjust = "inward", vjust = -1, size = 3
    )
  )
}

along_layers <- function(shown) {
  marks <- function(name) stack_panels(shown$panels, function(panel) data.frame(at = panel[[name]]))
  c(
    ggplot2::geom_hline(
      ggplot2::aes(yintercept = .data$at), marks("null"), linetype = 2, colour = "grey50"
    ),
    ggplot2::geom_vline(
      ggplot2::aes(xintercept = .data$at), marks("adoption"), linetype = 3, colour = "grey50"
    ),
    set_layers(shown, "y", "x"),
    list(
      ggplot2::geom_point(
        ggplot2::aes(.data$at, 0 * .data$at), marks("reference"),
        shape = 21, colour = line_colours[1], fill = "white", size = 2
      ),
      if (length(shown$panels) > 1) ggplot2::facet_wrap("panel", scales = "free"),
      ggplot2::scale_x_continuous(
        breaks = unique(marks("ticks")$at), labels = as.character,
        minor_breaks = NULL, guide = ggplot2::guide_axis(check.overlap = TRUE)
      ),
      ggplot2::labs(
        x = paste(unique(vapply(shown$panels, `[[`, "", "axis")), collapse = ", "), y = shown$axis,
        caption = if (length(shown$caption) > 0) paste(shown$caption, collapse = "\n")
      ),
      ggplot2::theme(plot.caption = ggplot2::element_text(hjust = 0))
    )
  )
}

p_values_layers <- function(shown) {
  points <- stack_panels(shown$panels, function(panel) {
    test <- rep(panel$labels, each = length(panel$grid))
    data.frame(x = panel$grid, p = panel$p_values, test = test)
  })
  colours <- curve_colours(shown$panels)
  c(panel_layers(shown), list(
    ggplot2::geom_hline(yintercept = shown$alpha, linetype = 3, colour = "grey30"),
    ggplot2::geom_line(
      ggplot2::aes(.data$x, .data$p, colour = .data$test), points, show.legend = length(colours) > 1
    ),
    ggplot2::scale_colour_manual(NULL, values = colours, breaks = names(colours)),
    ggplot2::scale_y_continuous("p-value", limits = c(0, 1))
  ))
}

cells_layers <- function(cells) {
  share <- kept_share(cells)
  bins <- data.frame(x = c(col(share)), y = c(row(share)), share = c(share))
  columns <- labelled_places(cells$columns)
  rows <- labelled_places(cells$rows)
  list(
    ggplot2::geom_raster(ggplot2::aes(.data$x, .data$y, fill = .data$share), bins),
    ggplot2::scale_fill_gradient(
      NULL, low = cell_colours[1], high = cell_colours[2], na.value = "white",
      limits = c(0, 1), breaks = c(0, 1), labels = names(cell_colours)
    ),
    ggplot2::scale_x_continuous(
      cells$column_title, columns, labels = cells$columns[columns], expand = c(0, 0),
      guide = ggplot2::guide_axis(angle = 90)
    ),
    ggplot2::scale_y_reverse(cells$row_title, rows, labels = cells$rows[rows], expand = c(0, 0)),
    ggplot2::labs(title = cells_title(cells), caption = "White cells have no rows.")
  )
}
